namespace IonoHil.Compare;

/// <summary>Families of corrections to the model. How large each family may be is estimated from the data.</summary>
internal enum Family
{
    /// <summary>Not a correction: the parameter has a prior of its own.</summary>
    None,

    /// <summary>Departures over tens of km from the assumed layer shapes.</summary>
    Broad,

    /// <summary>The ripple that even a quiet F region has, at the scale of a disturbance.</summary>
    Fine,

    /// <summary>The E region and the valley above it, which echoes barely see.</summary>
    Valley,

    /// <summary>The error of a constant field, which really weakens by 4% in 100 km and may be a few per cent off.</summary>
    Field,
}

/// <summary>One unknown of a fit.</summary>
/// <param name="Mean">Its prior mean.</param>
/// <param name="Sigma">Its prior standard deviation; in a family, the multiple of the family's size.</param>
/// <param name="Step">A change over which the model stays roughly linear.</param>
/// <param name="Min">The least value allowed.</param>
/// <param name="Max">The greatest value allowed.</param>
/// <param name="Family">The family of corrections that it belongs to.</param>
internal sealed record Parameter(double Mean, double Sigma, double Step, double Min, double Max, Family Family = Family.None);

/// <summary>∂N/∂(a parameter), in cm⁻³, on the heights of the sensitivity kernels from index <paramref name="First"/> up.</summary>
internal sealed record ProfileChange(int First, double[] DensitiesCm3)
{
    public double At(int index) => index >= First && index < First + DensitiesCm3.Length ? DensitiesCm3[index - First] : 0;
}
