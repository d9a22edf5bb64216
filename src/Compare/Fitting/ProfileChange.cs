namespace IonoHil.Compare;

/// <summary>∂N/∂(a parameter), in cm⁻³, on the sensitivity kernels' heights from index <paramref name="First"/> up.</summary>
internal sealed record ProfileChange(int First, double[] DensitiesCm3)
{
    public double At(int index) => index >= First && index < First + DensitiesCm3.Length ? DensitiesCm3[index - First] : 0;
}
