using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IonoHil.Core;
using IonoHil.Sim.Medium;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Layered;

/// <summary>
/// How an echo's virtual height and amplitude change with the density at each height: the kernels that turn any small
/// change of profile into a dot product, so that a fit needs one trace per echo however many parameters it has.
/// </summary>
/// <remarks>
/// Hold each node's distance under the reflection fixed. The reflection moves by δz_r = −δN(z_r)/N′(z_r), and an integral
/// of g changes by ∫ ∂g/∂N (δN + N′ δz_r) dz + g(ground) δz_r. The bracket vanishes at z_r, which keeps that finite.
/// </remarks>
internal static class EchoSensitivity
{
    /// <summary>The kernels weigh δN, in cm⁻³, at whole multiples of this height.</summary>
    public const double StepKm = 1;

    private const double GapStep = 1e-5;

    /// <summary>How many entries of a kernel a path fills.</summary>
    public static int Length(in VerticalPath path) => (int)(path.ReflectionKm / StepKm) + 4;

    /// <summary>Fills both kernels, with the absorption multiplied by <paramref name="absorptionScale"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(
        in VerticalPath path,
        in HeightIntegrals sums,
        ReadOnlySpan<(double From, double To)> panels,
        double absorptionScale,
        Span<double> heightKernel,
        Span<double> amplitudeKernel)
    {
        const int Nodes = GaussKronrod.GaussCount;
        Span<double> roots = stackalloc double[Nodes], heightsKm = stackalloc double[Nodes], gaps = stackalloc double[Nodes];
        Span<double> heightWeights = stackalloc double[Nodes], amplitudeWeights = stackalloc double[Nodes];
        Span<double> lossesDb = stackalloc double[Nodes], denserLosses = stackalloc double[Nodes];
        heightKernel.Clear();
        amplitudeKernel.Clear();
        double meridianDbPerKm = -Plasma.DbPerNeper / (2 * sums.MeridianKm);
        double acrossDbPerKm = -Plasma.DbPerNeper / (2 * sums.AcrossKm);
        double heightPerShift = 1, amplitudePerShift = meridianDbPerKm + acrossDbPerKm;
        foreach (var (from, to) in panels)
        {
            path.Sample(from, to, roots, heightsKm, gaps);
            path.Wave.Losses(gaps, 1, heightsKm, lossesDb);
            path.Wave.Losses(gaps, 1 - GapStep, heightsKm, denserLosses);
            for (int k = 0; k < Nodes; k += Lanes.Count)
            {
                Lanes gap = new(gaps[k..]), heights = new(heightsKm[k..]), loss = new(lossesDb[k..]);
                path.Wave.Evaluate(gap, heights, out Integrands at);
                path.Wave.Evaluate((1 - GapStep) * gap, heights, out Integrands denser);
                Lanes weight = (to - from) * new Lanes(roots[k..]) * new Lanes(GaussKronrod.GaussWeights[k..]);
                Lanes perCm3 = path.Wave.XPerCm3 / GapStep * weight / gap;
                Lanes amplitudeDb = (meridianDbPerKm * (denser.Meridian - at.Meridian))
                    + (acrossDbPerKm * (denser.Across - at.Across))
                    - (absorptionScale * (new Lanes(denserLosses[k..]) - loss));
                (perCm3 * (denser.Group - at.Group)).CopyTo(heightWeights[k..]);
                (perCm3 * amplitudeDb).CopyTo(amplitudeWeights[k..]);
                (absorptionScale * weight * loss).CopyTo(lossesDb[k..]);
            }

            for (int k = 0; k < Nodes - 1; k++)
            {
                double slope = path.ApproachPerKm(heightsKm[k]);
                heightPerShift += heightWeights[k] * slope;

                // A shift also carries the node to another collision frequency, to which the loss is nearly proportional.
                amplitudePerShift += (amplitudeWeights[k] * slope) - (lossesDb[k] * CollisionProfile.LogSlope(heightsKm[k]));
                Spread(heightsKm[k], heightWeights[k], heightKernel);
                Spread(heightsKm[k], amplitudeWeights[k], amplitudeKernel);
            }
        }

        double shiftPerCm3 = -1 / path.ApproachPerKm(path.ReflectionKm);
        Spread(path.ReflectionKm, heightPerShift * shiftPerCm3, heightKernel);
        Spread(path.ReflectionKm, amplitudePerShift * shiftPerCm3, amplitudeKernel);
    }

    /// <summary>Shares a weight at one height among the four nearest entries, as cubic interpolation would read them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Spread(double heightKm, double weight, Span<double> kernel)
    {
        int cell = Math.Max(double.ConvertToIntegerNative<int>(heightKm / StepKm), 1);
        Vector256<double> t = Vector256.Create((heightKm / StepKm) - cell);
        Vector256<double> shares = (t + Vector256.Create(0.0, 1, 1, 1)) * (t - Vector256.Create(1.0, 1, 0, 0))
            * (t - Vector256.Create(2.0, 2, 2, 1)) * Vector256.Create(-1 / 6.0, 0.5, -0.5, 1 / 6.0);
        Span<double> nearest = kernel.Slice(cell - 1, 4);
        (Vector256.Create<double>(nearest) + (weight * shares)).CopyTo(nearest);
    }
}
