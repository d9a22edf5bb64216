using IonoHil.Core;
using IonoHil.Emulator;
using IonoHil.Sim;
using IonoHil.Station.Alerts;
using IonoHil.Station.Archives;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;
using Microsoft.Extensions.Hosting.Systemd;
using static System.FormattableString;

namespace IonoHil.Station.Campaigns;

/// <summary>
/// Soundings on a schedule, into an archive. One thread sweeps and another analyses, with a queue on disk between them.
/// A third looks for what travels.
/// </summary>
internal sealed class Campaign : IDisposable
{
    /// <summary>A sweep of a minute fills in over three seconds, which the eye can follow.</summary>
    private const double WatchingSpeed = 20;

    private const int SpareThreads = 4;

    /// <summary>How long an analysis may go on after a signal to stop.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private readonly StationFile station;
    private readonly bool stationHasChanged;
    private readonly Func<CancellationToken, Rig> openRig;

    /// <summary>Checks the settings and takes the archive for itself. No device is opened yet.</summary>
    public Campaign(SoundingSettings settings, string folder, CampaignOptions options)
    {
        (station, Options, State) = (settings.Station, options, new(settings));
        Schedule = Check(settings);
        IonosphereModel? sky = station.Emulator is null ? null : Emulation.SkyOf(station, TimeProvider.System.GetUtcNow());
        Writer = ArchiveWriter.Create(folder);
        try
        {
            IReadOnlyList<StoredSounding> queue = Writer.Queue();
            State.Update(old => old with { Queued = queue.Count, Settings = Recalibration.Resume(settings, Writer.Archive) });
            StoredSounding? newest = Writer.Archive.Soundings(newestFirst: true).Take(1).Concat(queue).MaxBy(one => one.Id.Slot);
            NewestSlot = newest?.Id.Slot;
            RefuseToMix(newest, folder);
            if (newest is null)
            {
                Writer.Reindex(null, CancellationToken.None);
            }

            Clock = options.Clock ?? ChooseClock();
            EmulatedStation? emulated = sky is null ? null : Emulate(sky);
            openRig = options.OpenRig ?? (cancellation => Rig.Open(station, Clock.Computer, emulated, cancellation));
            Log = new(Writer, Clock, options.Show);
            (Alerts, Transmitter) = (new(this, station), new(this));
            State.ProblemsChanged += Alerts.Observe;
            Writer.Retaken += () => Log.Write(
                Severity.Warning, "archive_moved", "The archive was moved or deleted. A new one is begun in its place.");
            stationHasChanged = newest is not null && newest.StationText() is { } last && last != settings.StationText;
            Transmitter.Refresh();
        }
        catch
        {
            Writer.Dispose();
            throw;
        }
    }

    public CampaignOptions Options { get; }

    public ScheduleTable Schedule { get; }

    public ArchiveTable Storage => station.Archive ?? new();

    public ArchiveWriter Writer { get; }

    public CampaignClock Clock { get; }

    public CampaignState State { get; }

    public CampaignLog Log { get; }

    public Alerter Alerts { get; }

    public TransmitterWatch Transmitter { get; }

    /// <summary>The latest date in the archive. A slot that is no later shows that the clock is or was wrong.</summary>
    public DateTimeOffset? NewestSlot { get; set; }

    /// <summary>Throws if the station file lacks what a campaign needs, which should show before the first sweep.</summary>
    public static ScheduleTable Check(SoundingSettings settings)
    {
        StationFile station = settings.Station;
        TransmitPlan.Of(station);
        StationProcessing.FieldOf(station, TimeProvider.System.GetUtcNow());
        StationProcessing.AzimuthsOf(station);
        Recalibration.Check(settings);
        return station.Schedule ?? throw station.Missing("the table [schedule], with period_s,");
    }

    public long FreeBytes() => Options.FreeBytes?.Invoke() ?? Disk.FreeBytes(Writer.Archive.Root);

