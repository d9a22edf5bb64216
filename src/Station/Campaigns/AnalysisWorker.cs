using IonoHil.Compare;
using IonoHil.Reports;
using IonoHil.Reports.Files;
using IonoHil.Station.Alerts;
using IonoHil.Station.Archives;
using static System.FormattableString;

namespace IonoHil.Station.Campaigns;

/// <summary>Works off the queue, oldest first, and keeps the index and the retention.</summary>
internal sealed class AnalysisWorker(Campaign campaign) : IDisposable
{
    /// <summary>More sweeps than this in the queue mean that the analysis does not keep up.</summary>
    private const int LongestQueue = 10;

    /// <summary>A sounding that has not been corrected for this long is taken to be done with.</summary>
    private static readonly TimeSpan ReviewPause = TimeSpan.FromMinutes(1);

    private static readonly TimeSpan IdleCheck = TimeSpan.FromSeconds(10);

    private readonly SoundingAnalysis analysis = new(campaign.Writer.Archive, campaign.Writer.Index)
    {
        Heard = new ReceiverWatch(campaign).Judge,
    };

    private readonly Retention retention = new(campaign);
    private readonly AutoResetEvent wake = new(false);
    private readonly Backoff backoff = new();
    private volatile bool finishing;
    private int holds = campaign.Writer.Holds;

    /// <summary>Told that the queue has grown.</summary>
    public void Wake()
    {
        CountQueue(1);
        wake.Set();
    }

    /// <summary>Makes <see cref="Run"/> return once the queue is empty.</summary>
    public void Finish()
    {
        finishing = true;
        wake.Set();
    }

    public void Run(CancellationToken cancellation)
    {
        bool rebuild = false;
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            bool last = finishing;
            try
            {
                if (rebuild)
                {
                    Rebuild(cancellation);
                    rebuild = false;
                }

                bool busy = Step(cancellation);
                backoff.Reset();
                campaign.State.SetProblem(Part.Index, null);
                if (!busy && last)
                {
                    return;
                }

                WaitHandle.WaitAny([wake, cancellation.WaitHandle], busy ? TimeSpan.Zero : IdleCheck);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                TimeSpan wait = backoff.Next();
                if (last && wait > TimeSpan.FromSeconds(1))
                {
                    throw;
                }

                rebuild |= failure is IndexLostException;
                Complain(failure);
                cancellation.WaitHandle.WaitOne(wait);
            }
        }
    }

    public void Dispose() => wake.Dispose();

    private static string Describe(SoundingRow row)
    {
        IEnumerable<string> parts = row.Disturbances
            .Select(size => Invariant($"{size.DensityCm3.Value:+0;-0} cm^-3 at {size.HeightKm.Value:0.0} km"))
            .Prepend(row.FoF2Mhz?.Value is null ? "" : $"foF2 {EstimateText.Of(row.FoF2Mhz, 2).Value} MHz")
            .Prepend(row.Status.Replace('_', ' '));
        return $"{row.Id}: {row.Error ?? string.Join(", ", parts.Where(part => part.Length > 0))}";
    }

    /// <summary>Returns whether there may be more to do.</summary>
    private bool Step(CancellationToken cancellation)
    {
        campaign.Writer.KeepHold();
        campaign.Writer.Reconcile();
        bool deleted = retention.DeleteExpired();
        if (campaign.Writer.Queue() is not [var queued, ..])
        {
            // What waited in an archive that was moved has gone with it.
            CountQueue(holds == campaign.Writer.Holds ? 0 : -campaign.State.Now.Queued);
            holds = campaign.Writer.Holds;
            new Reprocessing(campaign.Writer, null, null).ApplyCorrections(DateTime.UtcNow - ReviewPause, cancellation)
                .ForEach(error => campaign.Log.Write(Severity.Warning, "correction_failed", error));
            return deleted;
        }

        analysis.Complete(queued, cancellation);
        SoundingRow row;
        try
        {
            row = campaign.Writer.Commit(queued);
        }
        finally
        {
            // It is stored once it has moved, even if the index has yet to hear of it.
            if (!Directory.Exists(queued.Folder))
            {
                campaign.State.Update(old => old with { Stored = old.Stored + 1 });
                CountQueue(-1);
            }
        }

        campaign.State.Update(old => old with { Latest = row.Id });
        campaign.State.SetProblem(Part.Analysis, row.Error is null ? null : $"The last sounding has no result. {row.Error}");
        Severity level = row.Error is null ? Severity.Info : Severity.Error;
        campaign.Log.Write(level, "sounding", Describe(row), ("id", row.Id), ("status", row.Status));
        Announce(row);
        return true;
    }

    private void CountQueue(int more)
    {
        campaign.State.Update(old => old with { Queued = Math.Max(0, old.Queued + more) });

        // It is cleared only when all is caught up, or a queue that hovers at the limit would send alert after alert.
        if (campaign.State.Now.Queued is (0 or > LongestQueue) and var count)
        {
            campaign.State.SetProblem(Part.Queue, count == 0 ? null : "The analysis is falling behind the sweeps.");
        }
    }

    /// <summary>An event is new with its second sounding.</summary>
    private void Announce(SoundingRow row)
    {
        if (row.Status == SkyStatus.Disturbed.Name()
            && campaign.Writer.Index.Events(row.Id.Slot, row.Id.Slot.AddSeconds(1)).Any(one => one.Detections == 2))
        {
            string message = $"A new event. {Describe(row)}";
            campaign.Log.Write(Severity.Info, "event", message, ("id", row.Id));
            campaign.Alerts.Send(AlertKind.Event, message);
        }
    }

    private void Rebuild(CancellationToken cancellation)
    {
        int count = campaign.Writer.Reindex(null, cancellation);
        campaign.Log.Write(Severity.Info, "index_rebuilt", Invariant($"Rebuilt the index: {count} soundings."), ("count", count));
    }

    private void Complain(Exception failure)
    {
        var (name, problem) = failure is IndexLostException
            ? ("index_lost", $"{failure.Message} It is being rebuilt from the files.")
            : ("write_failed", $"Results cannot be stored, and their recordings wait: {failure.Message}");
        if (campaign.State.SetProblem(Part.Index, problem))
        {
            campaign.Log.Write(failure is IndexLostException ? Severity.Warning : Severity.Error, name, problem);
        }
    }
}
