using System.Collections.Concurrent;
using IonoHil.Benchmarks;
using IonoHil.Reports.Files;
using IonoHil.Station.Archives;
using IonoHil.Station.Campaigns;

namespace IonoHil.Tests.Station;

/// <summary>Runs campaigns into one archive, on a clock that the test can set, and keeps their log.</summary>
internal sealed class TestCampaign : IDisposable
{
    public const string EveryMinute = CampaignStations.Tiny + "schedule.period_s = 60\n";

    public TestCampaign() => Audit = new(Folder);

    public static DateTimeOffset Start { get; } = new(2027, 2, 28, 23, 58, 0, TimeSpan.Zero);

    public Scratch Scratch { get; } = new();

    public string Folder => Scratch["archive"];

    public ArchiveAudit Audit { get; }

    public ScriptedClock Clock { get; set; } = new(Start);

    public ConcurrentQueue<LogEntry> Log { get; } = [];

    public ArchiveIndex Index => new(Archive.Open(Folder).IndexPath);

    public IReadOnlyList<SoundingRow> Rows => Index.Between(DateTimeOffset.UnixEpoch, DateTimeOffset.MaxValue);

    /// <summary>Each stored sounding's slot, in minutes from the start.</summary>
    public double[] Minutes => [.. Rows.Select(row => (row.Id.Slot - Start).TotalMinutes)];

    public static async Task Until(Func<bool> condition)
    {
        using CancellationTokenSource limit = new(TimeSpan.FromMinutes(2));
        while (!condition())
        {
            await Task.Delay(10, limit.Token);
        }
    }

    public Campaign Open(string station, CampaignOptions options) => new(
        SoundingSettings.Load(Scratch.Write("station.toml", station)),
        Folder,
        options with { Clock = Clock, Show = Log.Enqueue });

    public Task RunAsync(string station, int count) => RunAsync(station, new CampaignOptions { Count = count });

    public async Task RunAsync(string station, CampaignOptions options)
    {
        using CancellationTokenSource limit = new(TimeSpan.FromMinutes(3));
        using (Campaign campaign = Open(station, options))
        {
            await campaign.RunAsync(limit.Token);
        }

        Assert.False(limit.IsCancellationRequested, "The campaign did not end.");
    }

    public LogEntry[] Logged(string name) => [.. Log.Where(entry => entry.Event == name)];

    public string PathOf(SoundingRow row, string name) => Path.Combine(Folder, row.Id.Folder, name);

    public ReportSummary Report(SoundingRow row) => ReportSummary.Read(PathOf(row, "report.json"));

    public void Dispose() => Scratch.Dispose();
}

/// <summary>A clock that never waits, and does things on the sweeping thread at set moments.</summary>
internal sealed class ScriptedClock(DateTimeOffset start) : FastClock(start, double.PositiveInfinity, () => false)
{
    private readonly PriorityQueue<Action, double> script = new();

    public void At(double elapsedS, Action action) => script.Enqueue(action, elapsedS);

    public override void Received(TimeSpan span, CancellationToken cancellation)
    {
        base.Received(span, cancellation);
        while (script.TryPeek(out _, out double dueS) && Time.GetElapsedTime(0).TotalSeconds >= dueS)
        {
            script.Dequeue()();
        }
    }
}
