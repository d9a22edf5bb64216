using System.Collections.Immutable;
using System.Diagnostics;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Core.Recordings;
using IonoHil.Station.Archives;
using IonoHil.Station.Sounder;

namespace IonoHil.Station.Campaigns;

internal enum Activity
{
    Starting,
    Waiting,
    Sweeping,
    Calibrating,
    Reconnecting,
    DiskFull,
    Stopping,

    /// <summary>No campaign is running in this process.</summary>
    Archive,
}

/// <summary>The parts of a campaign that can each have a problem.</summary>
internal enum Part
{
    Transmitter,
    Devices,
    Receiver,
    Sweeps,
    Disk,
    Clock,
    Calibration,
    Analysis,
    Queue,
    Index,
    Retention,
    Tracking,
}

/// <summary>A campaign at one moment. The counts are since it was started.</summary>
internal sealed record CampaignSnapshot
{
    public Activity Activity { get; init; }

    public ImmutableSortedDictionary<Part, string> Problems { get; init; } = ImmutableSortedDictionary<Part, string>.Empty;

    public DateTimeOffset? NextSlot { get; init; }

    /// <summary>The sweep under way, as far as it has come.</summary>
    public Recording? Sweep { get; init; }

    /// <summary>With the calibration in use.</summary>
    public required SoundingSettings Settings { get; init; }

    /// <summary>The sounding stored last, which after a step of the clock need not be the latest by its date.</summary>
    public SoundingId? Latest { get; init; }

    public long Stored { get; init; }

    public long Skipped { get; init; }

    /// <summary>Sweeps that wait for their results.</summary>
    public int Queued { get; init; }

    public long FailedAlerts { get; init; }
}

/// <summary>What the threads of a campaign tell each other and the page. Reading it never makes anyone wait.</summary>
internal sealed class CampaignState(SoundingSettings settings)
{
    private CampaignSnapshot now = new() { Settings = settings };

    private long lastSignOfLife = Stopwatch.GetTimestamp();

    /// <summary>Raised on the thread that set or cleared a problem, so a handler must not wait.</summary>
    public event Action? ProblemsChanged;

    /// <summary>The real time since the sweeping thread last called <see cref="Pulse"/>.</summary>
    public TimeSpan Silence => Stopwatch.GetElapsedTime(Volatile.Read(ref lastSignOfLife));

    public CampaignSnapshot Now => Volatile.Read(ref now);

    public void Update(Func<CampaignSnapshot, CampaignSnapshot> change) => ImmutableInterlocked.Update(ref now, change);

    /// <summary>An update from the sweeping thread, which thereby shows that it lives.</summary>
    public void Pulse(Func<CampaignSnapshot, CampaignSnapshot> change)
    {
        Volatile.Write(ref lastSignOfLife, Stopwatch.GetTimestamp());
        Update(change);
    }

    /// <summary>Sets a part's problem, or clears it with null. Returns whether that is news.</summary>
    public bool SetProblem(Part part, string? problem)
    {
        bool isNews = ImmutableInterlocked.Update(ref now, state => state.Problems.GetValueOrDefault(part) == problem ? state
            : state with { Problems = problem is null ? state.Problems.Remove(part) : state.Problems.SetItem(part, problem) });
        (isNews ? ProblemsChanged : null)?.Invoke();
        return isNews;
    }
}
