using System.CommandLine;
using IonoHil.Cli.Support;
using IonoHil.Core;
using IonoHil.Driver.Registry;
using IonoHil.Emulator;
using IonoHil.Emulator.Gps;
using IonoHil.Emulator.Ports;
using IonoHil.Formats.Text;
using IonoHil.Station.Analysis;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;

namespace IonoHil.Cli.Commands;

internal static class EmulateCommand
{
    public const string ClientFileName = "emulated-devices.toml";

    public static Command Create()
    {
        Argument<string> station = new("STATION") { Description = "The station file; its [emulator] table gives the sky." };
        OutputOption output = new("out/emulate");
        Command command = new("emulate", "Runs a station's devices, emulated, until it is interrupted.") { station, output };
        command.SetAction((parsed, cancellation) => RunAsync(
            StationFile.Load(parsed.GetRequiredValue(station)), output.CreateFolder(parsed), parsed.InvocationConfiguration,
            cancellation));
        return command.WithExamples(
            "ionohil emulate firmware-config/emulated.toml", $"ionohil sound out/emulate/{ClientFileName}");
    }

    private static async Task RunAsync(
        StationFile station, string folder, InvocationConfiguration console, CancellationToken cancellation)
    {
        DeviceLink link = (station.Generator ?? GeneratorTable.Usual).Kind.Link;
        if (station.Sdr is not null || link is not (DeviceLink.Serial or DeviceLink.Socket))
        {
            throw new InputException(station.Path, null, "this rig needs pins or a library, which cannot be served to another "
                + "process. Add a line that says [emulator] to the file, and run `ionohil sound` on it.");
        }

        OwnFiles.Check(folder, [ClientFileName], station.Path);

        // For the same reason the control lines are left out.
        EmulatedStation emulated = Emulation.Create(station with { Gpio = null }, TimeProvider.System);
        using SocketPort? socket = link == DeviceLink.Socket ? new(emulated.Instrument) : null;
        using PseudoTerminal? port = socket is null ? OpenPort(emulated.Instrument) : null;
        using PseudoTerminal? gps = station.Gps is null ? null : OpenPort(new GpsModule(TimeProvider.System));
        using SampleServer server = new();
        string path = Path.Combine(folder, ClientFileName), generator = port?.Path ?? socket!.Address.ToString();
        GeomagneticField field = StationProcessing.FieldOf(station, TimeProvider.System.GetUtcNow()).Field;
        AtomicFile.WriteText(path, Emulation.ClientFile(station, field, generator, gps?.Path, server.Address));
        try
        {
            console.Output.WriteLine($"{(socket is null ? "DDS-Sweeper" : "33500B")}: {generator}");
            console.Output.WriteLine($"Samples: {server.Address}");
            console.Output.WriteLine($"In another terminal: ionohil sound {Terminal.Plain(path)}");
            console.Output.Flush();
            await server.ServeAsync(emulated.OpenSoundCard, cancellation);
        }
        catch (OperationCanceledException)
        {
            // An interruption is this command's ordinary end.
        }
        finally
        {
            File.Delete(path); // The port's number will soon be someone's terminal.
        }
    }

    private static PseudoTerminal OpenPort(ISerialDevice device) => PseudoTerminal.TryOpen(device) ?? throw new DeviceException(
        "This system has no pseudo-terminals. `ionohil sound` runs the same station with its devices in memory.");
}
