namespace IonoHil.Compare.Inference;

/// <summary>What one hypothesis says of one quantity.</summary>
internal readonly record struct Normal(double Mean, double Sigma)
{
    /// <summary>The chance that the quantity lies below a value, by Page's (1977) form, which is good to 0.0002.</summary>
    public double Below(double value)
    {
        double z = (value - Mean) / Math.Max(Sigma, 1e-12);
        return 0.5 * (1 + Math.Tanh(Math.Sqrt(2 / Math.PI) * z * (1 + (0.044715 * z * z))));
    }

    /// <summary>Of unit variance, by Box and Muller's method.</summary>
    public static double Draw(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());

    public Normal Widened(double sigma) => new(Mean, double.Hypot(Sigma, sigma));
}
