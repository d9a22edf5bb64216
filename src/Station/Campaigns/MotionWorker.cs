using IonoHil.Compare;
using IonoHil.Compare.Models.Moving;
using IonoHil.Compare.Outcome;
using IonoHil.Core;
using IonoHil.Reports.Moving;
using IonoHil.Station.Alerts;
using IonoHil.Station.Archives;

namespace IonoHil.Station.Campaigns;

/// <summary>
/// Tracks the newest window of soundings again and again, on one core, so that sweeps and their results never wait.
/// </summary>
internal sealed class MotionWorker(Campaign campaign) : IDisposable
{
    /// <summary>
    /// A window is fitted once this share of it is filled, and again whenever it has moved on by the second share.
    /// </summary>
    private const double FilledShare = 0.7, MovedShare = 0.15;

    private static readonly TimeSpan Glance = TimeSpan.FromSeconds(1);

    private readonly ManualResetEvent finishing = new(false);
    private readonly TravellingStore store = new(campaign.Writer.Archive);
    private Dictionary<SoundingId, Frame?> frames = [];
    private SoundingId? tracked;

    /// <summary>Makes <see cref="Run"/> return once the last sounding has been tracked.</summary>
    public void Finish() => finishing.Set();

    public void Run(CancellationToken cancellation)
    {
        TimeSpan length = TimeWindows.Length(campaign.Schedule.Period.TotalSeconds);
        for (bool isLast = false; !isLast;)
        {
            isLast = WaitHandle.WaitAny([finishing, cancellation.WaitHandle], Glance) != WaitHandle.WaitTimeout;
            cancellation.ThrowIfCancellationRequested();
            if (campaign.State.Now.Latest is { } latest && latest != tracked
                && (isLast || !((latest.Slot - tracked?.Slot)?.Duration() < MovedShare * length)))
            {
                Attempt(latest, length, cancellation);
            }
        }
    }

    public void Dispose() => finishing.Dispose();

    private static Frame? Load(StoredSounding? stored)
    {
        try
        {
            return stored is null ? null : ArchiveFrames.Of(stored);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>No failure here may end a campaign: the soundings are stored, and `track` can be run on them later.</summary>
    private void Attempt(SoundingId latest, TimeSpan length, CancellationToken cancellation)
    {
        string? problem = null;
        try
        {
            Track(latest, length, cancellation);
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            (tracked, problem) = (latest, $"Travelling disturbances cannot be tracked: {failure.GetBaseException().Message}");
        }

        if (campaign.State.SetProblem(Part.Tracking, problem) && problem is not null)
        {
            campaign.Log.Write(Severity.Warning, "tracking_failed", problem);
        }
    }

    private void Track(SoundingId latest, TimeSpan length, CancellationToken cancellation)
    {
        IReadOnlyList<SoundingRow> rows = campaign.Writer.Index.Between(latest.Slot - length, latest.Slot.AddSeconds(1));
        if (rows.Count < Tracker.FewestSoundings || latest.Slot - rows[0].Id.Slot < FilledShare * length)
        {
            return;
        }

        tracked = latest;
        frames = rows.ToDictionary(row => row.Id, row =>
            frames.TryGetValue(row.Id, out Frame? known) ? known : Load(campaign.Writer.Archive.Find(row.Id)));
        TrackedSequence result = new Tracker(null, cancellation).RunOnOneCore(rows.Select(row => frames[row.Id]).OfType<Frame>());
        foreach (TravellingEvent one in store.Add(result, latest.Slot))
        {
            string message = $"The sky is disturbed by {TrackingText.Brief(one)}.";
            campaign.Log.Write(Severity.Info, "travelling", message, ("kind", one.Kind.Name()));
            campaign.Alerts.Send(AlertKind.Event, message);
        }
    }
}
