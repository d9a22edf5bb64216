using IonoHil.Core;

namespace IonoHil.Emulator.Radio;

/// <summary>Another station's chirp, which passes a frequency at a fixed offset in each period of Unix time.</summary>
internal sealed record DistantStation(Sweep Sweep, double PeriodS, double OffsetS, double PassedMhz);

/// <summary>A software-defined radio under the emulated sky: its clock, what it sends and what it hears.</summary>
/// <param name="station">The sky, the receiver's faults and the time.</param>
/// <param name="distant">On the air whenever this radio is silent.</param>
internal sealed class EmulatedRadio(EmulatedStation station, DistantStation? distant)
{
    private long offsetNs;

    public long TimeNs
    {
        get => offsetNs + (long)(station.Clock.NowS * 1e9);
        set => offsetNs += value - TimeNs;
    }

    /// <summary>What it is sending; null while it is silent.</summary>
    public RadioBurst? Burst { get; set; }

    public void Wait(TimeSpan time, CancellationToken cancellation) =>
        station.Clock.ReachAsync(station.Clock.NowS + time.TotalSeconds, cancellation).GetAwaiter().GetResult();

    /// <summary>
    /// Starts to listen. Each call of the result fills the buffers, and gives the count and the first one's time.
    /// </summary>
    public Func<float[][], (int Samples, long TimeNs)> Listen(double sampleRateHz, double centreHz, long startNs) =>
        Listen(sampleRateHz, centreHz, startNs, Burst ?? OnAir(sampleRateHz, centreHz, startNs));

    /// <summary>
    /// The same for a cheap radio, whose clock is 20 ppm slow. A neighbour's chirp enters its band within a second.
    /// </summary>
    public Func<float[][], (int Samples, long TimeNs)> ListenUntimed(double sampleRateHz, double centreHz, double rateHzS) =>
        Listen(sampleRateHz, centreHz, TimeNs,
            new DistantChirp(sampleRateHz, (-sampleRateHz / 2) - (0.7 * rateHzS), rateHzS * (1 + 40e-6)));

    private Func<float[][],
        (int Samples, long TimeNs)> Listen(double sampleRateHz, double centreHz, long startNs, IWidebandSignal signal)
    {
        var (model, reception) = station.NextCapture();
        WidebandSky sky = new(model, reception with { SampleRateHz = sampleRateHz }, centreHz);
        float[] slice = new float[2 * sky.SliceSamples];
        long next = 0;
        long TimeOf(long sample) => startNs + (long)Math.Round(sample * 1e9 / sampleRateHz);
        return buffers =>
        {
            int at = 0;
            for (; at + slice.Length <= buffers[0].Length && signal.TryTake(slice); at += slice.Length)
            {
                sky.Hear(slice, buffers, at);
            }

            long firstNs = TimeOf(next);
            next += at / 2;
            station.Clock.ReachAsync((TimeOf(next) - offsetNs) / 1e9, CancellationToken.None).GetAwaiter().GetResult();
            return (at / 2, firstNs);
        };
    }

    private IWidebandSignal OnAir(double sampleRateHz, double centreHz, long startNs)
    {
        if (distant is null)
        {
            RadioBurst silence = new();
            silence.End();
            return silence;
        }

        // Worked out apart from the driver's schedule, so that a mistake there cannot cancel.
        double rateHzS = distant.Sweep.RateKhzS * 1e3, startHz = distant.Sweep.StartMhz * 1e6;
        double sincePassedS = (double)((startNs / 1e9m) % (decimal)distant.PeriodS) - distant.OffsetS;
        double aheadS = Math.IEEERemainder(sincePassedS + (((distant.PassedMhz * 1e6) - startHz) / rateHzS), distant.PeriodS);
        return new DistantChirp(sampleRateHz, startHz + (rateHzS * aheadS) - centreHz, rateHzS);
    }
}
