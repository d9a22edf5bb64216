using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Gpio;
using IonoHil.Driver.Processing;
using IonoHil.Driver.Streams;
using IonoHil.Formats;
using IonoHil.Station.Calibrations;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;
using static System.FormattableString;

namespace IonoHil.Station.Doctor;

/// <summary>Checks each part of a station without transmitting. One part's failure does not hide the others'.</summary>
internal sealed class StationDoctor(StationFile station, TimeProvider clock, Action<Finding> report)
{
    private const double ListenS = 1;

    private bool HasTwoOutputs => (station.Generator ?? GeneratorTable.Usual).Kind.HasTwoOutputs;

    private bool CanListen => station.Gpio?.Lines.Transmit is not null || HasTwoOutputs;

    /// <param name="devices">Not yet opened.</param>
    /// <param name="folder">Where recordings will go.</param>
    /// <param name="cancellation">Ends the checks.</param>
    public void Examine(Devices devices, string folder, CancellationToken cancellation)
    {
        Sweep sweep = station.Sweep ?? throw station.Missing("the table [sweep]");
        SweepRequest request = new(sweep, Transmit: false);
        Try("field", CheckField);
        Try("transmitter", () => CheckTransmitter(request = TransmitPlan.Of(station)));
        Try("calibration", CheckCalibration);
        bool linesWork = station.Gpio is null || Try("GPIO", () =>
            Good("GPIO", $"{devices.OpenLines()!.Name}: {string.Join(", ", station.Gpio.Pins.Select(Describe))}."));
        if (station.Gps is { } gps)
        {
            Try("GPS", () => report(ComputerChecks.Gps(devices.OpenClock(clock, cancellation), gps.Required)));
        }
        else
        {
            report(ComputerChecks.SystemClock(clock, ComputerChecks.IsSynchronised()));
        }

        if (station.Sdr is not null)
        {
            Try("SDR", () => CheckRadio(devices, cancellation));
        }
        else
        {
            ISweepGenerator? generator = null;
            if (linesWork)
            {
                Try("generator", () => generator = CheckGenerator(devices, request, cancellation));
            }
            else
            {
                report(new(Health.Doubtful, "generator", "Not checked, because it needs the GPIO lines."));
            }

            Try("receiver", () => CheckReceiver(devices.OpenReceiver(clock), generator, request, cancellation));
        }

        int channels = station.Receiver.AzimuthsDeg?.Count ?? 2;
        report(ComputerChecks.Disk(folder, sweep.DurationS * station.Receiver.SampleRateHz * channels * sizeof(float)));
    }

    private static string Describe(KeyValuePair<string, int> pin) => Invariant($"{pin.Key} {pin.Value}");

    private void Good(string subject, string text) => report(new(Health.Good, subject, text));

    private void Doubt(string subject, IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            report(new(Health.Doubtful, subject, warning));
        }
    }

    /// <summary>The drivers' messages say what to do.</summary>
    private bool Try(string subject, Action check)
    {
        try
        {
            check();
            return true;
        }
        catch (Exception failure) when (failure is IOException or InputException)
        {
            report(new(Health.Failed, subject, failure.Message));
            return false;
        }
    }

    private void CheckField()
    {
        ResolvedField resolved = StationProcessing.FieldOf(station, clock.GetUtcNow());
        Good("field", Invariant($"{resolved.Field.StrengthNt:0} nT, dip {resolved.Field.DipDeg:0.0} degrees."));
        Doubt("field", resolved.Warnings);
    }

    private void CheckCalibration()
    {
        if (StationCalibration.Find(station, null) is { } calibration)
        {
            StationCalibration.CheckFits(calibration, station);
            Good("calibration", $"{calibration.Path}.");
        }
        else if (station.Calibration?.Path is { } path)
        {
            report(new(
                Directory.Exists(path) ? Health.Doubtful : Health.Failed, "calibration",
                Directory.Exists(path) ? $"There is none in {path}." : $"There is no such file or folder as {path}.",
                "Check path in [calibration], or run `ionohil calibrate`, which makes the folder."));
        }
    }

    private void CheckTransmitter(SweepRequest request)
    {
        if (!request.Transmit)
        {
            report(new(
                Health.Doubtful, "transmitter", "It is disabled, so sweeps only listen.",
                $"To transmit, list your {TransmitterTable.BandsKey} and set enabled = true in [transmitter]."));
            return;
        }

        Good("transmitter", request.Muted.Count == 0
            ? "Enabled, and licensed for the whole sweep."
            : $"Enabled, and muted at {FrequencyBand.Describe(request.Muted)}.");
        if (station.Sdr is null && !HasTwoOutputs && station.Gpio?.Lines.Watchdog is null)
        {
            report(new(
                Health.Doubtful, "transmitter", "If the computer dies in mid-sweep, this generator goes on sending a carrier.",
                $"Fit a watchdog timer, and give {PinKeys.Transmit} and {PinKeys.Watchdog} in [gpio]."));
        }
    }

    private void CheckRadio(Devices devices, CancellationToken cancellation)
    {
        devices.LockRadio();
        foreach (Finding finding in SdrRig.Check(station, cancellation))
        {
            report(finding);
        }
    }

    /// <summary>Programs the station's own sweep, which is never started.</summary>
    private ISweepGenerator CheckGenerator(Devices devices, SweepRequest request, CancellationToken cancellation)
    {
        ISweepGenerator generator = devices.OpenGenerator(cancellation);
        Good("generator", $"{(devices.Emulated is null ? "" : "Emulated ")}{generator.Description}.");
        Sweep made = generator.Prepare(request, cancellation);
        generator.Stop();
        Good("sweep", Invariant($"{made.StartMhz:0.###} to {made.StopMhz:0.###} MHz at {made.RateKhzS:0.###} kHz/s."));
        Doubt("sweep", generator.Warnings);
        return generator;
    }

    /// <summary>Listens at the middle of the sweep, with the oscillator running where that needs no transmission.</summary>
    private void CheckReceiver(
        IBeatReceiver receiver, ISweepGenerator? generator, SweepRequest request, CancellationToken cancellation)
    {
        Sweep whole = request.Sweep;
        double reachKm = SweepProcessor.ReachKm(receiver.Format, whole), middleMhz = (whole.StartMhz + whole.StopMhz) / 2;
        Sweep part = new(middleMhz, Math.Min(whole.StopMhz, middleMhz + (1e-3 * whole.RateKhzS * ListenS)), whole.RateKhzS);
        ISweepGenerator? oscillator = CanListen && receiver is not ReplayReceiver ? generator : null;
        SweepRequest listen = new(part, Transmit: false) { Level = request.Level };
        Recording heard = new SweepRecorder(oscillator ?? new NoGenerator("no generator"), receiver, clock)
            .Record(listen, new DiscardingSink(), null, cancellation);

        Good("receiver", Invariant($"{receiver.Description} at {receiver.Format.SampleRateHz:0.#} Hz, reaching {reachKm:0} km."));
        Doubt("receiver", heard.Info.Warnings.Except([SweepRecorder.OnlyListened, .. generator?.Warnings ?? []]));
        Doubt("receiver", heard.Info.Gaps.Count > 0 ? ["Samples were lost. Stop other programs, or lower sample_rate_hz."] : []);
        Doubt("receiver", oscillator is null ? ["The oscillator was off, so the levels are not those of the antennas."] : []);
        foreach (Finding finding in LevelCheck.Of(heard))
        {
            report(finding);
        }
    }
}
