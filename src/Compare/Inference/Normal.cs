namespace IonoHil.Compare.Inference;

/// <summary>What one hypothesis says of one quantity.</summary>
internal readonly record struct Normal(double Mean, double Sigma)
{
    /// <summary>The chance that the quantity lies below a value.</summary>
    public double Below(double value) =>
        MathNet.Numerics.SpecialFunctions.Erfc((Mean - value) / Math.Max(Sigma, 1e-12) / Math.Sqrt(2)) / 2;

    /// <summary>The chance that it lies further from zero than this.</summary>
    public double Beyond(double size) => Below(-size) + 1 - Below(size);

    /// <summary>The integral of the product of two densities, over what it would be if their means were the same.</summary>
    public double Overlap(Normal other) =>
        Math.Exp(-Math.Pow((Mean - other.Mean) / Math.Max(double.Hypot(Sigma, other.Sigma), 1e-12), 2) / 2);

    /// <summary>Of unit variance, by Box and Muller's method.</summary>
    public static double Draw(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());

    public Normal Scaled(double factor) => new(Mean, factor * Sigma);

    public Normal Widened(double sigma) => new(Mean, double.Hypot(Sigma, sigma));
}
