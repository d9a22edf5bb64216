using System.CommandLine;
using IonoHil.Cli.Support;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Formats.Recordings;
using IonoHil.Station.Analysis;
using IonoHil.Station.Calibrations;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;
using static System.FormattableString;

namespace IonoHil.Cli.Commands;

internal static class SoundCommand
{
    public static Command Create()
    {
        Argument<string> station = new("STATION") { Description = "The station file." };
        NumberOption pathKm = NumberOption.PathKm();
        OutputOption output = new("out/sound");
        Command command = new("sound", "Makes one sweep, stores it, processes it and compares it with the model.")
        {
            station,
            pathKm,
            output,
        };
        command.SetAction((parsed, cancellation) =>
        {
            StationFile file = StationFile.Load(parsed.GetRequiredValue(station)).WithPath(pathKm.Number(parsed));
            Run(file, output.CreateFolder(parsed), parsed.InvocationConfiguration, cancellation);
            return Task.CompletedTask;
        });
        return command.WithExamples("ionohil sound firmware-config/emulated.toml --out out/first");
    }

    public static void Run(StationFile station, string folder, InvocationConfiguration console, CancellationToken cancellation)
    {
        // Whatever the station file lacks for the analysis should show before the sweep, not after it.
        var (field, fieldSource) = StationProcessing.FieldOf(station, TimeProvider.System.GetUtcNow());
        StationProcessing.AzimuthsOf(station);
        OwnFiles.Check(
            folder, [.. ComparisonRun.FileNames, .. ProcessCommand.FileNames], station.Path, station.Emulator?.ModelPath);
        if (StationCalibration.Find(station, null) is { } calibration)
        {
            StationCalibration.CheckFits(calibration, station);
        }

        ComparisonRun.WarmUp();

        using ProgressDisplay progress = new(console.Error);
        var (recording, path) = Record(station, folder, progress, cancellation);
        progress.Report("Processing");
        Sounding sounding = ProcessCommand.Process(recording, path, station, folder, cancellation).Sounding;

        ComparisonRun run = ComparisonRun.Compare(sounding, field, fieldSource, new() { Progress = progress }, cancellation)
            .WithPower(station.PowerW);
        progress.Report("Drawing");
        (run with { Sources = run.Sources with { File = Path.GetFileName(path) } }).WriteAll(folder);

        progress.Dispose();
        Sweep sweep = recording.Info.Sweep!;
        console.Output.WriteLine(Terminal.Plain(Invariant(
            $"Swept {sweep.StartMhz:0.###} to {sweep.StopMhz:0.###} MHz at {sweep.RateKhzS:0.###} kHz/s into {path}")));
        console.Output.WriteLine(ProcessCommand.Summary(sounding));
        console.Error.WriteWarnings(sounding.Warnings.Except(run.Result.Warnings));
        ComparisonOutput.Print(console, run.Result, folder);
    }

    private static (Recording Recording, string Path) Record(
        StationFile station, string folder, ProgressDisplay progress, CancellationToken cancellation)
    {
        using Rig rig = Rig.Open(station, TimeProvider.System, cancellation: cancellation);
        using SigMfWriter file = rig.NewRecording(folder);
        progress.Report($"Sweeping with {(station.Emulator is null ? "" : "an emulated ")}{rig.Generator.Description}");
        try
        {
            void Report(Recording part) => progress.Report(part.DurationS / part.Info.Sweep!.DurationS);
            return (rig.Sweep(file, Report, cancellation), file.MetaPath);
        }
        catch (Exception) when (file.HasSamples)
        {
            progress.WriteLine($"The samples so far are kept in {file.MetaPath}; `ionohil process` reads them.");
            throw;
        }
    }
}
