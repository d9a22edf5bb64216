using System.Numerics;
using IonoHil.Core;

namespace IonoHil.Driver.Processing.Echoes;

/// <summary>Something that stands out of one mode's spectrum at one frequency. It may not be a first-hop echo.</summary>
/// <param name="Column">The frequency's index.</param>
/// <param name="FrequencyMhz">The frequency that was sent.</param>
/// <param name="Track">The index of its mode.</param>
internal sealed record Detection(int Column, double FrequencyMhz, int Track)
{
    /// <summary>The centroid of its power.</summary>
    public double HeightKm { get; init; }

    /// <summary>The squared field, summed over its spread, less the noise.</summary>
    public double Power { get; init; }

    public double Snr { get; init; }

    /// <summary>Its rms extent in height, less the window's.</summary>
    public double SpreadKm { get; init; }

    /// <summary>The window's own rms width.</summary>
    public double ResolutionKm { get; init; }

    /// <summary>How far from the window's centre its power lies, in window lengths.</summary>
    public double OffCentre { get; init; }

    /// <summary>The other mode's power at the same heights.</summary>
    public double OtherPower { get; init; }

    /// <summary>The complex share of it that shows in the other mode.</summary>
    public Complex CrossShare { get; init; }

    /// <summary>The share of its window that was blanked and filled in.</summary>
    public double RepairedShare { get; init; }

    public EchoCautions Cautions { get; init; }

    /// <summary>False if it cannot be measured well enough to report. It may still explain a second hop.</summary>
    public bool IsMeasured { get; init; } = true;

    public Detection With(EchoCautions caution, bool applies = true) => applies
        ? this with { Cautions = Cautions | caution }
        : this;
}
