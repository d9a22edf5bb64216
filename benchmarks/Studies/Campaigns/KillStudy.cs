namespace IonoHil.Benchmarks;

/// <summary>Kills a campaign again and again at random moments, and audits its archive each time.</summary>
/// <param name="Stored">Soundings in the archive at the end.</param>
/// <param name="LeftQueued">Kills that left a finished sweep without its results.</param>
/// <param name="LeftUnindexed">Kills in the middle of storing a sounding.</param>
/// <param name="Faults">Whatever was lost, changed, incomplete or not indexed.</param>
internal sealed record KillStudy(int Stored, int LeftQueued, int LeftUnindexed, IReadOnlyList<string> Faults)
{
    private const int StartUpMs = 700, WorkingMs = 400;

    /// <summary>One kill in five comes during start-up. Before one start in ten, the index is deleted or overwritten.</summary>
    public static async Task<KillStudy> RunAsync(string scratch, int kills, int seed)
    {
        string station = Path.Combine(scratch, "station.toml"), folder = Path.Combine(scratch, "archive");
        string index = Path.Combine(folder, "index.sqlite"), changed = Path.Combine(folder, ".work", "changed");
        await File.WriteAllTextAsync(station, CampaignStations.Tiny + "schedule.period_s = 60");
        Random random = new(seed);
        ArchiveAudit audit = new(folder);
        List<string> faults = [];
        int queued = 0, unindexed = 0;
        for (int kill = 0; kill < kills; kill++)
        {
            using (ServingProcess campaign = new("campaign", station, "--out", folder, "--count", "1000000"))
            {
                if (kill % 5 != 4)
                {
                    await campaign.UntilAsync(status => status.GetProperty("stored").GetInt32() > 0);
                }

                await Task.Delay(random.Next(kill % 5 == 4 ? StartUpMs : WorkingMs));
                faults.AddRange(campaign.Process.HasExited ? [$"it ended by itself: {campaign.Text}"] : []);
            }

            faults.AddRange(audit.Faults());
            queued += Math.Sign(audit.Queued.Length);
            unindexed += Directory.Exists(changed) ? Math.Sign(Directory.GetFiles(changed).Length) : 0;
            if (kill % 20 == 1)
            {
                File.Delete(index);
            }
            else if (kill % 20 == 11)
            {
                await File.WriteAllTextAsync(index, new string('x', 10_000));
            }
        }

        using ServingProcess last = new("campaign", station, "--out", folder, "--count", "1");
        await last.Process.WaitForExitAsync();
        faults.AddRange(last.Process.ExitCode == 0 ? [] : [last.Text]);
        faults.AddRange([.. audit.Faults(), .. audit.Queued, .. audit.Unmatched()]);
        return new(audit.Stored.Length, queued, unindexed, faults);
    }
}
