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

    /// <summary>The share where echoes reach, for whether it is a disturbance. Its interval allows for more.</summary>
    public Normal Strength { get; init; } = Share;

    /// <summary>The logarithms of the least and the greatest factor on its density that the <see cref="Ridge"/> allows.</summary>
    public (double Low, double High) RidgeLogs { get; init; }

    /// <summary>Echoes of known modes turn within it, and its width is neither at a limit nor one that backgrounds have.</summary>
    public bool IsResolved { get; init; } = true;

    /// <summary>Its width is such a one, or too few echoes turn on its lower flank.</summary>
    public bool MayBeBackground { get; init; }

    /// <summary>Its share is so far from zero that no Gaussian of the other sign can imitate it.</summary>
    public bool HasSign { get; init; } = true;

    /// <summary>Its centre lies under every F echo, where a fitted background may take any shape.</summary>
    public bool IsInValley { get; init; }

    /// <summary>Twice the logarithm of the Bayes factor against the best rival without it.</summary>
    public double Significance { get; init; }

    /// <summary>Its horizontal half-width if it is centred overhead, or a bound on that.</summary>
    public Estimate? OverheadHalfWidthKm { get; init; }

    /// <summary>The logarithm of that half-width in km from the heights, if its rival takes it for a blob to one side.</summary>
    public Normal? LogAside { get; init; }
}
