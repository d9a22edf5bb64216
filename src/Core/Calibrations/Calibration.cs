using System.Numerics;

namespace IonoHil.Core.Calibrations;

/// <summary>What is known of an instrument. Each part holds what was left after applying those before it.</summary>
/// <param name="CreatedUtc">When its newest part was measured.</param>
/// <param name="AzimuthsDeg">The antennas as the station file listed them then.</param>
internal sealed record Calibration(DateTimeOffset CreatedUtc, IReadOnlyList<double> AzimuthsDeg)
{
    public LoopBackResponse? LoopBack { get; init; }

    public AntennaBalance? Sky { get; init; }

    public AbsoluteLevel? Level { get; init; }

    /// <summary>What was not measured and why, and what is doubtful.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The file that it was read from or written to.</summary>
    public string? Path { get; init; }

    public bool IsEmpty => this is { LoopBack: null, Sky: null, Level: null };

    /// <summary>What the instrument adds to every echo's delay.</summary>
    public double DelayUs => LoopBack?.DelayUs ?? Level?.DelayUs ?? 0;

    /// <summary>A channel's complex gain at radio frequency, without the delay.</summary>
    public Complex Gain(int channel, double frequencyMhz)
    {
        var (gainDb, phaseDeg) = LoopBack?.At(channel, frequencyMhz) ?? (0, 0);
        if (channel == 1 && Sky is { } sky)
        {
            (gainDb, phaseDeg) = (gainDb + sky.GainDb, phaseDeg + sky.PhaseDegAt(frequencyMhz));
        }

        return Complex.FromPolarCoordinates(double.Exp10(gainDb / 20), double.DegreesToRadians(phaseDeg));
    }
}

/// <summary>One channel's response at each frequency. The phase is a lead at radio frequency, unwrapped.</summary>
internal sealed record ChannelResponse(double[] GainDb, double[] PhaseDeg);

/// <summary>The generator and the receiver, measured through the loop.</summary>
/// <param name="MeasuredUtc">When the sweep began.</param>
/// <param name="DelayUs">The mean delay, less the loop's own.</param>
/// <param name="LoopDelayUs">The loop's own delay, as stated.</param>
/// <param name="ReferenceDb">The loop's level, in dB of full scale at full drive, that counts as a gain of 0 dB.</param>
/// <param name="LeastSnrDb">Of the weakest point.</param>
/// <param name="FrequenciesMhz">Rising; two at least.</param>
/// <param name="Channels">One for each antenna.</param>
internal sealed record LoopBackResponse(
    DateTimeOffset MeasuredUtc,
    double DelayUs,
    double LoopDelayUs,
    double ReferenceDb,
    double LeastSnrDb,
    double[] FrequenciesMhz,
    IReadOnlyList<ChannelResponse> Channels)
{
    /// <summary>
    /// The measuring window cannot reach the sweep's ends, so the curves are continued this far, and then held.
    /// </summary>
    public const double ReachMhz = 0.07;

    public (double GainDb, double PhaseDeg) At(int channel, double frequencyMhz)
    {
        double[] grid = FrequenciesMhz;
        frequencyMhz = Math.Clamp(frequencyMhz, grid[0] - ReachMhz, grid[^1] + ReachMhz);
        int found = Array.BinarySearch(grid, frequencyMhz), upper = Math.Clamp(found < 0 ? ~found : found, 1, grid.Length - 1);
        double share = (frequencyMhz - grid[upper - 1]) / (grid[upper] - grid[upper - 1]);
        var (gainDb, phaseDeg) = Channels[channel];
        return (double.Lerp(gainDb[upper - 1], gainDb[upper], share), double.Lerp(phaseDeg[upper - 1], phaseDeg[upper], share));
    }
}

/// <summary>The second channel's antenna and feed line against the first's, measured on echoes.</summary>
/// <param name="MeasuredUtc">When the sweep began.</param>
/// <param name="Swapped">Each antenna is on the other's channel.</param>
/// <param name="GainDb">The second over the first.</param>
/// <param name="PhaseDeg">The second's lead at <paramref name="AtMhz"/>.</param>
/// <param name="AtMhz">The middle of the echoes.</param>
/// <param name="SlopeDegPerMhz">Feed lines of unequal length give one.</param>
internal sealed record AntennaBalance(
    DateTimeOffset MeasuredUtc, bool Swapped, double GainDb, double PhaseDeg, double AtMhz, double SlopeDegPerMhz)
{
    public int Echoes { get; init; }

    /// <summary>The median echo's distance from its trace in the other mode, once this is applied.</summary>
    public double IsolationDb { get; init; }

    public double PhaseDegAt(double frequencyMhz) => PhaseDeg + (SlopeDegPerMhz * (frequencyMhz - AtMhz));
}

/// <summary>What first and second hops tell.</summary>
/// <param name="MeasuredUtc">When the sweep began.</param>
/// <param name="FullScaleDb">Takes the place of the station file's.</param>
/// <param name="ErrorDb">Its standard error from the scatter alone.</param>
/// <param name="GroundLossDb">Assumed. Each decibel more raises the full scale by one.</param>
/// <param name="PowerW">Assumed to be radiated, as if evenly in all directions and all in the o mode.</param>
/// <param name="DelayUs">Twice the first hop's delay less the second's. Applied only where there is no loop-back.</param>
/// <param name="Pairs">How many pairs of hops it rests on.</param>
internal sealed record AbsoluteLevel(
    DateTimeOffset MeasuredUtc, double FullScaleDb, double ErrorDb, double GroundLossDb, double PowerW,
    double DelayUs, int Pairs);
