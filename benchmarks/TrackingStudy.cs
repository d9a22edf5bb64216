using System.Diagnostics;
using System.Globalization;
using IonoHil.Benchmarks.Studies;
using IonoHil.Compare;
using IonoHil.Compare.Inference;
using IonoHil.Compare.Models.Moving;
using IonoHil.Core.Numerics;
using IonoHil.Reports.Moving;
using Row = (IonoHil.Benchmarks.Studies.MovingHour Hour, IonoHil.Compare.TrackedSequence Result, double Seconds);

namespace IonoHil.Benchmarks;

internal sealed class TrackingStudy : IBenchmarkCommand
{
    public string Name => "tracking";

    public string Description =>
        "DATA_FOLDER wave|front|blob|quiet[,...] HOURS FIRST_SEED [-v]: `track` on hours of moving skies.";

    public Task RunAsync(string[] args)
    {
        QuietSkies skies = new(args[0]);
        IEnumerable<int> seeds =
            Enumerable.Range(int.Parse(args[3], CultureInfo.InvariantCulture), int.Parse(args[2], CultureInfo.InvariantCulture));
        foreach (string name in args[1].Split(','))
        {
            MoverKind? kind = Enum.TryParse(name, ignoreCase: true, out MoverKind known) ? known : null;
            Row[] rows = Concurrent.Each(seeds, seed =>
            {
                MovingHour hour = MovingHour.Draw(seed, kind, skies);
                long start = Stopwatch.GetTimestamp();
                return (hour with { Soundings = [] }, hour.Track(), Stopwatch.GetElapsedTime(start).TotalSeconds);
            });
            bool IsRight(Row row) => (row.Result.Events is [var first, ..] ? first.Kind : (MoverKind?)null) == kind;
            Console.WriteLine(
                $"{name}: right {rows.Count(IsRight)} of {rows.Length}, "
                + $"with further events {rows.Count(row => row.Result.Events.Count > 1)}; "
                + string.Join(", ", rows.CountBy(row => row.Result.Reasons[0]).Select(pair => $"{pair.Key} {pair.Value}"))
                + $"; a median of {Robust.Median(rows.Select(row => row.Seconds)):F1} s, "
                + $"at most {rows.Max(row => row.Seconds):F0} s");
            foreach (string key in rows[0].Hour.Truth.Keys)
            {
                Console.WriteLine(Describe(key, Array.FindAll(rows, IsRight)));
            }

            foreach (var (hour, result, _) in rows.Where(row =>
                args.Contains("-v") && (!IsRight(row) || row.Result.Events.Count > 1)))
            {
                Console.WriteLine($"  {hour.Seed} {hour.Source}: {TrackingText.Statement(result)}");
            }
        }

        return Task.CompletedTask;
    }

    /// <summary>A size that is withheld counts as far off in the median.</summary>
    private static string Describe(string key, Row[] rows)
    {
        var scores = rows.Select(row => row.Hour.Score(row.Result.Events[0], key)).ToArray();
        double error = Robust.Median(scores.Select(score => score.Error ?? double.MaxValue));
        double[] narrowings =
            [.. rows.Select(row => row.Result.Events[0].Narrowing?.GetValueOrDefault(key, double.NaN) ?? double.NaN)];
        return $"  {key,-26} median error {(key == "azimuth_deg" ? $"{error:F1}°" : $"{error:P1}")}, "
            + $"given in {scores.Count(score => score.Error is not null)}, "
            + $"holds in {scores.Count(score => score.Holds == true)} of {scores.Count(score => score.Holds is not null)}; "
            + $"amplitudes narrow it by a median of {Robust.Median(narrowings):P0}, "
            + $"and by over {Robust.Quantile(narrowings, 0.9):P0} in a tenth";
    }
}
