using IonoHil.Core.Recordings;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;
using static System.FormattableString;

namespace IonoHil.Station.Campaigns;

/// <summary>Keeps recording above the free-space floor, and says when it stops and resumes.</summary>
internal sealed class SpaceGuard(Campaign campaign)
{
    /// <summary>A sounding's results, its settings and its share of the index, generously.</summary>
    private const long OtherBytes = 1_000_000;

    public bool HasRoomFor(Rig rig)
    {
        var (format, floorMb) = (rig.Receiver.Format, campaign.Storage.MinFreeMb);
        double neededBytes = (rig.Request.Sweep.DurationS * format.SampleRateHz * format.ValuesPerFrame * sizeof(float))
            + OtherBytes;
        double freeMb = campaign.FreeBytes() / ArchiveTable.BytesPerMb;
        if (freeMb - (neededBytes / ArchiveTable.BytesPerMb) >= floorMb)
        {
            return true;
        }

        string problem = Invariant($"Recording has stopped: another sounding would leave under {floorMb:0.#} MB ")
            + "of free disk space. Free some, or change min_free_mb or keep_recordings_days in [archive].";
        if (campaign.State.SetProblem(Part.Disk, problem))
        {
            campaign.Log.Write(Severity.Error, "disk_full", problem, ("free_mb", Math.Round(freeMb)));
        }

        return false;
    }

    public void WriteFailed(Exception failure)
    {
        string problem = $"The sweep could not be stored: {failure.Message}";
        campaign.State.SetProblem(Part.Disk, problem);
        campaign.Log.Write(Severity.Error, "write_failed", problem);
    }

    public void WriteSucceeded()
    {
        if (campaign.State.SetProblem(Part.Disk, null))
        {
            campaign.Log.Write(Severity.Info, "recording_resumed", "Recording has resumed.");
        }
    }
}
