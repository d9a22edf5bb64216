using System.Numerics;
using System.Runtime.InteropServices;

namespace IonoHil.Sim.Rays;

/// <summary>Everything that is integrated along a ray. Padded to whole SIMD vectors, so that it can be summed as one.</summary>
[StructLayout(LayoutKind.Sequential, Size = 24 * sizeof(double))]
internal struct RayState
{
    /// <summary>Position, in km.</summary>
    public Vec3 R;

    /// <summary>The refractive index vector ck/ω.</summary>
    public Vec3 P;

    /// <summary>The ray tube: derivatives of R and P by the eastward (α) and northward (β) launch sines.</summary>
    public Vec3 RAlpha, PAlpha, RBeta, PBeta;

    public double GroupPathKm, PhasePathKm, AbsorptionDb, AbsorptionAlongRayDb;

    /// <summary>−f/c times the rate of the phase path, which is −½ ∫ ∂X/∂t dτ.</summary>
    public double DopplerHz;

    /// <summary>Adds step × Σ weights[j] × rates[j].</summary>
    public void Add(double step, ReadOnlySpan<double> weights, ReadOnlySpan<RayState> rates)
    {
        Span<Vector<double>> sum = MemoryMarshal.Cast<RayState, Vector<double>>(new Span<RayState>(ref this));
        ReadOnlySpan<Vector<double>> terms = MemoryMarshal.Cast<RayState, Vector<double>>(rates);
        for (int i = 0; i < sum.Length; i++)
        {
            Vector<double> change = default;
            for (int j = 0; j < weights.Length; j++)
            {
                change += weights[j] * terms[(j * sum.Length) + i];
            }

            sum[i] += step * change;
        }
    }
}
