using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using IonoHil.Core;
using IonoHil.Sim.Medium;
using IonoHil.Sim.Rays;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Layered;

/// <summary>
/// A height profile as cubic Hermite pieces on an even grid, so that every profile costs the same few multiplications
/// to evaluate, however many layers made it.
/// </summary>
internal sealed class DensityGrid
{
    private const double VacuumCm3 = 1e-4;

    /// <summary>A level that rises with height comes nearest a little under a peak, which gains far less than this.</summary>
    private const double NearMissShare = 0.99;

    private const int CellsPerFeature = 24;
    private const int MaxCells = 1_000_000;

    /// <summary>Four coefficients a cell, in powers of the position within it.</summary>
    private readonly double[] cubics;
    private readonly double cellsPerKm;
    private readonly List<(double HeightKm, double DensityCm3)> peaks = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DensityGrid(Func<double, DensitySample> profile, double topKm, double stepKm)
    {
        Cells = (int)Math.Ceiling(topKm / stepKm) + 1;
        (StepKm, cellsPerKm, cubics) = (stepKm, 1 / stepKm, new double[4 * Cells]);
        DensitySample below = NotNegative(profile(0));
        for (int i = 0; i < Cells; i++)
        {
            DensitySample above = NotNegative(profile((i + 1) * stepKm));
            double rise = above.Value - below.Value, start = below.Slope * stepKm, end = above.Slope * stepKm;
            cubics[4 * i] = below.Value;
            cubics[(4 * i) + 1] = start;
            cubics[(4 * i) + 2] = (3 * rise) - (2 * start) - end;
            cubics[(4 * i) + 3] = start + end - (2 * rise);
            if (above.Value < VacuumCm3 && BottomKm == i * stepKm)
            {
                BottomKm = (i + 1) * stepKm;
            }

            below = above;
        }

        for (int i = 0; i < Cells; i++)
        {
            bool risesThenFalls = cubics[(4 * i) + 1] > 0 && (i == Cells - 1 || cubics[(4 * i) + 5] <= 0);
            if (risesThenFalls && cubics[4 * i] > VacuumCm3)
            {
                double peakKm = Bisect(z => -SlopePerKm(z), i * stepKm, (i + 1) * stepKm);
                peaks.Add((peakKm, DensityCm3(peakKm)));
            }
        }
    }

    public int Cells { get; }

    public double StepKm { get; }

    /// <summary>Below this height there is nothing that a wave could notice.</summary>
    public double BottomKm { get; }

    /// <summary>Every local maximum, lowest first.</summary>
    public IReadOnlyList<(double HeightKm, double DensityCm3)> Peaks => peaks;

    /// <summary>The profile above the sounder.</summary>
    public static DensityGrid Of(IonosphereModel model) => Of(model, model.OverheadAt);

