using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Processing;

namespace IonoHil.Driver.Dechirp;

/// <summary>How wideband samples become beat. Sample 0 is the one at the sweep's start, or the first after it.</summary>
/// <param name="Sweep">The chirp.</param>
/// <param name="SampleRateHz">Of the wideband samples.</param>
/// <param name="CentreHz">The frequency that they show as zero.</param>
/// <param name="Channels">One or two.</param>
internal sealed record DechirpPlan(Sweep Sweep, double SampleRateHz, double CentreHz, int Channels)
{
    public const double NarrowestMhz = 0.1;

    public int Decimation { get; init; } =
        Dechirper.DecimationUpTo(SampleRateHz * Dechirper.UsableBand / (EchoGrid.HighestKm * Sweep.BeatHzPerKm));

    /// <summary>How long after the sweep's start sample 0 was taken.</summary>
    public double FirstS { get; init; }

    public BeatFormat Format => new(SampleRateHz / Decimation, Channels, IsComplex: true) { IsDechirped = true };

    public long Frames => (long)Math.Round(Sweep.DurationS * Format.SampleRateHz);

    /// <summary>For the part of a chirp that is left from a time on.</summary>
    /// <param name="part">The chirp, as far as it lies in the radio's band.</param>
    /// <param name="beginS">When it passes that part's start, from the first sample.</param>
    /// <param name="earliestS">No sample before this is at hand.</param>
    /// <param name="wide">The samples.</param>
    /// <param name="centreHz">The tuning.</param>
    /// <returns>The plan, and the index of its sample 0.</returns>
    public static (DechirpPlan Plan, long Origin) From(
        Sweep part, double beginS, double earliestS, BeatFormat wide, double centreHz)
    {
        if (beginS < earliestS)
        {
            (part, beginS) = (part with { StartMhz = part.FrequencyMhzAt(earliestS - beginS) }, earliestS);
        }

        long origin = (long)Math.Ceiling((beginS * wide.SampleRateHz) - 1e-3);
        return (new(part, wide.SampleRateHz, centreHz, wide.Channels) { FirstS = (origin / wide.SampleRateHz) - beginS }, origin);
    }

    /// <summary>The part of a sweep that lies in a band; null if that is too narrow for an ionogram.</summary>
    public static Sweep? InBand(Sweep sweep, BeatFormat wide, double centreHz)
    {
        double lowMhz = Math.Max(sweep.StartMhz, (centreHz - (wide.IsComplex ? wide.SampleRateHz / 2 : 0)) / 1e6);
        double highMhz = Math.Min(sweep.StopMhz, (centreHz + (wide.SampleRateHz / 2)) / 1e6);
        return highMhz - lowMhz >= NarrowestMhz - 1e-9 ? new(lowMhz, highMhz, sweep.RateKhzS) : null;
    }

    public Chirp NewChirp() => new(SampleRateHz, (Sweep.StartMhz * 1e6) - CentreHz, Sweep.RateKhzS * 1e3, FirstS);
}
