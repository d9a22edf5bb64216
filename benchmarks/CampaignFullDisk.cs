using System.Text.Json;
using static System.FormattableString;

namespace IonoHil.Benchmarks;

internal sealed class CampaignFullDisk : IBenchmarkCommand
{
    private const int Rounds = 10;
    private const long LargestBytes = 1_000_000_000;

    public string Name => "campaign-disk";

    public string Description => "Fills a small file system under a running campaign, again and again: FOLDER";

    public async Task RunAsync(string[] args)
    {
        if (args is not [var small] || new DriveInfo(small).TotalSize > LargestBytes)
        {
            throw new ArgumentException("Give a folder on a file system of under 1 GB that nothing else uses, such as a tmpfs.");
        }

        string scratch = Directory.CreateDirectory(Path.Combine(small, Path.GetRandomFileName())).FullName;
        string station = Path.Combine(scratch, "station.toml"), folder = Path.Combine(scratch, "archive");
        string ballast = Path.Combine(scratch, "ballast");
        await File.WriteAllTextAsync(station, CampaignStations.Tiny + "schedule.period_s = 2\narchive.min_free_mb = 0");
        static int Stored(JsonElement status) => status.GetProperty("stored").GetInt32();
        Random random = new(1);
        ArchiveAudit audit = new(folder);
        List<string> faults = [];
        int refusals = 0;
        for (int round = 0; round < Rounds; round++)
        {
            // The disk fills under a running campaign in one round, and is full before the start in the next.
            using ServingProcess campaign = new("campaign", station, "--out", folder);
            if (round % 2 == 0)
            {
                await campaign.UntilAsync(status => Stored(status) > 1);
                await Task.Delay(random.Next(100));
                Fill(ballast);
            }

            int before = Stored(await campaign.UntilAsync(status => !status.GetProperty("healthy").GetBoolean()));
            await Task.Delay(500);
            File.Delete(ballast);
            await campaign.UntilAsync(status => Stored(status) > before + 2 && status.GetProperty("healthy").GetBoolean());
            faults.AddRange(await campaign.TerminateAsync() == 0 ? [] : [campaign.Text]);
            faults.AddRange([.. audit.Faults(), .. audit.Unmatched()]);
            refusals += campaign.Text.Split('\n').Count(line => line.Contains("be stored", StringComparison.Ordinal));
            if (round % 2 == 0)
            {
                Fill(ballast);
            }
        }

        Console.WriteLine(Invariant($"The disk was full {Rounds} times, and {refusals} writes failed on it."));
        Console.WriteLine(Invariant($"{audit.Stored.Length} soundings stored; faults: {faults.Count}"));
        Console.WriteLine(string.Join('\n', faults));
        Directory.Delete(scratch, recursive: true);
    }

    private static void Fill(string path)
    {
        using FileStream file = new(path, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0);
        byte[] block = new byte[1 << 20];
        try
        {
            while (true)
            {
                file.Write(block);
            }
        }
        catch (IOException)
        {
            // Full.
        }
    }
}