    /// <summary>Runs to the end of the schedule or the count. A signal to stop is an ordinary end, too.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        // Devices are read on the thread pool, which must have threads to spare beside those of a fit and of the page.
        ThreadPool.GetMinThreads(out int workers, out int completions);
        ThreadPool.SetMinThreads(Math.Max(workers, (2 * Environment.ProcessorCount) + SpareThreads), completions);
        Announce();
        using AnalysisWorker worker = new(this);
        using CancellationTokenSource stopAnalysis = new(), stopSweeps = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using CancellationTokenRegistration grace = stop.Register(() => stopAnalysis.CancelAfter(Grace));
        using MotionWorker motion = new(this);
        Task watching = OnOwnThread(
            () => new Supervision(this, new SystemdNotifier()).Run(stopSweeps.Token), () => { }, stopSweeps.Token);
        Task tracking = OnOwnThread(() => motion.Run(stopAnalysis.Token), () => { }, stopAnalysis.Token);
        Task analysing = OnOwnThread(
            () => worker.Run(stopAnalysis.Token),
            () =>
            {
                stopSweeps.Cancel();
                motion.Finish();
            },
            stopAnalysis.Token);
        Task sweeping = OnOwnThread(
            () =>
            {
                using Acquisition acquisition = new(this, openRig, worker.Wake);
                acquisition.Run(stopSweeps.Token);
            },
            () =>
            {
                State.Update(old => old with { Activity = Activity.Stopping, NextSlot = null });
                worker.Finish();
            },
            stopSweeps.Token);
        try
        {
            await Task.WhenAll(sweeping, analysing, tracking, watching);
        }
        catch (Exception failure)
        {
            Log.Write(Severity.Error, "failed", failure.Message);
            State.SetProblem(Part.Sweeps, $"The campaign has ended: {failure.Message}");
            throw;
        }

        int queued = State.Now.Queued;
        string left = queued == 0 ? "" : Invariant($" Recordings left for the next start to analyse: {queued}.");
        Log.Write(Severity.Info, "stopped", $"Stopped.{left}", ("stored", State.Now.Stored), ("queued", queued));
    }

    public void Dispose()
    {
        Alerts.Dispose();
        Log.Dispose();
        Writer.Dispose();
    }

    private static Task OnOwnThread(Action work, Action atEnd, CancellationToken stop) => Task.Factory.StartNew(
        () =>
        {
            try
            {
                work();
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                // That was asked for.
            }
            finally
            {
                atEnd();
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    /// <summary>Made-up soundings with dates in the future must never get among measurements.</summary>
    private void RefuseToMix(StoredSounding? newest, string folder)
    {
        if (newest?.Summarise() is { PeriodS: > 0 } last && last.Emulated != (station.Emulator is not null))
        {
            var (held, asked) = last.Emulated ? ("emulated", "real") : ("real", "emulated");
            throw new InputException(folder, null, $"this archive holds {held} soundings. Give {asked} ones another --out.");
        }
    }

    private CampaignClock ChooseClock()
    {
        if (station.Emulator is not { Paced: false })
        {
            return new();
        }

        // The emulated time ran ahead of the real one, so a restart takes it up where it was.
        DateTimeOffset now = TimeProvider.System.GetUtcNow(), start = NewestSlot >= now ? NewestSlot.Value.AddSeconds(1) : now;
        double speed = Options.Count is null ? WatchingSpeed : double.PositiveInfinity;
        return new FastClock(Schedule.SlotFrom(start), speed, () => State.Now.Queued > 1);
    }

    private EmulatedStation Emulate(IonosphereModel sky)
    {
        long began = Clock.Time.GetTimestamp();
        IonosphereModel At(double elapsedS) =>
            station.Emulator?.Passage is { } passage
                ? PassingSky.At(sky.After(elapsedS), passage, elapsedS)
                : sky.After(elapsedS);
        return Emulation.Create(station, Clock.Computer, () => At(Clock.Time.GetElapsedTime(began).TotalSeconds));
    }

    private void Announce()
    {
        var (sweepS, periodS) = (TransmitPlan.Of(station).Sweep.DurationS, Schedule.Period.TotalSeconds);
        Log.Write(
            Severity.Info,
            "started",
            Invariant($"Sounding every {periodS:0.###} s{(Clock is FastClock ? " of a faster, emulated clock" : "")}."),
            ("station", station.Name),
            ("program_version", Product.Version));
        if (stationHasChanged)
        {
            Log.Write(Severity.Warning, "station_changed", "The station file differs from that of the last sounding.");
        }

        string?[] warnings =
        [
            sweepS < periodS ? null : Invariant($"A sweep takes {sweepS:0.#} s, which is too long for every slot to be used."),
            Schedule.CalibrateEvery is null || 2 * sweepS < periodS ? null
                : "The period does not hold two sweeps, so each calibration takes a slot.",
            station.Transmitter.Enabled ? null : "The transmitter is not enabled, so the station only listens.",
            Clock.Time.GetUtcNow() >= Schedule.End ? "The schedule's end_utc is already past." : null,
        ];
        foreach (string warning in warnings.OfType<string>())
        {
            Log.Write(Severity.Warning, "settings", warning);
        }
    }
}