    /// <summary>A profile, as finely and as high as a model needs.</summary>
    public static DensityGrid Of(IonosphereModel model, Func<double, DensitySample> profile)
    {
        double topKm = Math.Max(new DensityField(model).TopKm, 1);
        IReadOnlyList<double> rowsKm = model.Profile?.HeightsKm ?? [];
        double featureKm = model.Layers.Select(layer => layer.ScaleHeightKm)
            .Concat(model.Disturbances.Select(disturbance => disturbance.HalfWidthKm))
            .Concat(rowsKm.Zip(rowsKm.Skip(1), (lower, upper) => Math.Max(6 * (upper - lower), 0.5)))
            .Append(6).Min();
        return new(profile, topKm, Math.Max(featureKm / CellsPerFeature, topKm / MaxCells));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DensityCm3(double heightKm)
    {
        ReadOnlySpan<double> c = Cell(heightKm, out double t);
        return c[0] + (t * (c[1] + (t * (c[2] + (t * c[3])))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SlopePerKm(double heightKm)
    {
        ReadOnlySpan<double> c = Cell(heightKm, out double t);
        return (c[1] + (t * ((2 * c[2]) + (3 * t * c[3])))) * cellsPerKm;
    }

    /// <summary>The density and its first two derivatives, at a height in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sample(Lanes heightsKm, out Lanes density, out Lanes slope, out Lanes curvature)
    {
        Lanes cells = Vector.ClampNative(cellsPerKm * heightsKm, Lanes.Zero, new(Cells - 1e-9)), whole = Vector.Floor(cells);
        Coefficients(whole, out Lanes c0, out Lanes c1, out Lanes c2, out Lanes c3);
        Lanes t = cells - whole;
        density = c0 + (t * (c1 + (t * (c2 + (t * c3)))));
        slope = cellsPerKm * (c1 + (t * ((2 * c2) + (3 * t * c3))));
        curvature = cellsPerKm * cellsPerKm * ((2 * c2) + (6 * t * c3));
    }

    /// <summary>The exact ∫ N dz over one cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CellContent(int cell) =>
        StepKm * (cubics[4 * cell] + (cubics[(4 * cell) + 1] / 2) + (cubics[(4 * cell) + 2] / 3) + (cubics[(4 * cell) + 3] / 4));

    /// <summary>The lowest height with a given density; null if there is none above the ground.</summary>
    /// <param name="densityCm3">The density.</param>
    /// <param name="fallingCm3">This times the dipole's share is taken off it, as for an x wave in a falling field.</param>
    public double? FirstHeightKm(double densityCm3, double fallingCm3 = 0)
    {
        // From the last peak that is too weak to the first that is strong enough, the level is crossed exactly once.
        Level level = new(densityCm3, fallingCm3);
        double belowKm = 0;
        foreach (var (peakKm, peakCm3) in peaks)
        {
            double neededCm3 = level.At(peakKm);
            bool isNearMiss = fallingCm3 != 0 && peakCm3 < neededCm3 && peakCm3 > NearMissShare * neededCm3;
            double topKm = isNearMiss ? NearestApproachKm(level, belowKm, peakKm) : peakKm;
            if (isNearMiss ? DensityCm3(topKm) >= level.At(topKm) : peakCm3 >= neededCm3)
            {
                return cubics[0] < level.At(0) ? Crossing(level, belowKm, topKm) : null;
            }

            belowKm = peakKm;
        }

        return null;
    }

    private static DensitySample NotNegative(DensitySample sample) => sample.Value > 0 ? sample : default;

    private static double Bisect(Func<double, double> rising, double low, double high)
    {
        for (int i = 0; i < 40; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = rising(middle) < 0 ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    private double NearestApproachKm(Level level, double belowKm, double peakKm) =>
        Bisect(z => level.SlopePerKm(z) - SlopePerKm(z), (belowKm + (3 * peakKm)) / 4, peakKm);

    /// <summary>Newton's method, kept inside its bracket by bisection.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Crossing(Level level, double lowKm, double highKm)
    {
        double z = (lowKm + highKm) / 2;
        for (int i = 0; i < 100; i++)
        {
            double excess = DensityCm3(z) - level.At(z);
            (lowKm, highKm) = excess < 0 ? (z, highKm) : (lowKm, z);
            double next = z - (excess / (SlopePerKm(z) - level.SlopePerKm(z)));
            if (Math.Abs(next - z) < 1e-9)
            {
                return next;
            }

            z = next > lowKm && next < highKm ? next : (lowKm + highKm) / 2;
        }

        return z;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> Cell(double heightKm, out double position)
    {
        double cells = heightKm * cellsPerKm;
        int cell = Math.Clamp(double.ConvertToIntegerNative<int>(cells), 0, Cells - 1);
        position = cells - cell;
        return cubics.AsSpan(4 * cell, 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Coefficients(Lanes cells, out Lanes c0, out Lanes c1, out Lanes c2, out Lanes c3)
    {
        // A lane that holds NaN has no cell of its own, so indices are clamped. Only AVX-512 converts lanes to 64 bits.
        if (Avx.IsSupported && Lanes.Count == 4)
        {
            Vector128<int> first = Vector128.Clamp(
                Avx.ConvertToVector128Int32WithTruncation(cells.AsVector256()), default, Vector128.Create(Cells - 1)) << 2;
            Vector256<double> a = Vector256.Create(cubics, first[0]), b = Vector256.Create(cubics, first[1]);
            Vector256<double> c = Vector256.Create(cubics, first[2]), d = Vector256.Create(cubics, first[3]);
            (a, b, c, d) = (Avx.UnpackLow(a, b), Avx.UnpackHigh(a, b), Avx.UnpackLow(c, d), Avx.UnpackHigh(c, d));
            (c0, c1) = (Avx.Permute2x128(a, c, 0x20).AsVector(), Avx.Permute2x128(b, d, 0x20).AsVector());
            (c2, c3) = (Avx.Permute2x128(a, c, 0x31).AsVector(), Avx.Permute2x128(b, d, 0x31).AsVector());
            return;
        }

        c0 = c1 = c2 = c3 = default;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            ReadOnlySpan<double> own = cubics.AsSpan(4 * Math.Clamp((int)cells[lane], 0, Cells - 1), 4);
            (c0, c1) = (c0.WithElement(lane, own[0]), c1.WithElement(lane, own[1]));
            (c2, c3) = (c2.WithElement(lane, own[2]), c3.WithElement(lane, own[3]));
        }
    }

    private readonly record struct Level(double SteadyCm3, double FallingCm3)
    {
        public double At(double heightKm) =>
            FallingCm3 == 0 ? SteadyCm3 : SteadyCm3 - (FallingCm3 * GeomagneticField.DipoleShare(heightKm));

        public double SlopePerKm(double heightKm) => FallingCm3 == 0 ? 0
            : -FallingCm3 * GeomagneticField.DipoleShare(heightKm) * GeomagneticField.DipoleLogSlopePerKm(heightKm);
    }
}
