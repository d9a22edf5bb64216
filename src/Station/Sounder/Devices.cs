using System.Net;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Ad9910;
using IonoHil.Driver.DdsSweeper;
using IonoHil.Driver.Gpio;
using IonoHil.Driver.Gps;
using IonoHil.Driver.Registry;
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
            bool withSpi = station.Generator?.Kind.Link == DeviceLink.Spi;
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
        return Switched((station.Generator ?? GeneratorTable.Usual)
            .Open(new Host(this, station, TimeProvider.System, cancellation)));
    }

    public IBeatReceiver OpenReceiver(TimeProvider clock) => Keep(emulated is not null
        ? Emulation.Receiver(station, emulated)
        : (station.Receiver.Open ?? throw station.Missing("type in [receiver]"))(new Host(this, station, clock, default)));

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

    private ISweepGenerator Switched(ISweepGenerator generator) =>
        Keep(board is null ? generator : new SwitchedGenerator(generator, board, station.Gpio!.Lines));

    private LineLink Serial(string? port, int baudRate)
    {
        var (open, cable) = Port(port, "generator", baudRate, emulated?.Instrument);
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

    private LineLink Socket(DnsEndPoint? address, CancellationToken cancellation)
    {
        SocketPort? standIn = emulated is null ? null : Keep(new SocketPort(emulated.Instrument));
        emulated?.Cable = standIn;
        var (host, port) = standIn is not null ? (standIn.Address.Address.ToString(), standIn.Address.Port)
            : address is not null ? (address.Host, address.Port)
            : throw station.Missing("address in [generator]");
        string name = Invariant($"{host}:{port}");
        Lock($"generator at {name}");
        return new(TcpLink.Connect(host, port, $"generator at {name}", cancellation), name);
    }

    private sealed class Host(Devices devices, StationFile station, TimeProvider clock, CancellationToken cancellation)
        : IDeviceHost
    {
        public CancellationToken Cancellation => cancellation;

        public TimeProvider Clock => clock;

        public Sweep Sweep => station.Sweep ?? throw station.Missing("the table [sweep]");

        public BeatFormat Format => Rig.FormatOf(station);

        public bool HasTransmitLine => station.Gpio?.Lines.Transmit is not null;

        public GpioBoard Board => devices.OpenLines() ?? throw station.Missing("the table [gpio]");

        public LineLink Serial(string? port, int baudRate) => devices.Serial(port, baudRate);

        public LineLink Socket(DnsEndPoint? address) => devices.Socket(address, cancellation);

        public int Pin(string key) => station.Gpio?.Pin(key) ?? throw station.Missing($"{key} in [gpio]");

        public void Lock(string device) => devices.Lock(device);

        public Recording ReadRecording(string path) => RecordingFile.Read(path);
    }
}
