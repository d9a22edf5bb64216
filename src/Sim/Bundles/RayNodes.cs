using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IonoHil.Sim.Medium;
using IonoHil.Sim.Rays;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Bundles;

/// <summary>A point of a bundle's rays. A change δN of the density changes h′ by Σ (Weight δN + Lever · ∇δN).</summary>
internal struct RayNode
{
    public Lane3 PlaceKm, Lever;
    public Lanes Weight;
}

/// <summary>
/// Derivatives along the rays of a bundle. By Fermat's principle a change δX moves the phase path by −∫ δX dτ along the unchanged
/// ray up to its turn. The group path is ∂(fP)/∂f, and X goes as 1/f², so 2δh′ = ∫ (δX − ∇δX · ρ) dτ − δX(turn) ∂τ/∂ln f, where
/// ρ is how the homed ray moves with ln f. No new homing is needed.
/// </summary>
internal sealed class RayNodes
{
    private readonly List<RayNode> nodes = [];
    private readonly List<(Lane3 ByEast, Lane3 ByNorth)> tubes = [];
    private Lanes xPerCm3;

    public Lanes TimesS { get; private set; }

    public ReadOnlySpan<RayNode> All => CollectionsMarshal.AsSpan(nodes);

    public void Clear(Lanes ownXPerCm3, Lanes timesS)
    {
        (xPerCm3, TimesS) = (ownXPerCm3, timesS);
        nodes.Clear();
        tubes.Clear();
    }

    /// <summary>The stages of a Runge-Kutta step are a quadrature rule over it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddStep(Lanes length, BundleState[] stages)
    {
        double[] weights = DormandPrince.Stages[^1];
        for (int j = 0; j < weights.Length && length != Lanes.Zero; j++)
        {
            if (weights[j] != 0)
            {
                Add(weights[j] * length, stages[j]);
            }
        }
    }

    /// <param name="rest">The last, straight stretch.</param>
    /// <param name="end">The turn.</param>
    /// <param name="byFrequency">How the two launch sines and the time of turning change with ln f.</param>
    /// <param name="turned">The lanes that have an echo.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close(Lanes rest, in BundleState end, in Lane3 byFrequency, Vector<long> turned)
    {
        Add(rest, end);
        Span<RayNode> all = CollectionsMarshal.AsSpan(nodes);
        for (int i = 0; i < all.Length; i++)
        {
            ref RayNode node = ref all[i];
            Vector<long> counts = turned & (i == all.Length - 1 ? turned : ~Vector.Equals(node.Weight, Lanes.Zero));
            Lanes Kept(Lanes values) => Vector.ConditionalSelect(counts, values, Lanes.Zero);
            Lane3 moved = node.Lever + (byFrequency.East * tubes[i].ByEast) + (byFrequency.North * tubes[i].ByNorth);
            Lane3 lever = -0.5 * xPerCm3 * node.Weight * moved;
            node.Weight = Kept(0.5 * xPerCm3 * (node.Weight - (i == all.Length - 1 ? byFrequency.Up : Lanes.Zero)));
            node.Lever = new(Kept(lever.East), Kept(lever.North), Kept(lever.Up));
            node.PlaceKm = new(Kept(node.PlaceKm.East), Kept(node.PlaceKm.North), Kept(node.PlaceKm.Up));
        }
    }

    /// <summary>For each part, the first-order change of each lane's virtual height if it were added to the sky.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes[] Effects(ReadOnlySpan<IMediumPart> parts, BundleMedium medium)
    {
        var sums = new Lanes[parts.Length];
        foreach (ref readonly RayNode node in All)
        {
            medium.Background.Sample(node.PlaceKm.Up, out Lanes background, out Lanes slope, out _);
            for (int k = 0; k < parts.Length; k++)
            {
                Jet term = default;
                parts[k].AddTo(node.PlaceKm, TimesS, ref term);
                Lanes own = (node.Weight * term.Value) + node.Lever.Dot(term.Gradient);
                sums[k] += parts[k].IsRelative ? (background * own) + (slope * node.Lever.Up * term.Value) : own;
            }
        }

        return sums;
    }

    /// <summary>
    /// One lane's change of virtual height with the density at each of some even heights, for a change that is smooth between
    /// them and the same at every place.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Kernel(int lane, double stepKm, int heights)
    {
        double[] kernel = new double[heights];
        foreach (ref readonly RayNode node in All)
        {
            // The parabola through the three nearest heights, and its slope.
            double place = node.PlaceKm.Up[lane] / stepKm, weight = node.Weight[lane], lever = node.Lever.Up[lane] / stepKm;
            int middle = Math.Clamp((int)(place + 0.5), 1, heights - 2);
            double t = place - middle, even = (weight * t * t / 2) + (lever * t), odd = ((weight * t) + lever) / 2;
            kernel[middle - 1] += even - odd;
            kernel[middle] += weight - (2 * even);
            kernel[middle + 1] += even + odd;
        }

        return kernel;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(Lanes weight, in BundleState at)
    {
        nodes.Add(new() { PlaceKm = at.R, Lever = at.ByFrequency.R, Weight = weight });
        tubes.Add((at.ByEast.R, at.ByNorth.R));
    }
}
