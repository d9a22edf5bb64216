using System.Text.Json;
using IonoHil.Cli;
using IonoHil.Core.Recordings;
using IonoHil.Formats.Recordings;
using IonoHil.Station.Archives;
using static System.FormattableString;

namespace IonoHil.Benchmarks;

internal sealed class CampaignLatency : IBenchmarkCommand
{
    private const int Soundings = 6;

    private static readonly string[] PageFiles = ["report.json", "analysis.json", "residuals.csv", "trace.csv", "raster.png"];

    public string Name => "campaign-page";

    public string Description => "In real time: from a sweep's end to its result, without and with a stalled browser";

    public async Task RunAsync(string[] args)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("ionohil-page-");
        string station = Path.Combine(scratch.FullName, "station.toml"), folder = Path.Combine(scratch.FullName, "archive");
        using StreamReader demo = new(typeof(CommandRunner).Assembly.GetManifestResourceStream("firmware-config/emulated.toml")!);
        string devices = (await demo.ReadToEndAsync()).Split("\n[schedule]")[0].Replace("paced = false", "paced = true");
        await File.WriteAllTextAsync(
            station, $"{devices}\n[schedule]\nperiod_s = 70\n[emulator.passage]\nstart_s = 140\nduration_s = 400");

        using (ServingProcess campaign = new("campaign", station, "--out", folder))
        using (StalledBrowser stalled = new())
        {
            string? shown = null;
            for (int seen = 0; seen < Soundings; await Task.Delay(1000))
            {
                // These are the page's requests, at the pace that it has for a real station.
                JsonElement status = await campaign.JsonAsync("api/status");
                _ = campaign.BytesAsync("api/sweep");
                if (status.GetProperty("latest").GetString() is { } id && id != shown)
                {
                    string line = await FetchAsync(campaign, folder, id);
                    Console.WriteLine(
                        $"{line}; {status.GetProperty("skipped")} skipped{(seen < Soundings / 2 ? "" : ", stalled")}");
                    shown = id;
                    if (++seen >= Soundings / 2)
                    {
                        stalled.Stall(await campaign.Page, $"files/{id}/sweep.sigmf-data", "api/sweep");
                    }
                }
            }

            campaign.Process.Refresh();
            Console.WriteLine(Invariant($"Peak memory {campaign.Process.PeakWorkingSet64 / 1e6:0} MB"));
        }

        scratch.Delete(recursive: true);
    }

    private static async Task<string> FetchAsync(ServingProcess campaign, string folder, string id)
    {
        JsonElement found = await campaign.JsonAsync($"api/soundings/{id}");
        await Task.WhenAll(PageFiles.Select(name => $"files/{id}/{name}").Append("api/timeline").Select(campaign.BytesAsync));
        DateTimeOffset now = TimeProvider.System.GetUtcNow();
        SoundingId sounding = SoundingId.Parse(id)!;
        RecordingInfo info = SigMfMeta.Read(Path.Combine(folder, sounding.Folder, StoredSounding.MetaFileName)).Info;
        return Invariant($"{found.GetProperty("sounding").GetProperty("status"),-10} began ")
            + Invariant($"{(info.Start!.Utc - sounding.Slot).TotalMilliseconds:0} ms into its slot, {info.Gaps.Count} gaps, ")
            + Invariant($"fetched {(now - info.Start.Utc).TotalSeconds - info.Sweep!.DurationS:0.0} s after its end");
    }
}
