using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>A fit, with the evidence for each of its disturbances: twice the logarithm of the Bayes factor for it.</summary>
internal sealed record Finding(Fit Fit, IReadOnlyList<double> Significances)
{
    /// <summary>A quite different disturbance explains the data about as well as the one found.</summary>
    public bool HasRival { get; init; }

    /// <summary>A further disturbance that the data favour, but too weakly to claim it.</summary>
    public Disturbance? Hint { get; init; }
}
