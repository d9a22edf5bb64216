using IonoHil.Driver.Acquisition;
using IonoHil.Station.Archives;

namespace IonoHil.Station.Campaigns;

/// <summary>Keeps it known, across restarts, that the transmitter may still be on.</summary>
internal sealed class TransmitterWatch(Campaign campaign)
{
    private readonly Lock gate = new();
    private TransmitterNote? note = TransmitterNote.Find(campaign.Writer.Archive);

    /// <summary>On a full disk the note is only in memory, and a missing file then acknowledges nothing.</summary>
    private bool isUnwritten;

    private string Path => TransmitterNote.PathIn(campaign.Writer.Archive);

    public void Doubt(string? generator)
    {
        lock (gate)
        {
            (note, isUnwritten) = (note ?? new(campaign.Clock.Time.GetUtcNow(), generator), true);
            campaign.Log.Write(Severity.Error, "transmitter_unconfirmed", note.Problem());
            Refresh();
        }
    }

    /// <summary>Has a generator that is connected again say that it is off. Throws if it does not.</summary>
    public void Confirm(ISweepGenerator generator)
    {
        if (Volatile.Read(ref note) is { } open && (open.Generator ?? generator.Description) == generator.Description)
        {
            generator.Stop();
            lock (gate)
            {
                File.Delete(Path);
                Settle("transmitter_confirmed", "The transmitter is confirmed off.");
            }
        }
    }

    /// <summary>Stores a note that could not be stored before, and notices that the operator has taken one away.</summary>
    public void Refresh()
    {
        lock (gate)
        {
            if (note is null)
            {
                return;
            }

            if (!isUnwritten && !File.Exists(Path) && campaign.Writer.IsHeld)
            {
                Settle("transmitter_acknowledged", "The operator has checked the transmitter.");
                return;
            }

            try
            {
                isUnwritten |= !campaign.Writer.IsHeld;
                if (isUnwritten && campaign.Writer.IsHeld)
                {
                    ArchiveJson.Write(Path, note);
                    isUnwritten = false;
                }
            }
            catch (IOException)
            {
                // It is tried again in a second.
            }

            campaign.State.SetProblem(Part.Transmitter, note.Problem());
        }
    }

    private void Settle(string name, string message)
    {
        note = null;
        campaign.Log.Write(Severity.Info, name, message);
        campaign.State.SetProblem(Part.Transmitter, null);
    }
}
