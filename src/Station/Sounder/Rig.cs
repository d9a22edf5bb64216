using IonoHil.Core;
using IonoHil.Driver;
using IonoHil.Emulator;
using IonoHil.Formats;
using static System.FormattableString;

namespace IonoHil.Station;

/// <summary>
/// The devices that a station file describes, open and silent. After a <see cref="DeviceException"/>, open a new one.
/// </summary>
internal sealed class Rig(ISweepGenerator generator, IBeatReceiver receiver, SweepRequest request, TimeProvider clock)
    : IDisposable
{
    private PseudoTerminal? emulatedPort;
    private EmulatedStation? emulation;

    public ISweepGenerator Generator => generator;

    public IBeatReceiver Receiver => receiver;

    public SweepRequest Request => request;

    /// <param name="station">The station file.</param>
    /// <param name="clock">Dates the recordings.</param>
    /// <param name="emulated">Stands in for the devices. If null, the file's [emulator] table decides.</param>
    /// <param name="cancellation">Stops the wait for a device.</param>
    public static Rig Open(
        StationFile station, TimeProvider clock, EmulatedStation? emulated = null, CancellationToken cancellation = default)
    {
        SweepRequest request = TransmitPlan.Of(station);
        emulated ??= station.Emulator is null ? null : Emulation.Create(station, clock);
        if (station.Sdr is not null)
        {
            var radio = SdrRig.Open(station, StationClock.Of(clock), emulated);
            return new(radio.Generator, radio.Receiver, request, clock) { emulation = emulated };
        }

        IBeatReceiver receiver = emulated is null
            ? OpenReceiver(station, request.Sweep, clock)
            : Emulation.Receiver(station, emulated);
        PseudoTerminal? port = null;
        try
        {
            SweepProcessor.ReachKm(receiver.Format, request.Sweep);
            port = emulated is null ? null : PseudoTerminal.TryOpen(emulated.Sweeper);
            LineLink link = emulated is not null && port is null
                ? new(new MemoryPort(emulated.Sweeper), "the emulated port")
                : SerialLink.Open(port?.Path ?? station.Generator?.Port ?? throw station.Missing("port in [generator]"));
            return new(DdsSweeper.Connect(link, cancellation), receiver, request, clock) { emulatedPort = port, emulation = emulated };
        }
        catch
        {
            port?.Dispose();
            receiver.Dispose();
            throw;
        }
    }

    /// <summary>The format of a live receiver: a channel for each antenna.</summary>
    public static BeatFormat FormatOf(StationFile station) =>
        new(station.Receiver.SampleRateHz, StationProcessing.AzimuthsOf(station).Count);

    /// <summary>A new SigMF recording in a folder, named by the time.</summary>
    public SigMfWriter NewRecording(string folder) =>
        new(Path.Combine(folder, Invariant($"sweep-{clock.GetUtcNow().UtcDateTime:yyyyMMdd'T'HHmmss'Z'}")));

    /// <inheritdoc cref="SweepRecorder.Record"/>
    public Recording Sweep(IRecordingSink sink, Action<Recording>? progress = null, CancellationToken cancellation = default) =>
        new SweepRecorder(generator, receiver, clock).Record(request, sink, progress, cancellation);

    /// <summary>A sweep from the generator straight into the receiver: the relay is on and the amplifier off.</summary>
    public Recording LoopBackSweep(
        IRecordingSink sink, Action<Recording>? progress = null, CancellationToken cancellation = default)
    {
        EmulatedStation emulated = emulation ?? throw new InputException("This station has no loop-back relay.");
        emulated.LoopBack = true;
        try
        {
            return new SweepRecorder(generator, receiver, clock)
                .Record(request with { Transmit = true, LoopBack = true, Muted = [] }, sink, progress, cancellation);
        }
        finally
        {
            emulated.LoopBack = false;
        }
    }

    public void Dispose()
    {
        generator.Dispose();
        receiver.Dispose();
        emulatedPort?.Dispose();
    }

    private static IBeatReceiver OpenReceiver(StationFile station, Sweep sweep, TimeProvider clock)
    {
        switch (station.Receiver)
        {
            case { Type: ReceiverTable.SoundCard, Device: var device }:
                return new SoundCardReceiver(device, FormatOf(station), clock);
            case { Address: { } address }:
                return PcmStreamReceiver.OverTcp(address.Host, address.Port, FormatOf(station));
            case { Path: { } path }:
                Recording recording = RecordingFile.Read(path);
                return new ReplayReceiver(Path.GetFileName(path), recording, recording.Info.Sweep ?? sweep);
            default:
                throw station.Missing("type in [receiver]");
        }
    }
}
