namespace IonoHil.Compare;

/// <summary>One unknown of a fit.</summary>
/// <param name="Mean">Its prior mean.</param>
/// <param name="Sigma">Its prior standard deviation; in a family, the multiple of the family's size.</param>
/// <param name="Step">A change over which the model stays roughly linear.</param>
/// <param name="Min">The least value allowed.</param>
/// <param name="Max">The greatest value allowed.</param>
/// <param name="Family">The family of corrections that it belongs to.</param>
internal sealed record Parameter(double Mean, double Sigma, double Step, double Min, double Max, Family Family = Family.None);
