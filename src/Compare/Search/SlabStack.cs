using System.Runtime.CompilerServices;
using IonoHil.Compare.Models;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Physics;

namespace IonoHil.Compare.Search;

/// <summary>
/// A profile that rises all the way, in thin slabs of free thickness (Titheridge 1985, POLAN). Virtual heights are linear in
/// the thicknesses, so it has no local minima.
/// </summary>
internal sealed class SlabStack
{
    private const int Rounds = 5;

    /// <summary>The errors of an echo in height and in frequency, at which slabs can follow it.</summary>
    public const double EchoKm = 2, EchoMhz = 0.015;

    /// <summary>
    /// Usual thicknesses: of the E layer, the valley by night and by day, an e-fold of density, and the F2 parabola.
    /// </summary>
    private const double EKm = 18, NightValleyKm = 80, DayValleyKm = 14, FoldKm = 14, F2Km = 70;

    /// <summary>The usual plasma frequency in the valley, over foE: as ARTIST and IRI have it by night and by day.</summary>
    private const double NightFloor = 0.55, DayFloor = 0.92;

    /// <summary>The critical frequency is taken as this multiple of the last echo's.</summary>
    private const double PeakShare = 1.005;

    /// <summary>How far a slab's thickness over the usual one wanders in a quiet profile, per root of a kilometre.</summary>
    private const double Wander = 0.08;

    private static readonly Slab Ground = new(0, 0, 90, 8);

    /// <summary>Plasma frequencies in the E layer, as shares of foE.</summary>
    private static readonly double[] EShares = [0, 0.5, 0.7, 0.85, 0.95, 1];

    private readonly List<Slab> slabs = [Ground];
    private readonly Observations data;
    private readonly double foEMhz;

    public SlabStack(Observations data, Landmarks marks, int mostLevels)
    {
        (this.data, foEMhz) = (data, Plasma.FrequencyMhz(marks.ECm3));
        AddLower(marks.Dayness);
        Valley = slabs.Count - 1;
        First = AddUpper(mostLevels);
    }

    /// <summary>The index of the valley's slab.</summary>
    public int Valley { get; }

    /// <summary>The index of the slab that ends at the first F echo.</summary>
    public int First { get; }

    public int Count => slabs.Count;

    public static double Folds(double fromMhz, double toMhz) => 2 * Math.Log(toMhz / fromMhz);

    /// <summary>The plasma frequency at a slab's top.</summary>
    public double TopMhz(int slab) => slabs[slab].ToMhz;

    /// <summary>
    /// The group path per km of each slab, were an echo of this mode. Null if that wave would not turn in the echo's region.
    /// </summary>
    public double[]? Paths(int row, WaveMode mode)
    {
        bool isUpper = data.IsFRegion(row);
        if (Wave.Of(data.FrequenciesMhz[row], mode, data.Field) is not { } wave || isUpper != (wave.PlasmaMhz > foEMhz)
            || wave.PlasmaMhz > PeakShare * slabs[^1].ToMhz)
        {
            return null;
        }

        double[] paths = new double[Count];
        paths[0] = 1;
        for (int k = 1; k < (isUpper ? Count : Valley); k++)
        {
            paths[k] = wave.PathPerKm(slabs[k].FromMhz, slabs[k].ToMhz);
        }

        return paths;
    }

    /// <summary>An echo as its mode has it; null if the slabs cannot return it.</summary>
    public Equation? EquationOf(int row)
    {
        double[] heightsKm = data.Values[Observable.Height];
        double nearKm = Robust.Median(Enumerable.Range(Math.Max(row - 2, 0), 5)
            .Where(j => j < data.Count && data.Modes[j] == data.Modes[row]).Select(j => heightsKm[j]));
        return heightsKm[row] > 0 && Paths(row, data.Modes[row]) is { } paths
            ? new(paths, heightsKm[row], SigmaKm(row), heightsKm[row] - nearKm)
            : null;
    }

    /// <summary>That each seen slab is about as much thicker than usual as the one under it.</summary>
    public IEnumerable<Equation> Smoothness() => Enumerable.Range(First + 2, Math.Max(Count - First - 2, 0)).Select(k =>
    {
        double[] weights = new double[Count];
        (weights[k - 1], weights[k]) = (-1 / slabs[k - 1].UsualKm, 1 / slabs[k].UsualKm);
        return new Equation(weights, 0, Wander * Math.Sqrt(slabs[k - 1].UsualKm + slabs[k].UsualKm), 0);
    });

    public double SigmaKm(int row) => double.Hypot(EchoKm, EchoMhz * data.SteepnessKmPerMhz[row]);

