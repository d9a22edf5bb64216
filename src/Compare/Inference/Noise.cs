namespace IonoHil.Compare.Inference;

/// <summary>
/// The errors of one channel: a white part, and a part whose correlation falls exponentially with position. Both grow where
/// the samples are steep or rough.
/// </summary>
/// <param name="White">Standard deviation of the white part.</param>
/// <param name="Ratio">Standard deviation of the correlated part over that of the white.</param>
/// <param name="Reach">The distance at which the correlation has fallen to 1/e.</param>
/// <param name="SteepSlope">The slope at which the variance has doubled.</param>
internal sealed record Noise(double White, double Ratio, double Reach, double SteepSlope)
{
    /// <summary>How many times larger the errors of the rough samples are.</summary>
    public double RoughFactor { get; init; } = 1;

    public double Correlated => White * Ratio;

    public double Total => White * double.Hypot(1, Ratio);

    /// <summary>The white standard deviation of one sample.</summary>
    public double At(Samples data, int i)
    {
        double steepness = data.Slopes[i] / SteepSlope;
        return White * (data.IsRough[i] ? RoughFactor : 1) * Math.Sqrt(1 + (steepness * steepness) + data.ExtraVariances[i]);
    }
}
