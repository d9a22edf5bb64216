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

    /// <summary>The share, for whether it is large enough to be a disturbance. Its interval allows for more.</summary>
    public Normal Strength { get; init; } = Share;

    /// <summary>The logarithms of the least and the greatest factor on its density that the <see cref="Ridge"/> allows.</summary>
    public (double Low, double High) RidgeLogs { get; init; }

    /// <summary>Echoes turn within it, its share is clear of zero, and its width is not at a limit of the model.</summary>
    public bool IsResolved { get; init; } = true;

    /// <summary>Its centre lies under every F echo, where a fitted background may take any shape.</summary>
    public bool IsInValley { get; init; }

    /// <summary>Twice the logarithm of the Bayes factor against the best rival without it.</summary>
    public double Significance { get; init; }

    /// <summary>Its horizontal half-width if it is centred overhead, or a bound on that.</summary>
    public Estimate? OverheadHalfWidthKm { get; init; }
}
