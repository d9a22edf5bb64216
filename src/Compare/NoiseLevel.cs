namespace IonoHil.Compare;

/// <summary>The scatter of one observable about the fit.</summary>
/// <param name="White">Standard deviation of the part that is independent between frequencies, in km or dB.</param>
/// <param name="Correlated">Standard deviation of the rest.</param>
/// <param name="CorrelationMhz">The distance over which the rest decorrelates by 1/e.</param>
internal sealed record NoiseLevel(double White, double Correlated, double CorrelationMhz);
