using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IonoHil.Core;
using IonoHil.Sim.Layered;

namespace IonoHil.Scaling.Physics;

/// <summary>
/// One frequency and mode, with its group index tabulated against density. A virtual height is then a short sum over slabs,
/// whatever the profile: h′ = Σ μ′ Δz. Not thread-safe.
/// </summary>
internal sealed class Wave
{
    private const int Nodes = 16, PointsPerSlab = 4;

    /// <summary>Past this dip the o wave's delay has reached its limit, but comes from a sliver thinner than any slab.</summary>
    private const double SteepestDipDeg = 87;

    /// <summary>How far under the reflecting density each node lies, as a share of it. They crowd where μ′ diverges.</summary>
    private static readonly float[] Gaps = [.. Enumerable.Range(0, Nodes).Select(node => MathF.Pow(node / (Nodes - 1f), 4))];

    private static readonly double[] GaussPlaces = [0.0694318442, 0.3300094782, 0.6699905218, 0.9305681558];
    private static readonly double[] GaussWeights = [0.1739274226, 0.3260725774, 0.3260725774, 0.1739274226];

    /// <summary>∫ μ′ d(gap) from the reflection to each node.</summary>
    private readonly float[] integrals = new float[Nodes];

    /// <summary>
    /// The mean μ′ of the slab above each node less that of the slab below it: the sum over slabs, taken by parts.
    /// </summary>
    private readonly float[] steps = new float[Nodes];

    /// <summary>The last answers, since a search asks again and again about one layer, and with one layer below.</summary>
    private (double CriticalMhz, double Excess) retarded = (double.NaN, 0);
    private (double FromMhz, double CriticalMhz, (double Path, double Slope) Value) parabola = (double.NaN, 0, default);

    private Wave(double frequencyMhz, WaveMode mode, GeomagneticField field, double plasmaMhz)
    {
        (Mode, PlasmaMhz) = (mode, plasmaMhz);
        VerticalWave wave = new(frequencyMhz, mode, field with { DipDeg = Math.Min(Math.Abs(field.DipDeg), SteepestDipDeg) })
        {
            HeightsOnly = true,
            Fall = 0, // A table against density alone cannot follow the height.
        };
        Span<double> roots = stackalloc double[Nodes * PointsPerSlab], indices = stackalloc double[Nodes * PointsPerSlab];
        for (int i = 0; i < roots.Length; i++)
        {
            roots[i] = Math.Min(((i / PointsPerSlab) + GaussPlaces[i % PointsPerSlab]) / (Nodes - 1), 1);
        }

        for (int i = 0; i < roots.Length; i += Vector<double>.Count)
        {
            Vector<double> root = new(roots[i..]), cube = root * root * root;
            wave.Evaluate(wave.SteadyX * cube * root, default, out Integrands at);
            (4.0 / (Nodes - 1) * cube * at.Group).CopyTo(indices[i..]);
        }

        for (int slab = 0; slab < Nodes - 1; slab++)
        {
            double integral = 0;
            for (int i = 0; i < PointsPerSlab; i++)
            {
                integral += GaussWeights[i] * indices[(slab * PointsPerSlab) + i];
            }

            integrals[slab + 1] = integrals[slab] + (float)integral;
            float meanIndex = (float)integral / (Gaps[slab + 1] - Gaps[slab]);
            steps[slab] -= meanIndex;
            steps[slab + 1] += meanIndex;
        }
    }

    public WaveMode Mode { get; }

    /// <summary>The plasma frequency that reflects it.</summary>
    public double PlasmaMhz { get; }

    /// <summary>Null for an x wave so near the gyrofrequency that it is absorbed.</summary>
    public static Wave? Of(double frequencyMhz, WaveMode mode, GeomagneticField field)
    {
        const double LeastShare = 0.25;
        double plasmaMhz = Plasma.ReflectingMhz(frequencyMhz, mode, field.GyrofrequencyMhz);
        return plasmaMhz > LeastShare * frequencyMhz ? new(frequencyMhz, mode, field, plasmaMhz) : null;
    }

