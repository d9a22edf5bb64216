using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Formats.Recordings;
using IonoHil.Station.Archives;
using IonoHil.Station.Sounder;
using static System.FormattableString;

namespace IonoHil.Station.Campaigns;

/// <summary>
/// Sweeps at each slot and puts the recording in the queue. It shares no lock with the analysis or the page, and carries on
/// after trouble with a device or the disk.
/// </summary>
internal sealed class Acquisition(Campaign campaign, Func<CancellationToken, Rig> openRig, Action enqueued) : IDisposable
{
    /// <summary>This program did not exist earlier, so such a clock was never set.</summary>
    private static readonly DateTimeOffset EarliestDate = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Timetable timetable = new(campaign.Schedule, campaign.Clock, campaign.State, campaign.Log);
    private readonly SpaceGuard space = new(campaign);
    private readonly Recalibration recalibration = new(campaign);
    private readonly Backoff backoff = new();
    private Rig? rig;

    /// <summary>The last run was killed in a sweep, so only the generator can say that it is off.</summary>
    private bool wasKilled = campaign.Writer.HasUnfinishedRecording && campaign.State.Now.Settings.Station.Transmitter.Enabled;

    private long recorded;

    /// <summary>Returns at the schedule's end, or after the number of sweeps asked for.</summary>
    public void Run(CancellationToken cancellation)
    {
        while (!(recorded >= campaign.Options.Count) && !(timetable.Now() >= campaign.Schedule.End))
        {
            try
            {
                if (rig is null)
                {
                    rig = Connect(cancellation);
                    campaign.Transmitter.Confirm(rig.Generator);
                    wasKilled = false;
                }

                if (recalibration.IsDue)
                {
                    Show(Activity.Calibrating);
                    recalibration.Run(rig, Follow(shown: false, cancellation), cancellation);
                }

                Show(campaign.State.Now.Problems.ContainsKey(Part.Disk) ? Activity.DiskFull : Activity.Waiting);
                if (timetable.WaitForSlot(cancellation) is not { } slot)
                {
                    return;
                }

                campaign.Writer.KeepHold();
                if (space.HasRoomFor(rig))
                {
                    Record(rig, slot, cancellation);
                }
                else
                {
                    campaign.State.Update(old => old with { Skipped = old.Skipped + 1 });
                }
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                if (failure is DeviceException { MayStillTransmit: true }
                    || (wasKilled && failure is DeviceException { IsBusy: false }))
                {
                    campaign.Transmitter.Doubt(rig?.Generator.Description);
                    wasKilled = false;
                }

                if (rig is not null && failure is not DeviceException)
                {
                    space.WriteFailed(failure);
                }
                else if (cancellation.IsCancellationRequested || IsHopeless(failure))
                {
                    throw;
                }
                else
                {
                    Reconnect(failure, cancellation);
                }
            }

            // Whoever asked for a number of soundings is waiting for them, and would wait for ever.
            if (campaign.Options.Count is not null && campaign.State.Now.Problems.TryGetValue(Part.Disk, out string? problem))
            {
                throw new IOException(problem);
            }
        }
    }

    public void Dispose()
    {
        rig?.Dispose();
        rig = null;
    }

    /// <summary>
    /// Before the first sweep, a run of a set length had better end than wait. So had one whose devices another program has,
    /// or it would snatch them when that one reconnects.
    /// </summary>
    private bool IsHopeless(Exception failure) => recorded == 0
        && (campaign.Options.Count is not null || failure is DeviceException { IsBusy: true });

    private void Show(Activity activity) => campaign.State.Pulse(old => old with { Activity = activity });

    private Rig Connect(CancellationToken cancellation)
    {
        Rig opened = openRig(cancellation);
        campaign.Clock.Follow(opened.Clock);
        campaign.Log.Write(Severity.Info, "connected", $"Connected to {opened.Generator.Description}.");
        return opened;
    }

    private void Reconnect(Exception failure, CancellationToken cancellation)
    {
        Dispose();
        TimeSpan wait = backoff.Next();
        Show(Activity.Reconnecting);
        campaign.State.SetProblem(Part.Devices, failure.Message);
        campaign.Log.Write(
            Severity.Error,
            "device_failed",
            Invariant($"{failure.Message} Trying again {(wait > TimeSpan.Zero ? $"in {(int)wait.TotalSeconds} s" : "now")}."),
            ("retry_s", wait.TotalSeconds));
        campaign.Clock.Sleep(wait, cancellation);
    }

    private void Record(Rig open, DateTimeOffset slot, CancellationToken cancellation)
    {
        SoundingSettings settings = campaign.State.Now.Settings;
        var (steps, holds) = (timetable.Steps, campaign.Writer.Holds);
        try
        {
            string folder = campaign.Writer.BeginRecording();
            Show(Activity.Sweeping);
            using (SigMfWriter file = new(Path.Combine(folder, StoredSounding.RecordingStem)))
            {
                open.Sweep(file, Follow(shown: true, cancellation), cancellation);
            }

            timetable.Now();
            if (!campaign.Writer.IsHeld || campaign.Writer.Holds != holds)
            {
                throw new IOException("the archive was moved while it was recorded.");
            }

            settings.Store(folder);
            ArchiveJson.Write(
                Path.Combine(folder, SweepNote.FileName),
                new SweepNote(
                    settings.Station.Name,
                    campaign.Schedule.Period.TotalSeconds,
                    settings.Station.Emulator is not null,
                    [.. Doubts(slot, timetable.Steps != steps)]));
            campaign.Writer.Enqueue(slot);
        }
        catch (IOException)
        {
            campaign.State.Update(old => old with { Skipped = old.Skipped + 1 });
            throw;
        }
        finally
        {
            campaign.State.Update(old => old with { Sweep = null });
            campaign.Writer.DiscardRecording();
        }

        recorded++;
        enqueued();
        backoff.Reset();
        campaign.State.SetProblem(Part.Devices, null);
        space.WriteSucceeded();
    }

    /// <summary>What a sweep calls as its samples come in.</summary>
    private Action<Recording> Follow(bool shown, CancellationToken cancellation)
    {
        TimeSpan heard = TimeSpan.Zero;
        return part =>
        {
            campaign.State.Pulse(old => old with { Sweep = shown ? part : null });
            TimeSpan total = TimeSpan.FromSeconds(part.DurationS);
            campaign.Clock.Received(total - heard, cancellation);
            heard = total;
        };
    }

    private IEnumerable<string> Doubts(DateTimeOffset slot, bool stepped)
    {
        string? date = slot < EarliestDate ? "The station's clock has not been set, so the date is wrong."
            : slot <= campaign.NewestSlot ? Invariant(
                $"The archive has soundings up to {campaign.NewestSlot:yyyy-MM-dd HH:mm:ss}, so their date or this one is wrong.")
            : null;
        campaign.NewestSlot = slot <= campaign.NewestSlot ? campaign.NewestSlot : slot;
        if (campaign.State.SetProblem(Part.Clock, slot < EarliestDate ? date : null) && date is not null)
        {
            campaign.Log.Write(Severity.Error, "clock_unset", date);
        }

        string? step = stepped ? "The clock was set during this sweep, so its time may be wrong." : null;
        return new[] { date, step, campaign.State.Now.Problems.GetValueOrDefault(Part.Calibration) }.OfType<string>();
    }
}
