using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Physics;

namespace IonoHil.Compare.Search;

/// <summary>
/// A profile that rises all the way, in thin slabs of free thickness (Titheridge 1985, POLAN). Virtual heights are linear in
/// the thicknesses, so it has no local minima. It only proposes: no figure is taken from it.
/// </summary>
internal sealed class Lamination
{
    private const int MostLevels = 56, Rounds = 5;

    /// <summary>A slope is taken over this distance to each side, which is wider than a disturbance.</summary>
    private const double SlopeReachKm = 15;

    /// <summary>The errors of an echo in height and in frequency, at which slabs can follow it.</summary>
    private const double EchoKm = 2, EchoMhz = 0.015;

    /// <summary>The errors of a level in ln N and in height.</summary>
    private const double LevelShare = 0.005, LevelKm = 0.6;

    /// <summary>
    /// Usual thicknesses: of the E layer, the valley by night and by day, an e-fold of density, and the F2 parabola.
    /// </summary>
    private const double EKm = 18, NightValleyKm = 80, DayValleyKm = 14, FoldKm = 14, F2Km = 70;

    /// <summary>The usual plasma frequency in the valley, over foE: as ARTIST and IRI have it by night and by day.</summary>
    private const double NightFloor = 0.55, DayFloor = 0.92;

    /// <summary>A level that no echo came from is good to this much in ln N.</summary>
    private const double UnseenShare = 0.15;

    private static readonly Slab Ground = new(0, 0, 90, 8);

    /// <summary>Plasma frequencies in the E layer, as shares of foE.</summary>
    private static readonly double[] EShares = [0, 0.5, 0.7, 0.85, 0.95, 1];

    private static readonly double[] ValleyPlaces = [0.25, 0.5, 0.75];

    private readonly List<Slab> slabs = [Ground];

    public Lamination(Observations data, Landmarks marks)
    {
        double foEMhz = Plasma.FrequencyMhz(marks.ECm3);
        AddLower(foEMhz, marks.Dayness);
        int valley = slabs.Count - 1, first = AddUpper(data, foEMhz);
        double sumKm = 0;
        double[] heightsKm = [.. Thicknesses(data, foEMhz, valley).Select(thicknessKm => sumKm += thicknessKm)];
        double LogSlope(double heightKm)
        {
            int below = Math.Max(Array.FindLastIndex(heightsKm, level => level < heightKm - SlopeReachKm), first);
            int above = Array.FindIndex(heightsKm, level => level > heightKm + SlopeReachKm) is var found and >= 0 ? found
                : slabs.Count - 1;
            return above <= below ? 0
                : Folds(slabs[below].ToMhz, slabs[above].ToMhz) / Math.Max(heightsKm[above] - heightsKm[below], SlopeReachKm);
        }

        Marks = marks with
        {
            FootKm = Math.Clamp(heightsKm[first], 110, 600),
            PeakKm = Math.Clamp(heightsKm[^1] + 10, 170, 750),
            LogSlope = LogSlope,
        };

        bool hasE = !data.Rows.All(data.IsFRegion);
        double Slope(int k) =>
            Math.Min(Folds(slabs[k - 1].ToMhz, slabs[k].ToMhz) / (heightsKm[k] - heightsKm[k - 1] + 0.5), 0.15);
        (double HeightKm, double PlasmaMhz, double Slope, bool IsSeen)[] Of(int k) => k == valley
            ? [.. ValleyPlaces.Select(place => (double.Lerp(heightsKm[k - 1], heightsKm[k], place), slabs[k].ToMhz, 0.0, false))]
            : [(heightsKm[k], slabs[k].ToMhz, Slope(k), k >= first || (hasE && k < valley))];
        Levels = LevelsOf([.. Enumerable.Range(2, slabs.Count - 2).SelectMany(Of)
            .Select(level => (level.HeightKm, Plasma.DensityCm3(level.PlasmaMhz), level.Slope, level.IsSeen))]);
    }

    public static Assumptions Errors { get; } = new(new Noise(LevelShare, Ratio: 1, Reach: 8, LevelShare / LevelKm));

    /// <summary>With the heights of the foot and the peak filled in.</summary>
    public Landmarks Marks { get; }

    /// <summary>ln N against true height.</summary>
    public Samples Levels { get; }

    /// <param name="levels">Rising, each with the slope of ln N per km and whether an echo came from it.</param>
    public static Samples LevelsOf((double HeightKm, double DensityCm3, double Slope, bool IsSeen)[] levels) => new(
        [new(LevelShare, 1, 14)],
        [.. levels.Select(level => level.HeightKm)],
        new int[levels.Length],
        [[.. levels.Select(level => Math.Log(level.DensityCm3))]],
        [.. levels.Select(level => level.Slope)],
        [.. levels.Select(level => level.IsSeen ? 0 : Math.Pow(UnseenShare / LevelShare, 2))],
        new bool[levels.Length]);

