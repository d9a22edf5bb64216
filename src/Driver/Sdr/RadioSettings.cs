using IonoHil.Core;
using IonoHil.Driver.Dechirp;

namespace IonoHil.Driver.Sdr;

/// <summary>How a software-defined radio is set up. What is null is left as the radio has it, unless said otherwise.</summary>
internal sealed record RadioSettings
{
    /// <summary>A radio's own filters are flat within this share of its rate, either side of the centre.</summary>
    public const double FlatBand = 0.4;

    // 100 MHz over a multiple of four, or less, which USRPs make exactly and with both their half-band filters.
    private static readonly double[] UsualRatesHz = [0.5e6, 1e6, 2.5e6, 5e6, 6.25e6, 12.5e6, 25e6, 50e6, 100e6];

    /// <summary>If null, a rate that holds the sweep is chosen.</summary>
    public double? SampleRateHz { get; init; }

    /// <summary>If null, the middle of the sweep.</summary>
    public double? CentreHz { get; init; }

    /// <summary>What a converter in front of the radio adds to every frequency.</summary>
    public double ConverterHz { get; init; }

    /// <summary>The port of each channel, by the radio's name for it. One name serves both.</summary>
    public IReadOnlyList<string> ReceiveAntennas { get; init; } = [];

    public double? ReceiveGainDb { get; init; }

    public string? TransmitAntenna { get; init; }

    public double? TransmitGainDb { get; init; }

    public string? ClockSource { get; init; }

    public string? TimeSource { get; init; }

    /// <summary>If null, a sweep starts when it is asked for.</summary>
    public ChirpSchedule? Schedule { get; init; }

    /// <summary>The chirp is found in the signal, even if the radio could start on time.</summary>
    public bool Searches { get; init; }

    public bool HasReference => ClockSource is not (null or "internal");

    public bool HasPulse => TimeSource is not (null or "internal" or "none");

    /// <summary>How far a sweep strays from the centre, as a share of the sample rate.</summary>
    public static double Reach(RadioTuning tuning, Sweep sweep) =>
        Math.Max(tuning.CentreHz - (sweep.StartMhz * 1e6), (sweep.StopMhz * 1e6) - tuning.CentreHz)
        / Math.Max(0, tuning.SampleRateHz);

    public RadioTuning TuningFor(Sweep sweep)
    {
        double centreHz = CentreHz ?? Math.Round((sweep.StartMhz + sweep.StopMhz) * 0.5e6);
        return new(
            SampleRateHz ?? UsualRatesHz.FirstOrDefault(
                rateHz => Reach(new(rateHz, centreHz), sweep) <= FlatBand + 1e-9, UsualRatesHz[^1]),
            centreHz);
    }
}
