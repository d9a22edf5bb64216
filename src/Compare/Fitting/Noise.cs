namespace IonoHil.Compare;

/// <summary>
/// The errors of one observable: a white part, and a part whose correlation falls exponentially with frequency, such as
/// fading, antenna ripple or small misfit. Both grow where the trace is steep or faint.
/// </summary>
/// <param name="White">Standard deviation of the white part, in km or dB.</param>
/// <param name="Ratio">Standard deviation of the correlated part over that of the white.</param>
/// <param name="CorrelationMhz">Where the correlation has fallen to 1/e.</param>
/// <param name="SteepKmPerMhz">The steepness at which the variance has doubled.</param>
internal sealed record Noise(double White, double Ratio, double CorrelationMhz, double SteepKmPerMhz)
{
    /// <summary>How many times larger the errors of the low echoes are.</summary>
    public double LowFactor { get; init; } = 1;

    public double Correlated => White * Ratio;

    public double Total => White * double.Hypot(1, Ratio);

    /// <summary>The white standard deviation at one echo.</summary>
    public double At(Observations data, int i)
    {
        double steepness = data.SteepnessKmPerMhz[i] / SteepKmPerMhz;
        return White * (data.IsLow[i] ? LowFactor : 1) * Math.Sqrt(1 + (steepness * steepness) + data.Faintness[i]);
    }
}
