using IonoHil.Station.Archives;
using static System.FormattableString;

namespace IonoHil.Station.Campaigns;

/// <summary>Deletes old samples, if the station file asks for that.</summary>
internal sealed class Retention(Campaign campaign)
{
    /// <summary>A long arrear is worked off in portions, so that new results need not wait for it.</summary>
    private const int AtOnce = 200;

    /// <summary>Returns whether there may be more to delete. A file that will not go is reported, and holds up nothing.</summary>
    public bool DeleteExpired()
    {
        if (campaign.Storage.Retention is not { } retention)
        {
            return false;
        }

        // A retention's worth of the newest is spared whatever the date, or a clock that leapt ahead would expire them all.
        long spared = (long)Math.Ceiling(retention / campaign.Schedule.Period);
        DateTimeOffset limit = campaign.Clock.Time.GetUtcNow() - retention;
        List<SoundingId> deleted = [];
        string? problem = null;
        foreach (SoundingId id in campaign.Writer.Index.RecordingsBefore(limit, spared, AtOnce))
        {
            try
            {
                campaign.Writer.DeleteRecording(id);
                deleted.Add(id);
            }
            catch (Exception failure) when (failure is (IOException and not IndexLostException) or UnauthorizedAccessException)
            {
                problem ??= $"An old recording cannot be deleted: {failure.Message}";
            }
        }

        if (campaign.State.SetProblem(Part.Retention, problem) && problem is not null)
        {
            campaign.Log.Write(Severity.Error, "write_failed", problem);
        }

        if (deleted.Count > 0)
        {
            string which = deleted.Count == 1 ? "the recording of" : Invariant($"{deleted.Count} recordings up to");
            campaign.Log.Write(Severity.Info, "recordings_deleted", $"Deleted {which} {deleted[^1]}.", ("count", deleted.Count));
        }

        return deleted.Count == AtOnce;
    }
}
