using System.Numerics;
using System.Runtime.CompilerServices;
using Floats = System.Numerics.Vector<float>;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Layered;

/// <summary>
/// A path's virtual height alone, and its kernel, which is most of a fit's work. Only the gap under the reflection needs double
/// precision. The index is taken from it in single, which is twice as wide and leaves an error under a metre.
/// </summary>
internal static class GroupPanels
{
    /// <summary>The share of the gap for a central difference, which balances its own error and rounding's at 10⁻⁴.</summary>
    private const float GapStep = 0.01f;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double VirtualKm(in VerticalPath path, double from, double to, out double errorKm)
    {
        Floats sum = default, error = default;
        for (int k = 0; k < GaussKronrod.Count; k += Floats.Count)
        {
            path.NodesAt(from, to, k, out PathNodes low);
            path.NodesAt(from, to, k + Lanes.Count, out PathNodes high);
            Floats term = Vector.Narrow(low.Roots, high.Roots)
                * path.Wave.GroupIndex(Vector.Narrow(low.Gaps, high.Gaps), Vector.Narrow(low.Y, high.Y));
            Floats weight = Narrowed(GaussKronrod.KronrodWeights[k..]);
            sum += weight * term;
            error += (weight - Narrowed(GaussKronrod.GaussWeights[k..])) * term;
        }

        errorKm = Math.Abs((to - from) * Vector.Sum(error));
        return (to - from) * Vector.Sum(sum);
    }

    /// <summary>Fills an empty kernel as <see cref="EchoSensitivity.Fill"/> does that of the height.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(in VerticalPath path, ReadOnlySpan<(double From, double To)> panels, Span<double> kernel)
    {
        Span<double> heightsKm = stackalloc double[GaussKronrod.Count], weights = stackalloc double[GaussKronrod.Count];
        Lanes perShift = default;
        foreach (var (from, to) in panels)
        {
            for (int k = 0; k < GaussKronrod.GaussCount; k += Floats.Count)
            {
                path.NodesAt(from, to, k, out PathNodes low);
                path.NodesAt(from, to, k + Lanes.Count, out PathNodes high);
                Floats gap = Vector.Narrow(low.Gaps, high.Gaps), y = Vector.Narrow(low.Y, high.Y);
                Floats rise = path.Wave.GroupIndex((1 - GapStep) * gap, y) - path.Wave.GroupIndex((1 + GapStep) * gap, y);
                Floats weight = Vector.Narrow(low.Roots, high.Roots) * Narrowed(GaussKronrod.GaussWeights[k..]) * rise / gap;
                Vector.Widen(weight, out Lanes lower, out Lanes upper);
                double scale = (to - from) * path.Wave.XPerCm3 / (2 * GapStep);
                (lower, upper) = (scale * lower, scale * upper);
                perShift += (lower * path.ApproachPerKm(low)) + (upper * path.ApproachPerKm(high));
                lower.CopyTo(weights[k..]);
                upper.CopyTo(weights[(k + Lanes.Count)..]);
                low.HeightsKm.CopyTo(heightsKm[k..]);
                high.HeightsKm.CopyTo(heightsKm[(k + Lanes.Count)..]);
            }

            for (int k = 0; k < GaussKronrod.GaussCount - 1; k++)
            {
                EchoSensitivity.Spread(heightsKm[k], weights[k], kernel);
            }
        }

        EchoSensitivity.Spread(path.ReflectionKm, -(1 + Vector.Sum(perShift)) / path.ApproachPerKm(path.ReflectionKm), kernel);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Narrowed(ReadOnlySpan<double> values) => Vector.Narrow(new Lanes(values), new(values[Lanes.Count..]));
}
