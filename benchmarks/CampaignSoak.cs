using System.Globalization;
using System.Text.Json;
using IonoHil.Station.Archives;
using IonoHil.Station.Tracking;
using static System.FormattableString;

namespace IonoHil.Benchmarks;

internal sealed class CampaignSoak : IBenchmarkCommand
{
    private const int WarmUpSoundings = 50, Stretches = 5;

    public string Name => "campaign-soak";

    public string Description => "Memory, handles and events over a long campaign that a page watches: [SOUNDINGS]";

    public async Task RunAsync(string[] args)
    {
        int count = args is [var given] ? int.Parse(given, CultureInfo.InvariantCulture) : 1000;
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("ionohil-soak-");
        string station = Path.Combine(scratch.FullName, "station.toml"), folder = Path.Combine(scratch.FullName, "archive");
        await File.WriteAllTextAsync(station, CampaignStations.Short + """
            schedule = { period_s = 150, calibrate_every_s = 7200 }
            archive.keep_recordings_days = 0.1
            emulator.passage = { repeat_s = 15000, vertical_speed_m_s = -20 }
            """);
        List<Sample> samples = [];
        using (ServingProcess campaign = new("campaign", station, "--out", folder, "--count", Invariant($"{count}")))
        {
            try
            {
                while (true)
                {
                    samples.Add(await WatchAsync(campaign));
                    await Task.Delay(1000);
                }
            }
            catch (Exception failure) when (failure is HttpRequestException or InvalidOperationException)
            {
                await campaign.Process.WaitForExitAsync();
                Console.WriteLine(Invariant($"Exit code {campaign.Process.ExitCode}."));
            }
        }

        double width = (count + 1.0 - WarmUpSoundings) / Stretches;
        foreach (var stretch in samples.GroupBy(sample => Math.Max(-1, Math.Floor((sample.Stored - WarmUpSoundings) / width))))
        {
            double Median(Func<Sample, double> figure) => stretch.Select(figure).Order().ElementAt(stretch.Count() / 2);
            Console.WriteLine(Invariant($"Soundings {stretch.First().Stored,4} to {stretch.Last().Stored,4}: median ")
                + Invariant($"{Median(one => one.Mb):0} MB resident, {Median(one => one.Handles)} handles, ")
                + Invariant($"{Median(one => one.Threads)} threads; peak {stretch.Max(one => one.PeakMb):0} MB"));
        }

        ArchiveIndex index = new(Archive.Open(folder).IndexPath);
        var (from, to) = (DateTimeOffset.UnixEpoch, DateTimeOffset.MaxValue);
        Console.WriteLine(string.Join(", ", index.Between(from, to).CountBy(row => row.Status)));
        foreach (SkyEvent one in index.Events(from, to))
        {
            Console.WriteLine(Invariant($"{one.Id}: {one.Detections} soundings, {one.Peak?.DensityCm3.Value:0} cm^-3, ")
                + Invariant($"{one.VerticalSpeedMS?.Value} m/s ({one.VerticalSpeedMS?.Low} to {one.VerticalSpeedMS?.High})"));
        }

        scratch.Delete(recursive: true);
    }

    private static async Task<Sample> WatchAsync(ServingProcess campaign)
    {
        JsonElement status = await campaign.JsonAsync("api/status");
        await campaign.BytesAsync("api/sweep");
        await campaign.BytesAsync("api/timeline");
        if (status.GetProperty("latest").GetString() is { } id)
        {
            await campaign.BytesAsync($"api/soundings/{id}");
            await campaign.BytesAsync($"files/{id}/report.json");
        }

        var process = campaign.Process;
        process.Refresh();
        return new(
            status.GetProperty("stored").GetInt32(),
            process.WorkingSet64 / 1e6,
            process.PeakWorkingSet64 / 1e6,
            process.HandleCount,
            process.Threads.Count);
    }

    private sealed record Sample(int Stored, double Mb, double PeakMb, int Handles, int Threads);
}
