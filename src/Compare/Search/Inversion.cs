using IonoHil.Compare.Models;

namespace IonoHil.Compare.Search;

/// <summary>The weighed rivals of one sounding.</summary>
/// <param name="Data">The echoes, less the antenna's pattern and the masked amplitudes.</param>
/// <param name="Rivals">The likeliest first. Each fit has every observable that was found to inform it.</param>
/// <param name="LowestKm">The height from which Gaussians were looked for.</param>
internal sealed record Inversion(Observations Data, Weighed[] Rivals, double LowestKm)
{
    /// <summary>The rivals that each survey found, first those of the one that these have come from.</summary>
    public Rival[][] Surveys { get; init; } = [];

    public ExtraTraces Extra { get; init; } = ExtraTraces.None;

    /// <summary>By what share amplitudes narrowed the interval of the likeliest Gaussian's density; null without one.</summary>
    public double? AmplitudeNarrowing { get; init; }
}
