using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Ad9910;
using IonoHil.Driver.DdsSweeper;
using IonoHil.Driver.Gpio;
using IonoHil.Driver.Gps;
using IonoHil.Driver.Scpi;
using IonoHil.Driver.SoundCard;
using IonoHil.Driver.Streams;
using IonoHil.Driver.Transports;
using IonoHil.Emulator;
using IonoHil.Emulator.Gps;
using IonoHil.Emulator.Ports;
using IonoHil.Formats.Recordings;
using IonoHil.Station.Settings;
using static System.FormattableString;

namespace IonoHil.Station.Sounder;

/// <summary>
/// Opens a station's devices one by one, and closes them in the reverse order. Each real device is locked before it is
/// touched. An emulated one is reached through the same transport as the real one.
/// </summary>
internal sealed class Devices(StationFile station, EmulatedStation? emulated) : IDisposable
{
    private readonly Stack<IDisposable> opened = [];
    private GpioBoard? board;

    public EmulatedStation? Emulated => emulated;

    /// <summary>Takes the control lines, if there are any, and so switches the amplifier off.</summary>
    public GpioBoard? OpenLines()
    {
        if (board is null && station.Gpio is { } gpio)
        {
            bool withSpi = station.Generator?.Type == GeneratorTable.Ad9910;
            List<string> parts = gpio.Board == GpioTable.Ft232H
                ? [$"FT232H {gpio.SerialNumber}".Trim()]
                : [.. gpio.Pins.Values.Select(pin => Invariant($"pin GPIO {pin}")), .. withSpi ? ["SPI bus"] : (string[])[]];
            parts.ForEach(Lock);
            GpioBoard lines = Keep(emulated is not null ? Emulation.Board(emulated)
                : gpio.Board == GpioTable.Ft232H ? GpioBoard.OpenFt232H(gpio.SerialNumber, withSpi)
                : GpioBoard.OpenRaspberryPi(withSpi));
            gpio.Lines.Open(lines);
            board = lines;
        }

        return board;
    }

    /// <summary>Trouble with a GPS receiver is not thrown: the clock's status tells of it.</summary>
    public StationClock OpenClock(TimeProvider system, CancellationToken cancellation)
    {
        if (station.Gps is not { } gps)
        {
            return StationClock.Of(system);
        }

        GpsClock clock = new(system);
        Keep(new GpsReceiver(Port(gps.Port, "gps", gps.BaudRate, new GpsModule(system)).Open, clock)).Settle(cancellation);
        return clock;
    }

    public ISweepGenerator OpenGenerator(CancellationToken cancellation)
    {
        OpenLines();
        GeneratorTable table = station.Generator ?? new(GeneratorTable.DdsSweeper, null);
        BenchWiring wiring = new(table.AmplitudeVpp, HasTransmitLine: station.Gpio?.Lines.Transmit is not null);
        switch (table.Type)
        {
            case GeneratorTable.Keysight33500:
                return Switched(Keysight33500.Connect(Socket(table, cancellation), wiring, cancellation));
            case GeneratorTable.Afg2125:
                int trigger = Pin(GpioTable.Trigger);
                board!.OpenOutput(trigger);
                return Switched(
                    Afg2125.Connect(Serial(table, Afg2125.BaudRate), wiring, () => board.Pulse(trigger), cancellation));
            case GeneratorTable.Ad9910:
                Ad9910Pins pins = new(Pin(GpioTable.Update), Pin(GpioTable.Reset), Pin(GpioTable.Ramp), Pin(GpioTable.Lock));
                return Switched(Ad9910Generator.Connect(board!, pins, table.ReferenceMhz!.Value, wiring.HasTransmitLine));
            default:
                return Switched(DdsSweeperGenerator.Connect(Serial(table, SerialLink.UsualBaudRate), cancellation));
        }
    }

    public IBeatReceiver OpenReceiver(Sweep sweep, TimeProvider clock)
    {
        switch (station.Receiver)
        {
            case var _ when emulated is not null:
                return Keep(Emulation.Receiver(station, emulated));
            case { Type: ReceiverTable.SoundCard, Device: var device }:
                Lock($"sound card {device}");
                return Keep(new SoundCardReceiver(device, Rig.FormatOf(station), clock));
            case { Address: { } address }:
                Lock(Invariant($"sample stream {address.Host}:{address.Port}"));
                return Keep(PcmStreamReceiver.OverTcp(address.Host, address.Port, Rig.FormatOf(station)));
            case { Path: { } path }:
                Recording recording = RecordingFile.Read(path);
                return new ReplayReceiver(Path.GetFileName(path), recording, recording.Info.Sweep ?? sweep);
            default:
                throw station.Missing("type in [receiver]");
        }
    }

    public void LockRadio() => Lock($"radio {SdrRig.DeviceName(station)}");

    public (ISweepGenerator Generator, IBeatReceiver Receiver) OpenRadio(StationClock clock, CancellationToken cancellation)
    {
        if (emulated is null && station.Generator is not null)
        {
            throw new InputException(station.Path, null, "[sdr] and [generator] both name a source of the sweep. Keep one.");
        }

        LockRadio();
        var (generator, receiver) = SdrRig.Open(station, clock, emulated, cancellation);
        Keep(receiver);
        return (Switched(generator), receiver);
    }

    public void Dispose()
    {
        while (opened.TryPop(out IDisposable? device))
        {
            device.Dispose();
        }
    }

    private T Keep<T>(T device)
        where T : IDisposable
    {
        opened.Push(device);
        return device;
    }

    private void Lock(string device)
    {
        if (emulated is null)
        {
            Keep(DeviceLock.Take(device));
        }
    }

    private int Pin(string key) => station.Gpio?.Pin(key) ?? throw station.Missing($"{key} in [gpio]");

    private ISweepGenerator Switched(ISweepGenerator generator) =>
        Keep(board is null ? generator : new SwitchedGenerator(generator, board, station.Gpio!.Lines));

    private LineLink Serial(GeneratorTable table, int baudRate)
    {
        var (open, cable) = Port(table.Port, "generator", baudRate, emulated?.Instrument);
        emulated?.Cable = cable;
        return open();
    }

    private (Func<LineLink> Open, PseudoTerminal? Cable) Port(string? name, string table, int baudRate, ISerialDevice? standIn)
    {
        if (emulated is null)
        {
            Keep(DeviceLock.TakePort(name ?? throw station.Missing($"port in [{table}]")));
            return (() => SerialLink.Open(name, baudRate), null);
        }

        return PseudoTerminal.TryOpen(standIn!) is { } terminal
            ? (() => SerialLink.Open(terminal.Path, baudRate), Keep(terminal))
            : (() => new(new MemoryPort(standIn!), "the emulated port"), null);
    }

    private LineLink Socket(GeneratorTable table, CancellationToken cancellation)
    {
        SocketPort? standIn = emulated is null ? null : Keep(new SocketPort(emulated.Instrument));
        emulated?.Cable = standIn;
        var (host, port) = standIn is not null ? (standIn.Address.Address.ToString(), standIn.Address.Port)
            : table.Address is { } address ? (address.Host, address.Port)
            : throw station.Missing("address in [generator]");
        string name = Invariant($"{host}:{port}");
        Lock($"generator at {name}");
        return new(TcpLink.Connect(host, port, $"generator at {name}", cancellation), name);
    }
}
