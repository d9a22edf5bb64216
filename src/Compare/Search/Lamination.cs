using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core;

namespace IonoHil.Compare.Search;

/// <summary>The true heights that a <see cref="SlabStack"/> gives. It only proposes: no figure is taken from it.</summary>
internal sealed class Lamination
{
    /// <summary>A slope is taken over this distance to each side, which is wider than a disturbance.</summary>
    private const double SlopeReachKm = 15;

    /// <summary>The errors of a level in ln N and in height.</summary>
    private const double LevelShare = 0.005, LevelKm = 0.6;

    /// <summary>A level that no echo came from is good to this much in ln N.</summary>
    private const double UnseenShare = 0.15;

    /// <summary>A fit's levels begin here, under the E layer.</summary>
    private const int BottomKm = 90;

    private static readonly double[] ValleyPlaces = [0.25, 0.5, 0.75];

    public Lamination(Observations data, Landmarks marks, Approach approach)
    {
        SlabStack slabs = new(data, marks, approach.Levels);
        var (valley, first) = (slabs.Valley, slabs.First);
        double sumKm = 0;
        double[] heightsKm = [.. slabs.ThicknessesKm([.. data.Rows.Select(slabs.EquationOf).OfType<SlabStack.Equation>()])
            .Select(thicknessKm => sumKm += thicknessKm)];
        double Folds(int below, int above) => SlabStack.Folds(slabs.TopMhz(below), slabs.TopMhz(above));
        double LogSlope(double heightKm)
        {
            int below = Math.Max(Array.FindLastIndex(heightsKm, level => level < heightKm - SlopeReachKm), first);
            int above = Array.FindIndex(heightsKm, level => level > heightKm + SlopeReachKm) is var found and >= 0 ? found
                : slabs.Count - 1;
            return above <= below ? 0
                : Folds(below, above) / Math.Max(heightsKm[above] - heightsKm[below], SlopeReachKm);
        }

        Marks = marks with
        {
            FootKm = Math.Clamp(heightsKm[first], 110, 600),
            PeakKm = Math.Clamp(heightsKm[^1] + 10, 170, 750),
            LogSlope = LogSlope,
            LevelKm = densityCm3 => heightsKm.Where((_, k) => k >= first && Plasma.DensityCm3(slabs.TopMhz(k)) >= densityCm3)
                .DefaultIfEmpty(heightsKm[^1]).First(),
        };

        bool hasE = !data.Rows.All(data.IsFRegion);
        double Slope(int k) => Math.Min(Folds(k - 1, k) / (heightsKm[k] - heightsKm[k - 1] + 0.5), 0.15);
        (double HeightKm, double PlasmaMhz, double Slope, bool IsSeen)[] Of(int k) => k == valley
            ? [.. ValleyPlaces.Select(place => (double.Lerp(heightsKm[k - 1], heightsKm[k], place), slabs.TopMhz(k), 0.0, false))]
            : [(heightsKm[k], slabs.TopMhz(k), Slope(k), k >= first || (hasE && k < valley))];
        Levels = LevelsOf([.. Enumerable.Range(2, slabs.Count - 2).SelectMany(Of)
            .Select(level => (level.HeightKm, Plasma.DensityCm3(level.PlasmaMhz), level.Slope, level.IsSeen))]);
    }

    public static Assumptions Errors { get; } = new(new Noise(LevelShare, Ratio: 1, Reach: 8, LevelShare / LevelKm));

    /// <summary>With the heights of the foot and the peak filled in.</summary>
    public Landmarks Marks { get; }

    /// <summary>ln N against true height.</summary>
    public Samples Levels { get; }

    /// <summary>The true heights of a fit's first echo, of its last E echo or else the bottom, and of its first F echo.</summary>
    public static (double LowestKm, double TopOfEKm, double FootKm) SeenKm(Fit fit, Landmarks marks)
    {
        double[] sourcesKm = Weighing.SourcesKm(fit);
        return (sourcesKm.FirstOrDefault(),
            sourcesKm.Where(heightKm => fit.Profile.DensityCm3(heightKm) < marks.ECm3).Append(BottomKm).Max(),
            fit.Profile.Grid.FirstHeightKm(marks.FirstCm3) ?? BottomKm);
    }

    /// <summary>The levels of a fit's own profile, each moved to another height.</summary>
    public static Samples LevelsOf(Fit fit, Landmarks marks, Func<double, double> movedKm)
    {
        const int StepKm = 2;
        SkyProfile profile = fit.Profile;
        var (lowestKm, topOfEKm, footKm) = SeenKm(fit, marks);
        return LevelsOf(
        [
            .. from step in Enumerable.Range(0, Math.Max((int)(profile.Peak.HeightKm - BottomKm) / StepKm, 1))
               let heightKm = (double)BottomKm + (StepKm * step)
               let densityCm3 = Math.Max(profile.DensityCm3(heightKm), 100)
               let isSeen = heightKm >= footKm || (heightKm <= topOfEKm && heightKm >= lowestKm)
               select (movedKm(heightKm), densityCm3, Math.Abs(profile.Grid.SlopePerKm(heightKm)) / densityCm3, isSeen),
        ]);
    }

    /// <param name="levels">Rising, each with the slope of ln N per km and whether an echo came from it.</param>
    public static Samples LevelsOf((double HeightKm, double DensityCm3, double Slope, bool IsSeen)[] levels) => new(
        [new(LevelShare, 1, 14)],
        [.. levels.Select(level => level.HeightKm)],
        new int[levels.Length],
        [[.. levels.Select(level => Math.Log(level.DensityCm3))]],
        [.. levels.Select(level => level.Slope)],
        [.. levels.Select(level => level.IsSeen ? 0 : Math.Pow(UnseenShare / LevelShare, 2))],
        new bool[levels.Length]);
}
