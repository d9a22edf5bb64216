namespace IonoHil.Compare.Inference;

/// <summary>What is known beforehand of the errors of one measured quantity, in its own unit.</summary>
/// <param name="LeastNoise">No white noise is taken as smaller.</param>
/// <param name="UsualCorrelated">The mean of the exponential prior on the correlated noise.</param>
/// <param name="StrayDeviance">−2 ln of the density of a value that has nothing to do with the model.</param>
internal sealed record Channel(double LeastNoise, double UsualCorrelated, double StrayDeviance)
{
    /// <summary>−2 ln of the prior of a noise.</summary>
    public double Deviance(Noise noise) => 2 * noise.Correlated / UsualCorrelated;
}
