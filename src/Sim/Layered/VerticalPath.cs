using System.Numerics;
using System.Runtime.CompilerServices;
using IonoHil.Core;
using IonoHil.Sim.Rays;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Layered;

/// <summary>
/// One wave's way from the ground to its reflection. The integrands go as 1/√(z_r − z), so they are integrated over
/// s = √(z_r − z), by Gauss-Kronrod panels that are halved until the two rules agree.
/// </summary>
internal readonly struct VerticalPath
{
    /// <summary>This close to a peak's density the delay has no digits left: it diverges at the peak itself.</summary>
    private const double CuspGap = 1e-9;
    private const int MaxPanels = 4000;
    private const double AbsorptionDbPerKmOfTolerance = 0.5;

    private readonly double reflectingCm3, turningX;

    private VerticalPath(DensityGrid grid, VerticalWave wave, double reflectionKm)
    {
        (Grid, Wave, ReflectionKm, reflectingCm3) = (grid, wave, reflectionKm, grid.DensityCm3(reflectionKm));
        turningX = wave.ReflectingX(reflectionKm);
    }

    public DensityGrid Grid { get; }

    public VerticalWave Wave { get; }

    public double ReflectionKm { get; }

    /// <summary>How many times the height's tolerance the ray tube and the absorption are allowed.</summary>
    public double AmplitudeSlack { get; init; } = 1;

    /// <summary>How many times as exact as the height the phase must be. A fit does not read it.</summary>
    public double PhaseWeight { get; init; }

    /// <summary>Null where the wave escapes, sits on a cusp, or is an x wave at or below the gyrofrequency.</summary>
    public static VerticalPath? Find(DensityGrid grid, VerticalWave wave)
    {
        if (!(wave.ReflectingX(0) > 0)
            || grid.FirstHeightKm(wave.SteadyX / wave.XPerCm3, wave.FallingX / wave.XPerCm3) is not { } reflectionKm)
        {
            return null;
        }

        for (int i = 0; i < grid.Peaks.Count && (i == 0 || grid.Peaks[i - 1].HeightKm < reflectionKm); i++)
        {
            if (Math.Abs((grid.Peaks[i].DensityCm3 * wave.XPerCm3 / wave.ReflectingX(grid.Peaks[i].HeightKm)) - 1) < CuspGap)
            {
                return null;
            }
        }

        return new(grid, wave, reflectionKm);
    }

    /// <summary>How fast the density gains on the one that would reflect, in cm⁻³ per km.</summary>
    public double ApproachPerKm(double heightKm) => Grid.SlopePerKm(heightKm) + (Wave.FallingX == 0 ? 0
        : Wave.FallingX / Wave.XPerCm3 * GeomagneticField.DipoleShare(heightKm) * GeomagneticField.DipoleLogSlopePerKm(heightKm));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes ApproachPerKm(in PathNodes nodes) =>
        Wave.FallingX == 0 ? nodes.Slopes : nodes.Slopes + (Wave.SlopeOfYPerKm(nodes.Y, nodes.HeightsKm) / Wave.XPerCm3);

    /// <summary>Integrates, and adds the panels that it settled on to <paramref name="panels"/> if given.</summary>
    public HeightIntegrals Integrate(double[] breaksKm, double toleranceKm, List<(double From, double To)>? panels = null)
    {
        double vacuumKm = reflectingCm3 > 10 ? Grid.BottomKm : 0;
        HeightIntegrals total = new() { VirtualKm = vacuumKm, PhaseKm = vacuumKm, MeridianKm = vacuumKm, AcrossKm = vacuumKm };
        int budget = MaxPanels;

        // At high dip much of the o wave's delay comes from a sliver under the reflection, which nodes could miss.
        double sliver = 2 * Math.Sqrt(Wave.TransverseGap / (Wave.XPerCm3 * Grid.SlopePerKm(ReflectionKm)));
        double from = 0;
        for (int i = breaksKm.Length - 1; i >= -1; i--)
        {
            double lowerKm = i >= 0 ? breaksKm[i] : vacuumKm;
            if (lowerKm >= ReflectionKm - 1e-3 && i >= 0)
            {
                continue;
            }

            double to = Math.Sqrt(Math.Max(ReflectionKm - lowerKm, 0));
            for (sliver = Math.Max(sliver, 1e-4); sliver < to / 2; sliver *= 5)
            {
                if (sliver > from)
                {
                    Refine(from, sliver, toleranceKm, ref total, ref budget, panels);
                    from = sliver;
                }
            }

            Refine(from, to, toleranceKm, ref total, ref budget, panels);
            from = to;
        }

        return total;
    }

    /// <summary>The heights at nodes s, and how far X lies there below the value that would reflect.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(double from, double to, Span<double> roots, Span<double> heightsKm, Span<double> gaps)
    {
        for (int k = 0; k < roots.Length; k += Lanes.Count)
        {
            NodesAt(from, to, k, out PathNodes nodes);
            nodes.Roots.CopyTo(roots[k..]);
            nodes.HeightsKm.CopyTo(heightsKm[k..]);
            nodes.Gaps.CopyTo(gaps[k..]);
        }
    }

    /// <summary>A panel's nodes from the one at <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NodesAt(double from, double to, int first, out PathNodes nodes)
    {
        double half = (to - from) / 2;
        Lanes s = new Lanes(from + half) + (half * new Lanes(GaussKronrod.Nodes[first..])), z = new Lanes(ReflectionKm) - (s * s);
        Grid.Sample(z, out Lanes densityCm3, out Lanes slopes, out _);
        Lanes y = Wave.YAt(z), widest = Wave.ReflectingX(y);
        Lanes gap = (Wave.XPerCm3 * (new Lanes(reflectingCm3) - densityCm3)) + (widest - new Lanes(turningX));
        (nodes.Roots, nodes.HeightsKm, nodes.Y, nodes.Slopes) = (s, z, y, slopes);
        nodes.Gaps = Vector.ClampNative(gap, new(1e-16), widest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refine(
        double from, double to, double toleranceKm, ref HeightIntegrals total, ref int budget, List<(double, double)>? panels)
    {
        HeightIntegrals part = Wave.HeightsOnly
            ? new() { VirtualKm = GroupPanels.VirtualKm(this, from, to, out double errorKm) }
            : Panel(from, to, out errorKm);
        if (errorKm > toleranceKm && --budget > 0 && to - from > 1e-6)
        {
            Refine(from, (from + to) / 2, toleranceKm, ref total, ref budget, panels);
            Refine((from + to) / 2, to, toleranceKm, ref total, ref budget, panels);
            return;
        }

        total.Add(part);
        panels?.Add((from, to));
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private HeightIntegrals Panel(double from, double to, out double errorKm)
    {
        Span<double> roots = stackalloc double[GaussKronrod.Count], heightsKm = stackalloc double[GaussKronrod.Count];
        Span<double> gaps = stackalloc double[GaussKronrod.Count];
        Span<double> losses = stackalloc double[GaussKronrod.Count];
        Sample(from, to, roots, heightsKm, gaps);
        Wave.Losses(gaps, 1, heightsKm, losses);

        Lanes group = default, phase = default, offset = default, meridian = default, across = default, loss = default;
        Lanes lossAlongRay = default, groupError = default, meridianError = default, lossError = default, phaseError = default;
        for (int k = 0; k < GaussKronrod.Count; k += Lanes.Count)
        {
            Wave.Evaluate(new(gaps[k..]), new(heightsKm[k..]), out Integrands at);
            Lanes measure = (to - from) * new Lanes(roots[k..]); // dz = 2s ds
            Lanes weight = measure * new Lanes(GaussKronrod.KronrodWeights[k..]);
            Lanes difference = weight - (measure * new Lanes(GaussKronrod.GaussWeights[k..]));
            Lanes own = new(losses[k..]);
            Lanes alongRay = own * Vector.SquareRoot(Lanes.One + (at.Offset * at.Offset));
            group += weight * at.Group;
            phase += weight * at.Phase;
            offset += weight * at.Offset;
            meridian += weight * at.Meridian;
            across += weight * at.Across;
            loss += weight * own;
            lossAlongRay += weight * alongRay;
            phaseError += difference * at.Phase;
            groupError += difference * at.Group;
            meridianError += difference * at.Meridian;
            lossError += difference * alongRay;
        }

        errorKm = Math.Max(
            Math.Max(Math.Abs(Vector.Sum(groupError)), PhaseWeight * Math.Abs(Vector.Sum(phaseError))),
            Math.Max(Math.Abs(Vector.Sum(meridianError)), Math.Abs(Vector.Sum(lossError)) / AbsorptionDbPerKmOfTolerance)
                / AmplitudeSlack);
        return new()
        {
            VirtualKm = Vector.Sum(group),
            PhaseKm = Vector.Sum(phase),
            PolewardKm = Vector.Sum(offset),
            MeridianKm = Vector.Sum(meridian),
            AcrossKm = Vector.Sum(across),
            AbsorptionDb = Vector.Sum(loss),
            AbsorptionAlongRayDb = Vector.Sum(lossAlongRay),
        };
    }
}
