using System.CommandLine;
using IonoHil.Cli.Support;
using IonoHil.Core;
using IonoHil.Driver.Acquisition;
using IonoHil.Station.Doctor;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;
using static System.FormattableString;

namespace IonoHil.Cli.Commands;

internal static class DoctorCommand
{
    public static Command Create()
    {
        Argument<string?> station = new("STATION")
        {
            Description = "The station file to check. Without one, the devices are only listed.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        OutputOption output = new(".") { Description = "The folder whose disk is checked. Nothing is left in it." };
        Command command = new("doctor", "Lists the devices on this computer, and checks a station without transmitting.")
        {
            station,
            output,
        };
        command.SetAction((parsed, cancellation) => Task.FromResult(Run(
            parsed.GetValue(station) is { } path ? StationFile.Load(path) : null,
            parsed.GetValue(output) is { } folder && !string.IsNullOrWhiteSpace(folder)
                ? folder
                : throw new InputException("--out needs the name of a folder."),
            parsed.InvocationConfiguration.Output,
            cancellation)));
        return command.WithExamples("ionohil doctor", "ionohil doctor firmware-config/emulated.toml");
    }

    private static int Run(StationFile? station, string folder, TextWriter output, CancellationToken cancellation)
    {
        foreach (var (kind, lines) in Inventory.List())
        {
            output.WriteLine($"{kind}:{(lines.Count == 0 ? " none" : "")}");
            output.Write(string.Concat(lines.Select(line => $"  {Terminal.Plain(line)}{output.NewLine}")));
        }

        output.WriteLine();
        if (station is null)
        {
            output.WriteLine("To check a station: ionohil doctor STATION");
            return CommandRunner.Done;
        }

        List<Health> results = [];
        void Print(Finding finding)
        {
            results.Add(finding.Health);
            string mark = finding.Health switch { Health.Good => "ok", Health.Doubtful => "note", _ => "FAIL" };
            output.WriteLine(Terminal.Plain($"{mark,-5} {finding.Subject,-14} {finding.Text}"));
            if (finding.Advice is { } advice)
            {
                output.WriteLine(Terminal.Plain($"{"",-20} {advice}"));
            }
        }

        using Devices devices = new(station, station.Emulator is null ? null : Emulation.Create(station, TimeProvider.System));
        new StationDoctor(station, TimeProvider.System, Print).Examine(devices, folder, cancellation);
        int failed = results.Count(health => health == Health.Failed);
        output.WriteLine();
        output.WriteLine(failed == 0
            ? "No check failed. Nothing was transmitted."
            : Invariant($"{failed} {(failed == 1 ? "check" : "checks")} failed. Nothing was transmitted."));
        return failed == 0 ? CommandRunner.Done : CommandRunner.Failed;
    }
}
