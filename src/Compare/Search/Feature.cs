using IonoHil.Compare.Inference;

namespace IonoHil.Compare.Search;

/// <summary>One Gaussian of one rival.</summary>
/// <param name="DensityCm3">Its excess density above the sounder.</param>
/// <param name="HeightKm">Its height.</param>
/// <param name="LogHalfWidth">The logarithm of its half-width in km.</param>
/// <param name="Share">Its density over the background's there.</param>
internal sealed record Feature(Normal DensityCm3, Normal HeightKm, Normal LogHalfWidth, Normal Share)
{
    public double HalfWidthKm => Math.Exp(LogHalfWidth.Mean);

    /// <summary>The share under the roughness that the evidence found, where intervals allow for more.</summary>
    public Normal Strength { get; init; } = Share;

    /// <summary>The share under the roughness that real profiles have.</summary>
    public Normal RoughShare { get; init; } = Share;

    /// <summary>By what deviance the best rival with it leads the best with a wave or another Gaussian in its place.</summary>
    public double Lead { get; init; } = double.PositiveInfinity;

    /// <summary>Echoes turn within it and beyond it, and its width is not at a limit of the model.</summary>
    public bool IsResolved { get; init; } = true;

    /// <summary>Its centre lies under every F echo, where a fitted background may take any shape.</summary>
    public bool IsInValley { get; init; }

    /// <summary>Twice the logarithm of the Bayes factor against the best rival without it.</summary>
    public double Significance { get; init; }

    /// <summary>Its horizontal half-width if it is centred overhead, or a bound on that.</summary>
    public Estimate? OverheadHalfWidthKm { get; init; }
}
