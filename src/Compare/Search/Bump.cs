using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>A trial disturbance in the linearised fit.</summary>
/// <param name="Disturbance">With the density that fits best.</param>
/// <param name="SigmaCm3">The standard error of that density, everything else being free.</param>
/// <param name="Step">How the other unknowns move to make room for it.</param>
internal sealed record Bump(Disturbance Disturbance, double SigmaCm3, Func<double[]> Step)
{
    /// <summary>By how much it lowers χ².</summary>
    public double Gain => Math.Pow(Disturbance.DensityCm3 / SigmaCm3, 2);
}