    private static double Folds(double fromMhz, double toMhz) => 2 * Math.Log(toMhz / fromMhz);

    /// <summary>How far under its peak a parabolic layer has a share of its critical frequency, in half-thicknesses.</summary>
    private static double Depth(double share) => Math.Sqrt(Math.Max(1 - (share * share), 0));

    private void AddLower(double foEMhz, double dayness)
    {
        foreach (var (from, to) in EShares.Zip(EShares.Skip(1)))
        {
            double usualKm = EKm * (Depth(from) - Depth(to));
            slabs.Add(new(from * foEMhz, to * foEMhz, usualKm, usualKm));
        }

        double valleyKm = double.Lerp(NightValleyKm, DayValleyKm, dayness), floorMhz =
            double.Lerp(NightFloor, DayFloor, dayness) * foEMhz;
        slabs.Add(new(0.99 * floorMhz, floorMhz, valleyKm, 0.7 * valleyKm));
    }

    /// <summary>Returns the index of the slab that ends at the first F echo.</summary>
    private int AddUpper(Observations data, double foEMhz)
    {
        double[] seenMhz = [.. data.Rows.Where(data.IsFRegion).Select(data.PlasmaFrequencyMhz).Order()];
        double fromMhz = foEMhz, criticalMhz = 1.005 * seenMhz[^1];
        IEnumerable<double> unseenMhz = Enumerable.Range(1, 3).Select(k => double.Lerp(foEMhz, seenMhz[0], k / 3.0));
        int first = slabs.Count + 2;
        foreach (double toMhz in unseenMhz.Concat(Observations.Spaced(seenMhz, MostLevels)))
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

    /// <summary>Robust least squares, in which a thickness that turns negative is pinned at zero.</summary>
    private double[] Thicknesses(Observations data, double foEMhz, int valley)
    {
        int size = slabs.Count;
        var rows = (
            from i in data.Rows
            let wave = Wave.Of(data.FrequenciesMhz[i], data.Modes[i], data.Field)
            where wave is not null && data.IsFRegion(i) == (wave.PlasmaMhz > foEMhz) && data.Values[Observable.Height][i] > 0
            let paths = slabs.Select((slab, k) => k == 0 ? 1
                : k >= valley && !data.IsFRegion(i) ? 0 : wave.PathPerKm(slab.FromMhz, slab.ToMhz)).ToArray()
            let sigmaKm = double.Hypot(EchoKm, EchoMhz * data.SteepnessKmPerMhz[i])
            let nearKm = Robust.Median(data.Rows.Skip(i - 2).Take(5).Where(j => data.Modes[j] == data.Modes[i])
                .Select(j => data.Values[Observable.Height][j]))
            select (Paths: paths, HeightKm: data.Values[Observable.Height][i], SigmaKm: sigmaKm, NearKm: nearKm)).ToArray();
        double[] thicknessesKm = new double[size];
        bool[] isPinned = new bool[size];
        for (int round = 0; round < Rounds; round++)
        {
            double[] matrix = new double[size * size], right = new double[size];
            for (int k = 0; k < size; k++)
            {
                double precision = isPinned[k] ? 1e4 : Math.Pow(slabs[k].SpreadKm, -2);
                (matrix[(k * size) + k], right[k]) = (precision, isPinned[k] ? 0 : precision * slabs[k].UsualKm);
            }

            foreach (var (paths, heightKm, sigmaKm, nearKm) in rows)
            {
                // A stray echo must not count even at first, because a slab that it pins stays pinned.
                double error = (heightKm - (round == 0 ? nearKm : Dots.Of(paths, thicknessesKm))) / sigmaKm;
                double weight = Robust.Weight(error) / (sigmaKm * sigmaKm);
                for (int k = 0; k < size && paths[k] != 0; k++)
                {
                    right[k] += weight * paths[k] * heightKm;
                    for (int j = 0; j <= k; j++)
                    {
                        matrix[(k * size) + j] += weight * paths[k] * paths[j];
                    }
                }
            }

            thicknessesKm = new Cholesky(matrix, size).Solve(right);
            isPinned = [.. thicknessesKm.Select((thicknessKm, k) => isPinned[k] || thicknessKm < 0)];
        }

        return [.. thicknessesKm.Select(thicknessKm => double.MaxNumber(thicknessKm, 0))];
    }

    private readonly record struct Slab(double FromMhz, double ToMhz, double UsualKm, double SpreadKm);
}
