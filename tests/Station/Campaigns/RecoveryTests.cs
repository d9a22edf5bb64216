using IonoHil.Benchmarks;
using IonoHil.Core;
using IonoHil.Emulator;
using IonoHil.Station.Campaigns;
using IonoHil.Station.Live;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;
using Microsoft.Data.Sqlite;
using static IonoHil.Tests.Station.TestCampaign;

namespace IonoHil.Tests.Station;

public sealed class RecoveryTests : IDisposable
{
    private readonly TestCampaign test = new();

    [SkippableFact]
    public async Task After_an_unplug_in_mid_sweep_it_reconnects_with_growing_waits()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "No pseudo-terminals.");
        string text = EveryMinute.Replace("5.6", "5.8");
        LooseCable cable = new(text, test.Clock, pulledAtS: 60.5);
        test.Clock.At(200, cable.PlugIn);

        await test.RunAsync(text, new CampaignOptions { Count = 2, OpenRig = cable.Open });

        Assert.Equal(
            [0, 1, 2, 4, 8, 16, 32, 60, 60], test.Logged("device_failed").Select(entry => (double)entry.Fields["retry_s"]));
        Assert.Equal([0, 5], test.Minutes);
        Assert.Empty(test.Audit.Faults());
        Assert.Equal(2, Directory.GetFiles(test.Folder, "*.sigmf-data", SearchOption.AllDirectories).Length);
        Assert.False(cable.IsTransmitting);
    }

    [Fact]
    public async Task At_the_floor_it_stops_recording_says_so_once_deletes_nothing_and_resumes()
    {
        long freeBytes = 600_000_000;
        using Campaign campaign =
            test.Open(EveryMinute + "schedule.end_utc = 2027-03-01T00:04:00Z", new() { FreeBytes = () => freeBytes });
        StationStatus stopped = null;
        test.Clock.At(90, () => freeBytes = 500_000_000);
        test.Clock.At(270, () =>
            (stopped, freeBytes) = (StationStatus.Of(campaign, campaign.Writer.Archive, campaign.Writer.Index), 600_000_000));
        await campaign.RunAsync(CancellationToken.None);
        await Until(() => test.Logged("stopped").Length > 0);

        Assert.Equal([0, 1, 5], test.Minutes);
        Assert.Empty(test.Audit.Faults());
        Assert.Equal((Activity.DiskFull, false, 3), (stopped.State, stopped.Healthy, stopped.Skipped));
        Assert.Contains("500 MB", Assert.Single(test.Logged("disk_full")).Message);
        Assert.Single(test.Logged("recording_resumed"));
        Assert.Empty(campaign.State.Now.Problems);
    }

    [Fact]
    public async Task A_sweep_that_cannot_be_written_costs_only_its_slot()
    {
        string obstacle = Path.Combine(test.Folder, ".work", "recording");
        test.Clock.At(30, () => File.WriteAllText(obstacle, ""));
        test.Clock.At(90, () => File.Delete(obstacle));
        await test.RunAsync(EveryMinute + "schedule.end_utc = 2027-03-01T00:01:00Z", new CampaignOptions());

        Assert.Equal([0, 2], test.Minutes);
        Assert.Single(test.Logged("write_failed"));
    }

    [Fact]
    public async Task A_retention_deletes_old_samples_and_nothing_else()
    {
        await test.RunAsync(EveryMinute + "archive.keep_recordings_days = 0.002", 6);

        Assert.Equal([false, false, false, true, true, true], test.Rows.Select(row => row.HasRecording));
        Assert.All(test.Rows, row => Assert.Equal(row.HasRecording, File.Exists(test.PathOf(row, "sweep.sigmf-data"))));
        Assert.All(test.Audit.Faults(), fault => Assert.Contains("sweep.sigmf-", fault));
        Assert.All(test.Rows, row => Assert.True(File.Exists(test.PathOf(row, "sweep.sigmf-meta"))));
    }

    [Fact]
    public async Task A_recording_that_cannot_be_deleted_holds_up_nothing()
    {
        await test.RunAsync(EveryMinute, 1);
        File.Delete(test.PathOf(test.Rows[0], "sweep.sigmf-data"));
        Directory.CreateDirectory(test.PathOf(test.Rows[0], "sweep.sigmf-data"));
        await test.RunAsync(EveryMinute + "archive.keep_recordings_days = 0.001", 3);

        Assert.Equal([true, false, true, true], test.Rows.Select(row => row.HasRecording));
        Assert.Contains("cannot be deleted", Assert.Single(test.Logged("write_failed")).Message);
    }

    [Fact]
    public async Task Sweeps_go_on_while_the_analysis_is_held_up()
    {
        using Campaign campaign = test.Open(EveryMinute, new() { Count = 5 });
        Task running;
        using (SqliteConnection intruder = new($"Data Source={campaign.Writer.Archive.IndexPath};Pooling=false"))
        {
            intruder.Open();
            using SqliteTransaction hold = intruder.BeginTransaction();
            running = campaign.RunAsync(CancellationToken.None);
            await Until(() => test.Audit.Queued.Length == 5);
            Assert.Empty(test.Audit.Stored);
        }

        await running;
        Assert.Equal([0, 1, 2, 3, 4], test.Minutes);
    }

    [Fact]
    public async Task An_index_deleted_under_a_running_campaign_comes_back()
    {
        test.Clock.At(90, () =>
        {
            Until(() => test.Logged("sounding").Length == 2).Wait();
            File.Delete(Path.Combine(test.Folder, "index.sqlite"));
        });
        await test.RunAsync(EveryMinute, 4);

        Assert.Equal([0, 1, 2, 3], test.Minutes);
        Assert.Single(test.Logged("index_rebuilt"));
    }

    [Fact]
    public async Task What_a_crash_left_at_each_step_is_finished_or_discarded()
    {
        await test.RunAsync(EveryMinute, 1);
        string index = Path.Combine(test.Folder, "index.sqlite"), work = Path.Combine(test.Folder, ".work");
        byte[] stale = File.ReadAllBytes(index);
        await test.RunAsync(EveryMinute, 3);
        string[] stored = test.Audit.Stored;
        string Queued(int i) => Path.Combine(work, "queue", Path.GetFileName(stored[i]));

        // One moved but not indexed, one half analysed, one with a damaged recording, and half a sweep.
        File.WriteAllBytes(index, stale);
        File.WriteAllText(Path.Combine(work, "changed", Path.GetFileName(stored[1])), "");
        Directory.Move(stored[2], Queued(2));
        File.Move(Path.Combine(Queued(2), "report.json"), Path.Combine(Queued(2), ".half.tmp"));
        Directory.Move(stored[3], Queued(3));
        File.WriteAllText(Path.Combine(Queued(3), "sweep.sigmf-meta"), "{");
        test.Scratch.Write("archive/.work/recording/sweep.sigmf-data", "half");
        await test.RunAsync(EveryMinute, 1);

        Assert.Equal([0, 1, 2, 3, 4], test.Minutes);
        Assert.Equal([false, false, false, true, false], test.Rows.Select(row => row.Status == "error"));
        Assert.StartsWith("sweep.sigmf-meta, line 1: not valid JSON", test.Rows[3].Error);
        Assert.True(File.Exists(Path.Combine(stored[3], "sweep.sigmf-data")));
        Assert.Empty(Directory.GetFiles(test.Folder, "*.tmp", SearchOption.AllDirectories));
        Assert.Equal(16_000, new FileInfo(test.PathOf(test.Rows[4], "sweep.sigmf-data")).Length, 200.0);
    }

    [Fact]
    public async Task Kills_at_random_moments_lose_nothing()
    {
        KillStudy study = await KillStudy.RunAsync(test.Scratch.Folder, kills: 2, seed: 7);
        Assert.Empty(study.Faults);
        Assert.InRange(study.Stored, 3, int.MaxValue);
    }

    public void Dispose() => test.Dispose();
}
