using System.Diagnostics;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Dechirp;

namespace IonoHil.Driver.Sdr;

/// <summary>Feeds one chirp to a radio from a thread of its own. Muted bands are sent as zeros, so that time runs on.</summary>
internal sealed class ChirpTransmitter(IRadioOutput output, SweepRequest request)
{
    private const int BlockSamples = 16 * Chirp.Chunk;

    // A hard edge would click across the band. The ramps lie inside what is allowed.
    private const double RampS = 0.002;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private Thread? thread;
    private volatile bool stopping;
    private volatile DeviceException? failure, unconfirmed;

    public RadioTuning Tuning => output.Tuning;

    public bool IsIdle => thread is not { IsAlive: true };

    public void Start(long timeNs)
    {
        output.Start(timeNs);
        thread = new(Run) { Name = "chirp transmitter", IsBackground = true, Priority = ThreadPriority.AboveNormal };
        thread.Start();
    }

    public void Check()
    {
        if (failure is { } cause)
        {
            throw new DeviceException(cause.Message, cause);
        }
    }

    /// <summary>Ends the burst and closes the stream. Throws if the radio does not confirm the end.</summary>
    public void Stop()
    {
        stopping = true;
        if (thread?.Join(Patience) == false)
        {
            throw new DeviceException("The radio's driver does not return from a write.");
        }

        output.Dispose();
        if (unconfirmed is { } cause)
        {
            throw new DeviceException(cause.Message, cause);
        }
    }

    private void Run()
    {
        try
        {
            Send();
        }
        catch (DeviceException trouble)
        {
            failure = trouble;
        }

        try
        {
            output.End();
        }
        catch (DeviceException trouble)
        {
            unconfirmed = trouble;
        }
    }

    private void Send()
    {
        Sweep sweep = request.Sweep;
        Chirp chirp = new(Tuning.SampleRateHz, (sweep.StartMhz * 1e6) - Tuning.CentreHz, sweep.RateKhzS * 1e3);
        Stretch[] allowed = [.. Allowed()];
        float[] re = new float[Chirp.Chunk], im = new float[Chirp.Chunk], block = new float[2 * BlockSamples];
        long total = (long)(sweep.DurationS * Tuning.SampleRateHz);
        for (long first = 0; first < total && !stopping; first += BlockSamples)
        {
            Array.Clear(block);
            for (int at = 0; at < BlockSamples; at += Chirp.Chunk)
            {
                chirp.Fill(first + at, re, im);
                foreach (Stretch stretch in allowed)
                {
                    Shape(stretch, first + at, re, im, block.AsSpan(2 * at, 2 * Chirp.Chunk));
                }
            }

            Write(block.AsSpan(0, 2 * (int)Math.Min(BlockSamples, total - first)));
        }
    }

    /// <summary>The runs of samples that may radiate.</summary>
    private IEnumerable<Stretch> Allowed()
    {
        Sweep sweep = request.Sweep;
        double Sample(double frequencyMhz) => (frequencyMhz - sweep.StartMhz) * 1e3 / sweep.RateKhzS * Tuning.SampleRateHz;
        long from = 0;
        foreach (FrequencyBand band in request.Muted.Append(new(sweep.StopMhz, sweep.StopMhz)).OrderBy(band => band.LowMhz))
        {
            long to = (long)Sample(Math.Min(band.LowMhz, sweep.StopMhz));
            if (to > from)
            {
                yield return new(from, to - from);
            }

            from = Math.Max(from, (long)Math.Ceiling(Sample(band.HighMhz)));
        }
    }

    private void Shape(Stretch allowed, long first, float[] re, float[] im, Span<float> samples)
    {
        double ramp = RampS * Tuning.SampleRateHz;
        int from = (int)Math.Clamp(allowed.Start - first, 0, re.Length), to = (int)Math.Clamp(allowed.End - first, 0, re.Length);
        bool steady = first - allowed.Start > ramp && allowed.End - first - re.Length > ramp;
        float level = (float)request.Level;
        for (int i = from; i < to; i++)
        {
            float gain = steady ? level : level * (float)(0.5 - (0.5 * double.CosPi(
                Math.Min(1, Math.Min(first + i - allowed.Start, allowed.End - 1 - first - i) / ramp))));
            (samples[2 * i], samples[(2 * i) + 1]) = (gain * re[i], gain * im[i]);
        }
    }

    private void Write(ReadOnlySpan<float> samples)
    {
        for (long began = Stopwatch.GetTimestamp(); !samples.IsEmpty && !stopping;)
        {
            samples = samples[(2 * output.Write(samples))..];
            if (!samples.IsEmpty && Stopwatch.GetElapsedTime(began) > Patience)
            {
                throw new DeviceException("The radio has stopped taking samples to transmit.");
            }
        }
    }
}