    /// <summary>
    /// The group path through a slab whose density rises evenly, per km of its thickness, as far as the wave gets.
    /// </summary>
    public double PathPerKm(double fromMhz, double toMhz)
    {
        double scale = 1 / (PlasmaMhz * PlasmaMhz), from = 1 - (fromMhz * fromMhz * scale), to = 1 - (toMhz * toMhz * scale);
        return (Integral(from) - Integral(to)) / (from - to);
    }

    /// <summary>
    /// The group path through a parabolic layer from a plasma frequency up to the reflection, per km of its half-thickness, and
    /// the derivative of that by the logarithm of the wave's frequency.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Path, double Slope) InParabola(double fromMhz, double criticalMhz)
    {
        if (fromMhz != parabola.FromMhz || criticalMhz != parabola.CriticalMhz)
        {
            parabola = (fromMhz, criticalMhz, PathInParabola(fromMhz, criticalMhz));
        }

        return parabola.Value;
    }

    /// <summary>What the lower half of a parabolic layer that the wave passes adds to its thickness, per km of that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Retardation(double criticalMhz)
    {
        if (criticalMhz != retarded.CriticalMhz)
        {
            retarded = (criticalMhz, PathInPassed(criticalMhz) - 1);
        }

        return retarded.Excess;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Path, double Slope) PathInParabola(double fromMhz, double criticalMhz)
    {
        // The depth under the peak is √(1 − N/Nm) half-thicknesses. The floor keeps a wave at the very peak finite.
        const float Floor = 1e-3f;
        Vector<float> share = new(Math.Min((float)(PlasmaMhz * PlasmaMhz / (criticalMhz * criticalMhz)), 1 - Floor));
        Vector<float> deepest = new(MathF.Sqrt(Math.Max(1 - (float)(fromMhz * fromMhz / (criticalMhz * criticalMhz)), Floor)));
        Vector<float> path = default, slope = default;
        for (int i = 0; i < Nodes; i += Vector<float>.Count)
        {
            Vector<float> density = share * (Vector<float>.One - new Vector<float>(Gaps, i)), step = new(steps, i);
            Vector<float> depth = Vector.SquareRoot(Vector<float>.One - density);
            path += step * Vector.MinNative(depth, deepest);
            slope -= Vector.ConditionalSelect(Vector.LessThan(depth, deepest), step * density / depth, Vector<float>.Zero);
        }

        return (Vector.Sum(path), Vector.Sum(slope));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PathInPassed(double criticalMhz)
    {
        // Four slabs at once, each from a depth under the peak to the next. The last ends where there is no plasma.
        Vector128<float> tops = Vector128.Create(0, 0.12f, 0.35f, 0.65f), feet = Vector128.Create(0.12f, 0.35f, 0.65f, 1);
        float share = (float)Math.Min(criticalMhz * criticalMhz / (PlasmaMhz * PlasmaMhz), 1);
        Vector128<float> places = (Nodes - 1) * (Nodes - 1) * Vector128.Sqrt(Vector128.Create(1 - share) + (share * tops * tops));
        Vector128<float> nodes = Vector128.MinNative(Vector128.Floor(Vector128.Sqrt(places)), Vector128.Create(Nodes - 2f));
        Vector128<int> at = Vector128.ConvertToInt32Native(nodes);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector128<float> Gather(int i) =>
            Vector128.Create(integrals[at[0] + i], integrals[at[1] + i], integrals[at[2] + i], integrals[at[3] + i]);
        Vector128<float> onward = (places - (nodes * nodes)) / (nodes + nodes + Vector128<float>.One);
        Vector128<float> above = Vector128.Lerp(Gather(0), Gather(1), onward);
        Vector128<float> below = Vector128.Create(above[1], above[2], above[3], integrals[Nodes - 1]);
        return Vector128.Sum((below - above) / (share * (tops + feet)));
    }

    /// <summary>μ′ goes as one over the root of the gap, so its integral is nearly straight in that root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Integral(double gap)
    {
        if (gap <= 0)
        {
            return 0;
        }

        double place = Math.Sqrt(gap) * (Nodes - 1) * (Nodes - 1);
        int node = Math.Min((int)Math.Sqrt(place), Nodes - 2);
        return integrals[node] + ((integrals[node + 1] - integrals[node]) * (place - (node * node)) / ((2 * node) + 1));
    }
}
