using System.Numerics;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Processing.Cleaning;
using IonoHil.Driver.Processing.Echoes;
using static System.FormattableString;

namespace IonoHil.Driver.Processing;

/// <summary>A recording with its bursts and hum taken out and its calibration applied, ready to be searched for echoes.</summary>
internal sealed class CleanSweep
{
    // The calibration changes little over this much of the sweep, so it is interpolated.
    private const double CorrectionStepKhz = 2;

    private readonly ProcessingSettings settings;
    private readonly IReadOnlyList<HumLine> hum;
    private readonly bool isAudio;

    /// <summary>The beat of a path of no length.</summary>
    private readonly double zeroHz;

    public CleanSweep(Recording recording, ProcessingSettings settings, CancellationToken cancellation)
    {
        (this.settings, isAudio) = (settings, !recording.Info.Format.IsDechirped);
        double reachKm = SweepProcessor.ReachKm(recording.Info.Format, settings.Sweep, recording.Info.OffsetHz);
        Signal = new(recording, settings.Sweep, Math.Min(reachKm, settings.Grid.MaxHeightKm));
        var (usable, trouble) = ChannelHealth.Check(Signal);
        HasLostChannel = usable.Length < Signal.Channels.Length;
        Warnings.AddRange(trouble is null ? [] : [trouble]);
        Antennas = new(
            settings.Calibration?.Sky is { Swapped: true }
                ? [.. settings.Antennas.AzimuthsDeg.Reverse()]
                : settings.Antennas.AzimuthsDeg,
            settings.Calibration?.Level?.FullScaleDb ?? settings.Antennas.FullScaleDb);
        Keep(usable);

        BurstRepair.Apply(Signal, cancellation);
        Warnings.AddRange(DischargeClipping());

        // Muted stretches hold the hum without echoes, so they are kept until it has been measured.
        hum = isAudio ? MainsHum.Remove(Signal) : [];
        Signal.FadeOut(Signal.Muted);
        zeroHz = Signal.OffsetHz
            + ((settings.MeasuredDelayUs ?? settings.Calibration?.DelayUs ?? 0) * 1e-3 * settings.Sweep.RateKhzS);
        hum = [.. hum.Select(line => line with { HeightKm = line.HeightKm - (zeroHz / Signal.HzPerKm) })];
        foreach (var (samples, channel) in Signal.Channels.Zip(usable)
            .Where(_ => zeroHz != 0 || settings.Calibration is not null))
        {
            Correct(samples, channel, settings.Calibration);
        }
    }

    public Baseband Signal { get; }

    /// <summary>Those of the channels that are left, as they are really wired.</summary>
    public Antennas Antennas { get; private set; }

    /// <summary>One of two channels is dead, or a copy of the other.</summary>
    public bool HasLostChannel { get; }

    public List<string> Warnings { get; } = [];

    public void Keep(int[] channels)
    {
        Signal.Channels = [.. channels.Select(channel => Signal.Channels[channel])];
        Antennas = Antennas with { AzimuthsDeg = [.. channels.Select(channel => Antennas.AzimuthsDeg[channel])] };
    }

    /// <summary>All that stands out, later hops and leakage included.</summary>
    public List<Detection> Detect(ModeSeparator modes, CancellationToken cancellation)
    {
        double stepKhz = settings.Grid.StepKhz, fullScalePower = double.Exp10(Antennas.FullScaleDb / 10);
        double[] frequencies = SweepProcessor.Frequencies(settings.Sweep.StartMhz, Signal.FrequencyMhzAt(Signal.Length), stepKhz);
        EchoFinder finder = new(Signal, modes, settings.Grid.MinHeightKm);
        List<Detection> found = [];
        for (int column = 0; column < frequencies.Length; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            found.AddRange(EchoSieve.WithoutHumRemains(finder.Find(column, frequencies[column]), hum, fullScalePower));
        }

        int heard = frequencies.Count(finder.Hears);
        return isAudio
            ? EchoSieve.WithoutSteadyTones(found, heard, stepKhz, km => zeroHz + (km * Signal.HzPerKm), Warnings)
            : found;
    }

    /// <summary>Time is frequency in a sweep, so one factor per sample undoes the gain, and its turning the delay.</summary>
    private void Correct(Complex[] samples, int channel, Calibration? calibration)
    {
        Complex Inverse(int sample) => 1 / Complex.Conjugate(calibration?.Gain(channel, Signal.FrequencyMhzAt(sample)) ?? 1);
        Complex shift = 1, turn = Complex.FromPolarCoordinates(1, -Math.Tau * zeroHz / Signal.RateHz);
        int step = (int)Math.Ceiling(Signal.SamplesIn(CorrectionStepKhz));
        for (int from = 0; from < samples.Length; from += step)
        {
            Complex factor = Inverse(from), change = (Inverse(from + step) - factor) / step;
            for (int i = from; i < Math.Min(samples.Length, from + step); i++, factor += change, shift *= turn)
            {
                samples[i] *= factor * shift;
            }
        }
    }

    /// <summary>Clipping inside a burst went out with the burst, and counts against no echo.</summary>
    private string[] DischargeClipping()
    {
        int clipped = Signal.Clipped.Count(flag => flag);
        for (int i = 0; i < Signal.Length; i++)
        {
            Signal.Clipped[i] &= !Signal.Repaired[i];
        }

        return clipped == 0 ? []
            : Signal.Clipped.Contains(true)
                ? [Invariant($"The receiver clipped for {clipped / Signal.RateHz:0.000} s. Lower its gain.")]
            : ["The receiver clipped, but only in bursts of interference, which were blanked."];
    }
}
