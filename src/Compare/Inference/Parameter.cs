namespace IonoHil.Compare.Inference;

/// <summary>One unknown of a fit, with its Gaussian prior.</summary>
/// <param name="Mean">The prior mean.</param>
/// <param name="Sigma">The prior standard deviation; in a family, the multiple of the family's size.</param>
/// <param name="Step">A change over which the model stays roughly linear.</param>
/// <param name="Min">The least value allowed.</param>
/// <param name="Max">The greatest value allowed.</param>
/// <param name="Family">Unknowns whose common spread is estimated from the data.</param>
internal sealed record Parameter(double Mean, double Sigma, double Step, double Min, double Max, Family? Family = null)
{
    /// <summary>The logarithm of a positive quantity that is usually within a factor e^sigma of its median.</summary>
    public static Parameter Log(double median, double sigma, double step, double min, double max) =>
        new(Math.Log(median), sigma, step, Math.Log(min), Math.Log(max));

    /// <summary>−2 ln of its prior at a value, over that at the mean. Not for a member of a family.</summary>
    public double Cost(double value) => Math.Pow((value - Mean) / Sigma, 2);
}
