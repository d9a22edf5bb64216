using IonoHil.Core;
using IonoHil.Core.Recordings;

namespace IonoHil.Driver.Dechirp;

/// <summary>How wideband samples become beat. Sample 0 is the one at the sweep's start, or the first after it.</summary>
/// <param name="Sweep">The chirp.</param>
/// <param name="SampleRateHz">Of the wideband samples.</param>
/// <param name="CentreHz">The frequency that they show as zero.</param>
/// <param name="Channels">One or two.</param>
internal sealed record DechirpPlan(Sweep Sweep, double SampleRateHz, double CentreHz, int Channels)
{
    // The most that a station file can ask for, so that a recording can be processed again with other settings.
    private const double KeptHeightKm = 3000;

    public int Decimation { get; init; } =
        Dechirper.DecimationUpTo(SampleRateHz * Dechirper.UsableBand / (KeptHeightKm * Sweep.BeatHzPerKm));

    /// <summary>How long after the sweep's start sample 0 was taken.</summary>
    public double FirstS { get; init; }

    public BeatFormat Format => new(SampleRateHz / Decimation, Channels, IsComplex: true) { IsDechirped = true };

    public long Frames => (long)Math.Round(Sweep.DurationS * Format.SampleRateHz);

    public Chirp NewChirp() => new(SampleRateHz, (Sweep.StartMhz * 1e6) - CentreHz, Sweep.RateKhzS * 1e3, FirstS);
}
