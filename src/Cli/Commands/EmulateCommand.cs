using System.CommandLine;
using IonoHil.Core;
using IonoHil.Emulator;
using IonoHil.Formats;
using IonoHil.Station;

namespace IonoHil.Cli;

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
        EmulatedStation emulated = Emulation.Create(station, TimeProvider.System);
        using PseudoTerminal port = PseudoTerminal.TryOpen(emulated.Sweeper) ?? throw new DeviceException(
            "This system has no pseudo-terminals. `ionohil sound` runs the same station with its devices in memory.");
        using SampleServer server = new();
        string path = Path.Combine(folder, ClientFileName);
        GeomagneticField field = StationProcessing.FieldOf(station, TimeProvider.System.GetUtcNow()).Field;
        AtomicFile.WriteText(path, Emulation.ClientFile(station, field, port.Path, server.Address));
        try
        {
            console.Output.WriteLine($"DDS-Sweeper: {port.Path}");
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
}
