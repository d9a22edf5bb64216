using IonoHil.Core;

namespace IonoHil.Compare;

/// <summary>A minimum of the measured amplitude less the one that the background alone predicts.</summary>
public sealed record ResidualMinimum
{
    internal ResidualMinimum(WaveMode mode, double frequencyMhz, double depthDb, double widthMhz) =>
        (Mode, FrequencyMhz, DepthDb, WidthMhz) = (mode, frequencyMhz, depthDb, widthMhz);

    /// <summary>The wave that shows it.</summary>
    public WaveMode Mode { get; }

    /// <summary>Where it is deepest.</summary>
    public double FrequencyMhz { get; }

    /// <summary>Its depth, a positive number.</summary>
    public double DepthDb { get; }

    /// <summary>Its full width at half depth.</summary>
    public double WidthMhz { get; }

    /// <summary>The frequency of the other mode's minimum that comes from the same height, if there is one.</summary>
    public double? PartnerFrequencyMhz { get; internal init; }
}
