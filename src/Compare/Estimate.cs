namespace IonoHil.Compare;

/// <summary>An estimate with its 95% interval. What the data cannot tell is null.</summary>
/// <param name="Value">The best value; null where only a bound is known.</param>
/// <param name="Low">The lower bound.</param>
/// <param name="High">The upper bound.</param>
public sealed record Estimate(double? Value, double? Low, double? High);