    /// <summary>Robust least squares, in which a thickness that turns negative is pinned at zero.</summary>
    public double[] ThicknessesKm(IReadOnlyList<Equation> equations)
    {
        int size = Count;
        double[] thicknessesKm = new double[size];
        bool[] isPinned = new bool[size];
        for (int round = 0; round < Rounds; round++)
        {
            // A stray echo must not count even at first, because a slab that it pins stays pinned.
            double ErrorKm(Equation one) => round == 0 ? one.FirstErrorKm : one.HeightKm - Dots.Of(one.Paths, thicknessesKm);
            var (matrix, right) = NormalEquations(equations, ErrorKm);
            for (int k = 0; k < size; k++)
            {
                double precision = isPinned[k] ? 1e4 : Math.Pow(slabs[k].SpreadKm, -2);
                matrix[(k * size) + k] += precision;
                right[k] += isPinned[k] ? 0 : precision * slabs[k].UsualKm;
            }

            thicknessesKm = new Cholesky(matrix, size).Solve(right);
            isPinned = [.. thicknessesKm.Select((thicknessKm, k) => isPinned[k] || thicknessKm < 0)];
        }

        return [.. thicknessesKm.Select(thicknessKm => double.MaxNumber(thicknessKm, 0))];
    }

    /// <summary>−2 ln of the prior of these thicknesses.</summary>
    public double Deviance(double[] thicknessesKm) =>
        slabs.Select((slab, k) => Math.Pow((thicknessesKm[k] - slab.UsualKm) / slab.SpreadKm, 2)).Sum();

    /// <summary>The lower triangle of the matrix, and the right side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Matrix, double[] Right) NormalEquations(IReadOnlyList<Equation> equations, Func<Equation, double> errorKm)
    {
        var (size, count) = (Count, equations.Count);
        double[] bySlab = new double[size * count], heights = new double[count];
        for (int i = 0; i < count; i++)
        {
            Equation one = equations[i];
            double root = Math.Sqrt(Robust.Weight(errorKm(one) / one.SigmaKm)) / one.SigmaKm;
            heights[i] = root * one.HeightKm;
            for (int k = 0; k < size; k++)
            {
                bySlab[(k * count) + i] = root * one.Paths[k];
            }
        }

        double[] matrix = new double[size * size], right = new double[size];
        for (int k = 0; k < size; k++)
        {
            right[k] = Dots.Of(heights, bySlab.AsSpan(k * count));
            for (int j = 0; j <= k; j++)
            {
                matrix[(k * size) + j] = Dots.Of(bySlab.AsSpan(k * count, count), bySlab.AsSpan(j * count));
            }
        }

        return (matrix, right);
    }

    /// <summary>How far under its peak a parabolic layer has a share of its critical frequency, in half-thicknesses.</summary>
    private static double Depth(double share) => Math.Sqrt(Math.Max(1 - (share * share), 0));

    private void AddLower(double dayness)
    {
        foreach (var (from, to) in EShares.Zip(EShares.Skip(1)))
        {
            double usualKm = EKm * (Depth(from) - Depth(to));
            slabs.Add(new(from * foEMhz, to * foEMhz, usualKm, usualKm));
        }

        double valleyKm = double.Lerp(NightValleyKm, DayValleyKm, dayness);
        double floorMhz = double.Lerp(NightFloor, DayFloor, dayness) * foEMhz;
        slabs.Add(new(0.99 * floorMhz, floorMhz, valleyKm, 0.7 * valleyKm));
    }

    private int AddUpper(int mostLevels)
    {
        double[] seenMhz = [.. data.Rows.Where(data.IsFRegion).Select(data.PlasmaFrequencyMhz).Order()];
        double fromMhz = foEMhz, criticalMhz = PeakShare * seenMhz[^1];
        IEnumerable<double> unseenMhz = Enumerable.Range(1, 3).Select(k => double.Lerp(foEMhz, seenMhz[0], k / 3.0));
        int first = slabs.Count + 2;
        foreach (double toMhz in unseenMhz.Concat(Observations.Spaced(seenMhz, mostLevels)))
        {
            if (slabs.Count <= first || toMhz > 1.0005 * fromMhz)
            {
                double usualKm =
                    (FoldKm * Folds(fromMhz, toMhz)) + (F2Km * (Depth(fromMhz / criticalMhz) - Depth(toMhz / criticalMhz)));
                slabs.Add(new(fromMhz, toMhz, usualKm, slabs.Count <= first ? usualKm + 0.1 : (1.5 * usualKm) + 1.5));
                fromMhz = toMhz;
            }
        }

        return first;
    }

    /// <summary>A virtual height as a sum over the slabs, with its error before any fit.</summary>
    public sealed record Equation(double[] Paths, double HeightKm, double SigmaKm, double FirstErrorKm);

    private readonly record struct Slab(double FromMhz, double ToMhz, double UsualKm, double SpreadKm);
}
