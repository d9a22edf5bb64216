namespace IonoHil.Compare;

/// <summary>How noisy the data are and how far the background may bend. Both are estimated, by marginal likelihood.</summary>
/// <param name="Noise">By <see cref="Observable"/>.</param>
/// <param name="Sizes">The standard deviation of each <see cref="Family"/>'s terms.</param>
/// <param name="TypicalSizes">What those are expected to be before the data are seen.</param>
internal sealed record Assumptions(Noise[] Noise, double[] Sizes, double[] TypicalSizes)
{
    /// <summary>A quiet F region's ripple stays under about 1%. More than that must be explained as a disturbance.</summary>
    private static readonly double[] LargestSizes = [1, 0.15, 0.012, 0.35, 0.02];

    /// <summary>No measurement counts as better than this, in km and dB: no real sky follows the model more closely.</summary>
    public static double[] NoiseFloor { get; } = [0.7, 0.15];

    /// <summary>For a background that is fitted from nothing.</summary>
    public static Assumptions Unknown { get; } = Rough([1, 0.02, 0.002, 0.08, 0.002]);

    /// <summary>For the background of an earlier sounding.</summary>
    public static Assumptions Drifted { get; } = Rough([1, 0.015, 0.002, 0.03, 0.002]);

    /// <summary>For testing whether a given background holds.</summary>
    public static Assumptions Given { get; } = Rough([1, 0.0005, 0.0002, 0.001, 0.0005]);

    /// <summary>Whether the F region is bent as far as is allowed, on both scales.</summary>
    public bool IsStrained => Sizes[(int)Family.Broad] > 0.9 * LargestSizes[(int)Family.Broad]
        && Sizes[(int)Family.Fine] > 0.9 * LargestSizes[(int)Family.Fine];

    public double Sigma(Parameter parameter) => parameter.Sigma * Sizes[(int)parameter.Family];

    /// <summary>−2 ln of the sizes' own prior: log-normal, wide enough for the data to overrule.</summary>
    public double Deviance() => Sizes.Select((size, family) => Math.Pow(Math.Log(size / TypicalSizes[family]) / 1.3, 2)).Sum();

    public Assumptions WithSize(Family family, double size) =>
        this with { Sizes = [.. Sizes.Select((old, i) => i == (int)family ? Math.Min(size, LargestSizes[i]) : old)] };

    public Assumptions WithNoise(int observable, Noise noise) =>
        this with { Noise = [.. Noise.Select((old, i) => i == observable ? noise : old)] };

    private static Assumptions Rough(double[] sizes)
    {
        Noise heightKm = new(White: 8, Ratio: 0, CorrelationMhz: 0.3, SteepKmPerMhz: double.PositiveInfinity);
        Noise amplitudeDb = new(White: 4, Ratio: 1, CorrelationMhz: 0.3, SteepKmPerMhz: 3000);
        return new([heightKm, amplitudeDb], sizes, sizes);
    }
}
