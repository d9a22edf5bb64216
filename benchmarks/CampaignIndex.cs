using System.Diagnostics;
using System.Globalization;
using IonoHil.Station.Archives;
using static System.FormattableString;

namespace IonoHil.Benchmarks;

internal sealed class CampaignIndex : IBenchmarkCommand
{
    private const int MinutesPerDay = 1440, Starts = 5, Days = 250;

    public string Name => "campaign-index";

    public string Description => "Start-up and a day's timeline on an index of made-up soundings: [SOUNDINGS]";

    public async Task RunAsync(string[] args)
    {
        int count = args is [var given] ? int.Parse(given, CultureInfo.InvariantCulture) : 500_000;
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("ionohil-index-");
        string station = Path.Combine(scratch.FullName, "station.toml"), folder = Path.Combine(scratch.FullName, "archive");
        await File.WriteAllTextAsync(station, CampaignStations.Tiny + "schedule.period_s = 60");
        using (ArchiveWriter writer = ArchiveWriter.Create(folder))
        {
            // Start-up lists the days, and the soundings of the last one. No other folder is looked at.
            writer.Index.Rebuild(SyntheticIndex.Rows(count), Path.Combine(folder, "new"));
            foreach (int minute in Enumerable.Range(0, count).Where(i => i % MinutesPerDay == 0 || i > count - MinutesPerDay))
            {
                Directory.CreateDirectory(writer.Archive.PathOf(SoundingId.Of(SyntheticIndex.Start.AddMinutes(minute))));
            }

            Console.WriteLine(Invariant($"{count} soundings: {new FileInfo(writer.Archive.IndexPath).Length / 1e6:0} MB"));
        }

        foreach (string[] command in (string[][])[["archive", "serve", folder], ["campaign", station, "--out", folder]])
        {
            List<double> startsMs = [], daysMs = [];
            Random random = new(1);
            for (int start = 0; start < Starts; start++)
            {
                Stopwatch watch = Stopwatch.StartNew();
                using ServingProcess server = new(command);
                await server.BytesAsync("api/timeline");
                startsMs.Add(watch.Elapsed.TotalMilliseconds);
                for (int asked = 0; asked < Days / Starts; asked++)
                {
                    DateTimeOffset day = SyntheticIndex.Start.AddDays(random.Next(count / MinutesPerDay));
                    watch.Restart();
                    await server.BytesAsync(Invariant($"api/timeline?day={day:yyyy-MM-dd}"));
                    daysMs.Add(watch.Elapsed.TotalMilliseconds);
                }
            }

            Console.WriteLine($"{command[0]}: launch to first timeline {Spread(startsMs)}; a day's timeline {Spread(daysMs)}");
        }

        scratch.Delete(recursive: true);
    }

    private static string Spread(List<double> ms)
    {
        ms.Sort();
        return Invariant($"{ms[ms.Count / 2]:0} ms (95% within {ms[(int)(0.95 * ms.Count)]:0}, worst {ms[^1]:0})");
    }
}
