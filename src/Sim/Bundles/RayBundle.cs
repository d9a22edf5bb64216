using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IonoHil.Core;
using IonoHil.Sim.Medium;
using IonoHil.Sim.Rays;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Bundles;

/// <summary>
/// Traces several rays of one mode in one vector, each with its own steps, and only up to where they turn. Nearly every echo
/// comes to rest there and retraces its path, so the way down adds nothing. Not thread-safe.
/// </summary>
/// <param name="medium">The sky.</param>
/// <param name="mode">The wave.</param>
/// <param name="tolerance">The error allowed to each step in the refractive index.</param>
/// <param name="withAbsorption">Whether the level is wanted: the loss is then integrated, and the tube's error watched.</param>
internal sealed class RayBundle(BundleMedium medium, WaveMode mode, double tolerance, bool withAbsorption = false)
{
    private const int MostSteps = 5000, Stages = 7;
    private const double FirstStepKm = 15;

    /// <summary>A tube gives only a level, so its error may be this many times the ray's.</summary>
    private const double TubeSlack = 100;

    private static readonly Lanes[] Zeros = new Lanes[BundleState.Short];

    private readonly BundleEquations equations = new(medium, mode, withAbsorption);
    private readonly BundleState[] rates = new BundleState[Stages], stages = new BundleState[Stages];

    /// <summary>The last stretch is taken as straight. Its error goes as its square.</summary>
    private readonly double straightKm = 100 * Math.Sqrt(tolerance);

    private BundleState error;
    private Lanes startDrift;

    public static int Width => Lanes.Count;

    public BundleMedium Medium => medium;

    public WaveMode Mode => mode;

    private ref BundleState Start => ref stages[0];

    private int Length => equations.WithFrequency ? BundleState.Whole : BundleState.Short;

    public HalfRay[] Trace(ReadOnlySpan<Shot> shots)
    {
        var rays = new HalfRay[shots.Length];
        for (int first = 0; first < shots.Length; first += Width)
        {
            Trace(shots.Slice(first, Math.Min(Width, shots.Length - first)), rays.AsSpan(first), null);
        }

        return rays;
    }

    /// <summary>At most <see cref="Width"/> rays, with the nodes for derivatives along them if those are wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trace(ReadOnlySpan<Shot> shots, Span<HalfRay> rays, RayNodes? nodes)
    {
        equations.WithFrequency = nodes is not null;
        Launch(shots);
        nodes?.Clear(equations.XPerCm3, equations.TimesS);
        Vector<long> active = Vector<long>.AllBitsSet, turned = default;
        Lanes step = new(FirstStepKm);
        for (int tried = 0; tried < MostSteps; tried++)
        {
            // Newton's method on the upward part of p, which is nearly straight in τ where the ray turns.
            Lanes toTurn = -Start.P.Up / rates[0].P.Up;
            Vector<long> slows = Vector.LessThan(rates[0].P.Up, Lanes.Zero);
            turned |= active & slows & Vector.LessThan(Vector.Abs(toTurn), new(straightKm));
            active &= ~turned & Vector.LessThan(Start.R.Up, new(medium.TopKm)) & Vector.GreaterThan(step, new(1e-9))
                & (slows | Vector.GreaterThan(Start.P.Up, Lanes.Zero));
            if (active == default)
            {
                break;
            }

            Lanes longest = Vector.MinNative(step, LongestSteps());
            Lanes length = Vector.ConditionalSelect(slows, Vector.ClampNative(toTurn, -longest, longest), longest);
            Lanes excess = Try(Vector.ConditionalSelect(active, length, Lanes.Zero));
            Vector<long> accepted = active & Vector.LessThanOrEqual(excess, Lanes.One);
            nodes?.AddStep(Vector.ConditionalSelect(accepted, length, Lanes.Zero), stages);
            Accept(accepted);
            Lanes growth = Vector.ClampNative(new Lanes(0.85) / Vector.SquareRoot(Vector.SquareRoot(excess)), new(0.2), new(3));
            step = Vector.Abs(length) * Vector.ConditionalSelect(Vector.Equals(excess, excess), growth, new(0.2));
        }

        Finish(shots, rays, turned, nodes);
    }

