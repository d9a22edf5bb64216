using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Calibrators;
using IonoHil.Driver.Gpio;
using IonoHil.Driver.Processing;
using IonoHil.Emulator;
using IonoHil.Formats.Recordings;
using IonoHil.Station.Settings;
using static System.FormattableString;

namespace IonoHil.Station.Sounder;

/// <summary>
/// The devices that a station file describes: open, silent, and locked against other programs. After a
/// <see cref="DeviceException"/>, dispose of it and open a new one.
/// </summary>
internal sealed class Rig : IDisposable
{
    private readonly StationFile station;
    private readonly Devices devices;

    private Rig(StationFile station, SweepRequest request, Devices devices, TimeProvider clock, ISampleSource? own,
        CancellationToken cancellation)
    {
        (this.station, this.devices, Request) = (station, devices, request);

        // The amplifier goes off before anything that is slow or may fail.
        devices.OpenLines();
        Clock = devices.OpenClock(clock, cancellation);
        if (station.Sdr is not null)
        {
            (Generator, Receiver) = devices.OpenRadio(Clock, cancellation);
            return;
        }

        Receiver = own is null ? devices.OpenReceiver(Clock) : new OwnReceiver(own, FormatOf(station));
        SweepProcessor.ReachKm(Receiver.Format, request.Sweep);
        Generator = devices.OpenGenerator(cancellation);
    }

    public ISweepGenerator Generator { get; }

    public IBeatReceiver Receiver { get; }

    public SweepRequest Request { get; }

    /// <summary>Dates the recordings: GPS where the station has it.</summary>
    public StationClock Clock { get; }

    /// <summary>An emulated station has a relay even if its file names none.</summary>
    public bool CanLoopBack => HasRelayLine || devices.Emulated is not null;

    private bool HasRelayLine => station.Gpio?.Lines.LoopBack is not null;

    /// <param name="station">The station file.</param>
    /// <param name="clock">The computer's clock.</param>
    /// <param name="emulated">Stands in for the devices. If null, the file's [emulator] table decides.</param>
    /// <param name="cancellation">Stops the wait for a device.</param>
    public static Rig Open(
        StationFile station, TimeProvider clock, EmulatedStation? emulated = null, CancellationToken cancellation = default) =>
        Open(station, clock, emulated, null, cancellation);

    /// <summary>With a library user's own receiver, if there is one.</summary>
    public static Rig Open(StationFile station, ISampleSource? own) => own is not null && station.Sdr is not null
        ? throw new InputException(
            station.Path, null, "a radio in [sdr] is its own receiver. Give a [generator] for use with another.")
        : Open(station, TimeProvider.System, null, own, CancellationToken.None);

    /// <summary>The format of a live receiver: a channel for each antenna.</summary>
    public static BeatFormat FormatOf(StationFile station) =>
        new(station.Receiver.SampleRateHz, StationProcessing.AzimuthsOf(station).Count);

    /// <summary>A new SigMF recording in a folder, named by the time.</summary>
    public SigMfWriter NewRecording(string folder) =>
        new(Path.Combine(folder, Invariant($"sweep-{Clock.GetUtcNow().UtcDateTime:yyyyMMdd'T'HHmmss'Z'}")));

    /// <inheritdoc cref="SweepRecorder.Record"/>
    public Recording Sweep(IRecordingSink sink, Action<Recording>? progress = null, CancellationToken cancellation = default) =>
        station.Gps is { Required: true } && Clock.Status is { IsGps: false } status
            ? throw new DeviceException($"This station requires a current GPS fix. {status.Warnings[0]}")
            : new SweepRecorder(Generator, Receiver, Clock).Record(Request, sink, progress, cancellation);

    /// <summary>
    /// A sweep from the generator straight into the receiver, with the relay on and the amplifier off. Nothing is radiated, so
    /// it needs no licence and is not muted.
    /// </summary>
    public Recording LoopBackSweep(
        IRecordingSink sink, Action<Recording>? progress = null, CancellationToken cancellation = default)
    {
        if (!CanLoopBack)
        {
            throw station.Missing($"{PinKeys.LoopBack} in [gpio]");
        }

        EmulatedStation? unwired = HasRelayLine ? null : devices.Emulated;
        unwired?.LoopBack = true;
        try
        {
            SweepRequest request = Request with
            {
                Sweep = station.Sweep!,
                Transmit = true,
                LoopBack = true,
                Muted = [],
                OffsetHz = Math.Max(Request.OffsetHz, LoopBackCalibrator.LeastOffsetHz(Request.Sweep)),
            };
            return new SweepRecorder(Generator, Receiver, Clock).Record(request, sink, progress, cancellation);
        }
        finally
        {
            unwired?.LoopBack = false;
        }
    }

    public void Dispose() => devices.Dispose();

    private static Rig Open(
        StationFile station, TimeProvider clock, EmulatedStation? emulated, ISampleSource? own, CancellationToken cancellation)
    {
        SweepRequest request = TransmitPlan.Of(station);
        Devices devices = new(station, emulated ?? (station.Emulator is null ? null : Emulation.Create(station, clock)));
        try
        {
            return new(station, request, devices, clock, own, cancellation);
        }
        catch
        {
            devices.Dispose();
            throw;
        }
    }
}
