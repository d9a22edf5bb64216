namespace IonoHil.Compare.Inference;

/// <summary>Unknowns that share one prior spread, their size. That has a log-normal prior of its own.</summary>
/// <param name="usual">The size's median.</param>
/// <param name="logSpread">The standard deviation of its logarithm.</param>
/// <param name="largest">Its upper limit.</param>
internal sealed class Family(double usual, double logSpread, double largest)
{
    public double Usual => usual;

    public double Largest => largest;

    public static IEnumerable<Family> Among(Parameter[] parameters) =>
        parameters.Select(parameter => parameter.Family).OfType<Family>().Distinct();

    /// <summary>−2 ln of the prior of a size.</summary>
    public double Deviance(double size) => Math.Pow(Math.Log(size / usual) / logSpread, 2);
}
