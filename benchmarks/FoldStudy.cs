using System.Diagnostics;
using System.Globalization;
using IonoHil.Benchmarks.Studies;
using IonoHil.Compare;
using IonoHil.Compare.Models.Moving;
using IonoHil.Core;
using IonoHil.Scaling;

namespace IonoHil.Benchmarks;

internal sealed class FoldStudy : IBenchmarkCommand
{
    public string Name => "folds";

    public string Description =>
        "DATA_FOLDER SOUNDINGS FIRST_SEED: `compare` on single soundings that a known wave or front folds.";

    public Task RunAsync(string[] args)
    {
        QuietSkies skies = new(args[0]);
        var (count, first) = (int.Parse(args[1], CultureInfo.InvariantCulture), int.Parse(args[2], CultureInfo.InvariantCulture));
        var cases =
            from seed in Enumerable.Range(first, 100 * count)
            let kind = seed % 3 == 0 ? MoverKind.Front : MoverKind.Wave
            let hour = MovingHour.Draw(seed, kind, skies, [12, 15, 18], stepMhz: 0.025)
            let sounding = hour.Soundings.MaxBy(one => Extras(one, hour.Field))!
            where Extras(sounding, hour.Field) > 0
            select (kind, hour, sounding);
        foreach (var (kind, hour, sounding) in cases.Take(count))
        {
            long start = Stopwatch.GetTimestamp();
            Comparison result = Comparator.Compare(sounding, hour.Field);
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            IEnumerable<string> scores =
                from found in result.Travelling
                from key in hour.Truth.Keys
                where found.Sizes.GetValueOrDefault(key) is not null && (found.Kind == kind || key == "azimuth_deg")
                let score = hour.Score(found, key)
                select $"{key} off by {score.Error:G2}{(score.Holds == true ? "" : " (MISSED)")}";
            string verdict = result.Travelling is [var one] ? $"{one.Kind} of {one.Sizes["relative_amplitude"]}" : "no size";
            Console.WriteLine($"{hour.Seed} {kind} of {hour.Truth["relative_amplitude"]:P0}, "
                + $"{Extras(sounding, hour.Field)} extra echoes, {seconds:F1} s: {verdict}; {string.Join(", ", scores)}");
        }

        return Task.CompletedTask;
    }

    private static int Extras(Sounding sounding, GeomagneticField field) =>
        Scaler.Scale(sounding, field).Echoes.Count(echo => echo.Kind == EchoKind.Extra);
}
