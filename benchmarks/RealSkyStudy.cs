using System.Globalization;
using IonoHil.Benchmarks.Studies;
using IonoHil.Compare;
using IonoHil.Compare.Inference;
using IonoHil.Compare.Search;
using IonoHil.Core;
using IonoHil.Sim.Layered;
using Row = (IonoHil.Benchmarks.Studies.RealTrial Sky, IonoHil.Benchmarks.Studies.Trial Trial);

namespace IonoHil.Benchmarks;

internal sealed class RealSkyStudy : IBenchmarkCommand
{
    /// <summary>A size is wrong if it lies outside its interval and is off by more than these.</summary>
    private const double WrongShare = 0.25, WrongKm = 5;

    private const int SlowestShown = 5;

    public string Name => "real";

    public string Description =>
        "DATA_FOLDER gaussian|clean|quiet|quiet-clean|wave|blob|stable|stable-clean[,...] SKIES FIRST_SEED [-v]: "
        + "the comparator on realistic skies.";

    public Task RunAsync(string[] args)
    {
        QuietSkies skies = new(args[0]);
        int[] seeds =
            [.. Enumerable.Range(
                int.Parse(args[3], CultureInfo.InvariantCulture), int.Parse(args[2], CultureInfo.InvariantCulture))];
        foreach (string name in args[1].Split(','))
        {
            Row[] rows = Concurrent.Each(seeds, seed => Draw(name, seed, skies) is var sky ? (sky, sky.Run()) : default);
            Console.WriteLine(
                $"{name}: a median of {Median(rows, row => row.Trial.Seconds):F2} s, "
                + $"at most {string.Join(", ", rows.OrderByDescending(row => row.Trial.Seconds).Take(SlowestShown)
                    .Select(row => $"{row.Trial.Seconds:F1} s ({row.Sky.Seed}, {row.Trial.Result.Reasons[0]})"))}, "
                + $"and {rows.Where(row => !MayTraceRays(row)).Max(row => (double?)row.Trial.Seconds):F1} s without rays; "
                + string.Join(", ", rows.CountBy(row => row.Trial.Result.Reasons[0]).OrderBy(pair => pair.Key)
                    .Select(pair => $"{pair.Key} {pair.Value}")));
            Console.WriteLine(name switch
            {
                "quiet" or "quiet-clean" => Quiet(rows),
                "wave" or "blob" => Others(rows),
                "stable" or "stable-clean" => Stability.Of(rows),
                _ => Gaussians(rows)
            });
            foreach (Row row in rows.Where(row => args.Contains("-v") && IsSurprise(name, row)))
            {
                Console.WriteLine(Describe(row));
            }
        }

        return Task.CompletedTask;
    }

    public static RealTrial Draw(string name, int seed, QuietSkies skies)
    {
        Receiver either = seed % 2 == 0 ? Receiver.Ionogram : Receiver.Digisonde;
        return name switch
        {
            "gaussian" => RealTrial.Draw(seed, SkyKind.Gaussian, either, skies),
            "clean" => RealTrial.Draw(seed, SkyKind.Gaussian, Receiver.Clean, skies),
            "quiet" => RealTrial.Draw(seed, SkyKind.Quiet, either, skies),
            "quiet-clean" => RealTrial.Draw(seed, SkyKind.Quiet, Receiver.Clean, skies),
            "wave" => RealTrial.Draw(seed, SkyKind.Wave, (Receiver)(seed % 3), skies),
            "blob" => RealTrial.Draw(seed, SkyKind.Blob, Receiver.Clean, skies),
            "stable" => RealTrial.Draw(seed, (SkyKind)(seed / 2 % 2), either, skies),
            "stable-clean" => RealTrial.Draw(seed, (SkyKind)(seed / 2 % 2), Receiver.Clean, skies),
            _ => throw new ArgumentException($"There is no study named {name}."),
        };
    }

    private static bool IsSurprise(string name, Row row) => row.Sky.Truth.Disturbances.Count == 0
        ? name == "wave" ? IsSized(row) : row.Trial.Result.Status != SkyStatus.Quiet
        : IsSized(row) ? IsWrong(row) : name == "clean" && row.Sky.HasBothFlanks();

    private static string Describe(Row row) =>
        $"  {row.Sky.Seed} {row.Sky.Quiet.Source} {row.Sky.Receiver} {(row.Sky.IsDay ? "day" : "night")}: "
        + string.Concat(row.Sky.Truth.Disturbances.Select(one =>
            $"true {one.DensityCm3 * one.OverheadShare / row.Sky.Quiet.Model.DensityCm3(one.HeightKm):P0} "
            + $"{one.HeightKm:F0}±{one.HalfWidthKm:F0}; "))
        + $"{row.Trial.Result.Reasons[0]} {row.Trial.Result.Statement[..Math.Min(row.Trial.Result.Statement.Length, 130)]}";

    private static string Share(IEnumerable<Row> among, Func<Row, bool> holds) => $"{among.Count(holds)}/{among.Count()}";

    private static double Median(Row[] rows, Func<Row, double> of) => rows.Select(of).Order().ElementAtOrDefault(rows.Length / 2);

    private static bool MayTraceRays(Row row) =>
        row.Trial.Result is { Status: SkyStatus.Disturbed } or { DisturbedChance: >= Odds.SureChance };

    private static bool IsSized(Row row) => row.Trial.Result.Disturbances.Count > 0;

    /// <summary>
    /// Density above the sounder, height and half-width, each with its truth and the error that makes it wrong.
    /// </summary>
    private static (Estimate Size, double Truth, double Tolerance)[] Sizes(Row row, DisturbanceEstimate size)
    {
        double densityCm3 = row.Trial.True.DensityCm3 * row.Trial.True.OverheadShare;
        return
        [
            (size.DensityCm3, densityCm3, WrongShare * Math.Abs(densityCm3)),
            (size.HeightKm, row.Trial.True.HeightKm, WrongKm),
            (size.HalfWidthKm, row.Trial.True.HalfWidthKm, WrongShare * row.Trial.True.HalfWidthKm),
        ];
    }

    private static bool IsWrong(Row row) => row.Trial.Result.Disturbances.SelectMany(size => Sizes(row, size))
        .Any(one => !Trial.Covers(one.Size, one.Truth) && Math.Abs(one.Size.Value - one.Truth ?? 0) > one.Tolerance);

    private static string Gaussians(Row[] rows)
    {
        Row[] sized = [.. rows.Where(IsSized)];
        static (Estimate Size, double Truth, double Tolerance) First(Row row, int k) =>
            Sizes(row, row.Trial.Result.Disturbances[0])[k];
        static string Holds(IEnumerable<Row> among) =>
            string.Join(" ", Enumerable.Range(0, 3)
                .Select(k => Share(among, row => Trial.Covers(First(row, k).Size, First(row, k).Truth))));
        static bool HoldsShare(Row row) => Trial.Covers(
            row.Trial.Result.Disturbances[0].Share,
                row.Trial.True.DensityCm3 / row.Sky.Quiet.Model.DensityCm3(row.Trial.True.HeightKm));
        return $"  sized {Share(rows, IsSized)}, "
            + $"on both flanks of a trace {Share(rows.Where(row => row.Sky.HasBothFlanks()), IsSized)}; "
            + $"wrong sign {Share(sized, row => First(row, 0).Size.Value * First(row, 0).Truth < 0)}, "
            + $"wrong {Share(sized, IsWrong)}; "
            + $"median errors {Median(sized, row => row.Trial.DensityError):P1}, "
            + $"{Median(sized, row => row.Trial.HeightErrorKm):F1} km, {Median(sized, row => row.Trial.WidthError):P1}\n"
            + $"  density, height and width hold {Holds(sized)}; by day {Holds(sized.Where(row => row.Sky.IsDay))}; "
            + $"by night {Holds(sized.Where(row => !row.Sky.IsDay))}; "
            + $"under 200 km {Holds(sized.Where(row => row.Trial.True.HeightKm < 200))}; "
            + $"the share {Share(sized, HoldsShare)}";
    }

    private static string Quiet(Row[] rows)
    {
        static (double HeightKm, double DensityCm3) Peak(Row row) =>
            DensityGrid.Of(row.Sky.Truth).Peaks.MaxBy(peak => peak.DensityCm3);
        static string Holds(Row[] among, Func<Comparison, Estimate?> of, Func<Row, double> truth) =>
            Share(among.Where(row => of(row.Trial.Result) is not null), row => Trial.Covers(of(row.Trial.Result), truth(row)));
        double Band(bool isSeen) => (
            from row in rows
            from level in row.Trial.Result.Profile
            where level.IsSeen == isSeen
            let truth = row.Sky.Truth.DensityCm3(level.HeightKm)
            select truth >= level.LowCm3 && truth <= level.HighCm3 ? 1.0 : 0).DefaultIfEmpty(double.NaN).Average();
        return $"  false alarms {Share(rows, row => row.Trial.Result.Status == SkyStatus.Disturbed)}, "
            + $"undetermined {Share(rows, row => row.Trial.Result.Status == SkyStatus.Undetermined)}; "
            + $"foF2 holds {Holds(rows, result => result.FoF2Mhz, row => Plasma.FrequencyMhz(Peak(row).DensityCm3))}, "
            + $"hmF2 {Holds(rows, result => result.HmF2Km, row => Peak(row).HeightKm)}, "
            + $"the band at {Band(isSeen: true):P1} of the heights seen and {Band(isSeen: false):P1} of the others";
    }

    /// <summary>A wave has no true Gaussian, so any size of it counts as wrong.</summary>
    private static string Others(Row[] rows) =>
        $"  sized {Share(rows, IsSized)}, quiet {Share(rows, row => row.Trial.Result.Status == SkyStatus.Quiet)}; "
        + "a size or bound excludes the truth in "
        + Share(rows, row => IsSized(row) && (row.Sky.Truth.Disturbances is not [var blob] || IsWrong(row)
            || (row.Trial.Result.Disturbances[0].HorizontalHalfWidthKm is { } across
                && !Trial.Covers(across, blob.HorizontalHalfWidthKm ?? 0))));
}