    /// <summary>The x with x.East a + x.North b + x.Up c = right, by Cramer's rule.</summary>
    private static Lane3 Solve(in Lane3 a, in Lane3 b, in Lane3 c, in Lane3 right)
    {
        Lane3 bc = b.Cross(c);
        return Lanes.One / a.Dot(bc) * new Lane3(right.Dot(bc), right.Dot(c.Cross(a)), right.Dot(a.Cross(b)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Lanes> Vectors(ref BundleState state) =>
        MemoryMarshal.Cast<BundleState, Lanes>(new Span<BundleState>(ref state));

    /// <summary>Spare lanes repeat the last ray. All run straight to the foot of the plasma.</summary>
    private void Launch(ReadOnlySpan<Shot> shots)
    {
        Lanes mhz = default, timesS = default, east = default, north = default;
        for (int lane = 0; lane < Width; lane++)
        {
            var (ownMhz, timeS, launch) = shots[Math.Min(lane, shots.Length - 1)];
            (mhz, timesS) = (mhz.WithElement(lane, ownMhz), timesS.WithElement(lane, timeS));
            (east, north) = (east.WithElement(lane, launch.East), north.WithElement(lane, launch.North));
        }

        Lane3 p = new(east, north, Vector.SquareRoot(Lanes.One - (east * east) - (north * north)));
        Lane3 byEast = new(Lanes.One, Lanes.Zero, -east / p.Up), byNorth = new(Lanes.Zero, Lanes.One, -north / p.Up);
        Lanes pathKm = new Lanes(medium.BottomKm) / p.Up;
        Start = new() { R = pathKm * p, P = p, GroupKm = pathKm, PhaseKm = pathKm };
        (Start.ByEast.R, Start.ByEast.P, Start.ByNorth.R, Start.ByNorth.P) = (pathKm * byEast, byEast, pathKm * byNorth, byNorth);
        equations.Tune(mhz, timesS);
        equations.Rates(Start, ref rates[0]);
        startDrift = equations.Drift;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes LongestSteps()
    {
        Lanes longest = default;
        for (int lane = 0; lane < Width; lane++)
        {
            Vec3 place = Start.R[lane], velocity = rates[0].R[lane];
            double reach = medium.SafeRiseKm(place.Up) / Math.Abs(velocity.Up);
            foreach (IMediumPart part in medium.Parts)
            {
                reach = double.MinNative(reach, part.Reach(place, velocity, equations.TimesS[lane]));
            }

            longest = longest.WithElement(lane, reach);
        }

        return longest;
    }

    /// <summary>One step of Dormand and Prince. Returns its error over the tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Try(Lanes step)
    {
        for (int stage = 1; stage < Stages; stage++)
        {
            Combine(DormandPrince.Stages[stage - 1], step, Vectors(ref Start), Vectors(ref stages[stage])[..Length]);
            equations.Rates(stages[stage], ref rates[stage]);
        }

        int watched = withAbsorption ? BundleState.Short : BundleState.Bare;
        Combine(DormandPrince.ErrorWeights, step, Zeros, Vectors(ref error)[..watched]);
        const double Lever = RayTracer.LeverKm;
        Lanes ray = Vector.SquareRoot(
            ((error.R.Dot(error.R) + (error.GroupKm * error.GroupKm)) / (Lever * Lever)) + error.P.Dot(error.P));
        Lanes loss = Vector.Abs(error.AbsorptionAlongRayDb) / (Lever * (new Lanes(10) + stages[^1].AbsorptionDb));
        Lanes tube = Vector.SquareRoot(error.ByEast.P.Dot(error.ByEast.P) + error.ByNorth.P.Dot(error.ByNorth.P)) / TubeSlack;

        // The Hamiltonian's change shows errors at a table's knots that the estimate misses.
        return (Vector.Max(ray, 4 * Vector.Abs(equations.Drift - startDrift)) + loss + tube) / tolerance;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(double[] weights, Lanes step, ReadOnlySpan<Lanes> from, Span<Lanes> to)
    {
        // Four sums at a time stay in registers. The last four overlap those before.
        ref Lanes first = ref Vectors(ref rates.AsSpan(0, weights.Length)[0])[0];
        for (int next = 0; next < to.Length; next += 4)
        {
            int i = Math.Min(next, to.Length - 4);
            Lanes a = default, b = default, c = default, d = default;
            ref Lanes rate = ref Unsafe.Add(ref first, i);
            foreach (double share in weights)
            {
                Lanes weight = new(share);
                a = Vector.MultiplyAddEstimate(weight, rate, a);
                b = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref rate, 1), b);
                c = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref rate, 2), c);
                d = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref rate, 3), d);
                rate = ref Unsafe.Add(ref rate, BundleState.Whole);
            }

            ReadOnlySpan<Lanes> start = from.Slice(i, 4);
            Span<Lanes> end = to.Slice(i, 4);
            (end[0], end[1]) = (start[0] + (step * a), start[1] + (step * b));
            (end[2], end[3]) = (start[2] + (step * c), start[3] + (step * d));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accept(Vector<long> accepted)
    {
        Span<Lanes> start = Vectors(ref Start), startRate = Vectors(ref rates[0]);
        ReadOnlySpan<Lanes> end = Vectors(ref stages[^1]), endRate = Vectors(ref rates[^1]);
        startDrift = Vector.ConditionalSelect(accepted, equations.Drift, startDrift);
        for (int i = 0; i < Length; i++)
        {
            start[i] = Vector.ConditionalSelect(accepted, end[i], start[i]);
            startRate[i] = Vector.ConditionalSelect(accepted, endRate[i], startRate[i]);
        }
    }

    private void Finish(ReadOnlySpan<Shot> shots, Span<HalfRay> rays, Vector<long> turned, RayNodes? nodes)
    {
        Lanes rest = Vector.ConditionalSelect(turned, -Start.P.Up / rates[0].P.Up, Lanes.Zero);
        ref BundleState end = ref stages[^1];
        Combine([1], rest, Vectors(ref Start), Vectors(ref end)[..Length]);

        // The launch and the time of turning that bring all of p to zero.
        Lane3 correction = Solve(end.ByEast.P, end.ByNorth.P, rates[0].P, default(Lane3) - end.P);
        nodes?.Close(rest, end, Solve(end.ByEast.P, end.ByNorth.P, rates[0].P, default(Lane3) - end.ByFrequency.P), turned);

        // The flow is symplectic and reversible, so the tube at the ground follows from that at the turn (Hubral 1983).
        Lanes eastEast = 2 * end.ByEast.R.Dot(end.ByEast.P), northNorth = 2 * end.ByNorth.R.Dot(end.ByNorth.P);
        Lanes mixed = end.ByEast.R.Dot(end.ByNorth.P) + end.ByNorth.R.Dot(end.ByEast.P);
        for (int lane = 0; lane < shots.Length; lane++)
        {
            RayFate fate = equations.MetHole(lane) ? RayFate.Lost
                : turned[lane] != 0 ? RayFate.Landed
                : end.R.Up[lane] >= medium.TopKm ? RayFate.Escaped : RayFate.Lost;
            rays[lane] = new(shots[lane], fate)
            {
                Miss = end.P[lane].Horizontal,
                Correction = correction[lane].Horizontal,
                TurnKm = end.R[lane],
                VirtualHeightKm = end.GroupKm[lane],
                PhaseHeightKm = end.PhaseKm[lane],
                DopplerHz = end.XRate[lane] * 1e6 * shots[lane].FrequencyMhz / Plasma.LightSpeedKmS,
                AbsorptionDb = 2 * end.AbsorptionDb[lane],
                AbsorptionAlongRayDb = 2 * end.AbsorptionAlongRayDb[lane],
                Footprint = new(new(eastEast[lane], mixed[lane]), new(mixed[lane], northNorth[lane])),
            };
        }
    }
}
