namespace IonoHil.Compare.Inference;

/// <summary>Unknowns that share one prior spread, their size. That has a log-normal prior of its own.</summary>
/// <param name="usual">The size's median.</param>
/// <param name="logSpread">The standard deviation of its logarithm.</param>
/// <param name="largest">Its upper limit.</param>
internal sealed class Family(double usual, double logSpread, double largest)
{
    public double Usual => usual;

    /// <summary>The least size that intervals allow for.</summary>
    public double Doubted { get; init; }

    /// <summary>The most that a small size costs: −2 ln of the chance that the family is absent altogether.</summary>
    public double AbsentDeviance { get; init; } = double.PositiveInfinity;

    public bool IsAbsent(double size) => size < usual && Deviance(size) >= AbsentDeviance;

    public double Largest => largest;

    /// <summary>−2 ln of the prior of a size.</summary>
    public double Deviance(double size) =>
        Math.Min(Math.Pow(Math.Log(size / usual) / logSpread, 2), size < usual ? AbsentDeviance : double.PositiveInfinity);
}
