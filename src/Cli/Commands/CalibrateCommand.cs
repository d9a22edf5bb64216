using System.CommandLine;
using IonoHil.Cli.Support;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Calibrators;
using IonoHil.Driver.Gpio;
using IonoHil.Formats.Recordings;
using IonoHil.Formats.Text;
using IonoHil.Reports.Calibrations;
using IonoHil.Station.Calibrations;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;

namespace IonoHil.Cli.Commands;

internal static class CalibrateCommand
{
    private const CalibrationSteps FromEchoes = CalibrationSteps.Sky | CalibrationSteps.Level;

    public static Command Create()
    {
        Argument<string> station = new("STATION") { Description = "The station file." };
        Option<string> steps = new("--steps")
        {
            Description = "The parts that must be measured, with commas: loop-back, sky, level. By default, all that can be.",
            HelpName = "LIST",
        };
        Option<string> loopBack = new("--loop-back") { Description = "A loop-back sweep made earlier.", HelpName = "RECORDING" };
        Option<string> sky = new("--sky") { Description = "A sounding made earlier, for sky and level.", HelpName = "RECORDING" };
        Option<bool> fresh = new("--fresh") { Description = "Keep nothing of the station's previous calibration." };
        OutputOption output = new("out/calibrate")
        {
            Description = "The folder to write to, unless this is left out and the station file names one.",
        };
        Command command = new("calibrate", "Measures the instrument's delay, gains, antenna balance and absolute level.")
        {
            station, steps, loopBack, sky, fresh, output,
        };
        command.SetAction((parsed, cancellation) =>
        {
            StationFile file = StationFile.Load(parsed.GetRequiredValue(station));
            Request request = new(ParseSteps(parsed.GetValue(steps)), parsed.GetValue(loopBack), parsed.GetValue(sky));
            string folder = OutputOption.CreateFolder(
                (parsed.GetResult(output) is { Implicit: false } ? null : StationCalibration.FolderOf(file))
                ?? parsed.GetValue(output));
            Run(file, request, parsed.GetValue(fresh), folder, parsed.InvocationConfiguration, cancellation);
            return Task.CompletedTask;
        });
        return command.WithExamples(
            "ionohil calibrate firmware-config/emulated-faults.toml",
            "ionohil calibrate station.toml --steps sky,level --sky night.sigmf-meta");
    }

    private static CalibrationSteps ParseSteps(string? list) => (list?.Split(',', StringSplitOptions.TrimEntries) ?? [])
        .Aggregate(CalibrationSteps.None, (steps, name) => steps | name.ToLowerInvariant() switch
        {
            "loop-back" or "loopback" => CalibrationSteps.LoopBack,
            "sky" => CalibrationSteps.Sky,
            "level" => CalibrationSteps.Level,
            _ => throw new InputException($"--steps has {Hints.Quote(name)}, but takes loop-back, sky and level."),
        });

    private static void Run(
        StationFile station, Request request, bool fresh, string folder, InvocationConfiguration console,
        CancellationToken cancellation)
    {
        StationProcessing.FieldOf(station, TimeProvider.System.GetUtcNow());
        Calibration? previous = fresh ? null : StationCalibration.Find(station, null);
        bool fits = previous?.AzimuthsDeg.SequenceEqual(StationProcessing.AzimuthsOf(station)) ?? false;
        CalibrationRun run = new(station, fits ? previous : null);
        using (ProgressDisplay progress = new(console.Error))
        {
            if (request is { LoopBackPath: null, SkyPath: null })
            {
                FromRig(run, station, request, folder, progress, cancellation);
            }
            else
            {
                FromFiles(run, station, request, cancellation);
            }
        }

        console.Error.WriteWarnings(run.Notes);
        Calibration written = run.Write(folder) ?? throw new CalibrationException("Nothing could be measured.");
        foreach (string line in CalibrationText.Lines(written))
        {
            console.Output.WriteLine(line);
        }

        console.Output.WriteLine($"Wrote {Terminal.Plain(written.Path!)} and its plot");
        if (StationCalibration.FolderOf(station) is not { } used || Path.GetRelativePath(used, folder) != ".")
        {
            console.Output.WriteLine("To apply it, name it or its folder as path in the station file's [calibration] table.");
        }

        if (!run.Measured.HasFlag(request.Required))
        {
            throw new CalibrationException("Not every part in --steps could be measured.");
        }
    }

    private static void FromFiles(CalibrationRun run, StationFile station, Request request, CancellationToken cancellation)
    {
        if ((request.Required.HasFlag(CalibrationSteps.LoopBack) && request.LoopBackPath is null)
            || ((request.Required & FromEchoes) != 0 && request.SkyPath is null))
        {
            throw new InputException("From recordings, loop-back needs --loop-back, and sky and level need --sky.");
        }

        if (request.LoopBackPath is { } loopBack && request.Steps.HasFlag(CalibrationSteps.LoopBack))
        {
            run.MeasureLoopBack(new RecordingSource(loopBack, station).Read(null, cancellation));
        }

        if (request.SkyPath is { } sky)
        {
            run.MeasureEchoes(new RecordingSource(sky, station).Read(null, cancellation), request.Steps, cancellation);
        }
    }

    private static void FromRig(
        CalibrationRun run, StationFile station, Request request, string folder, ProgressDisplay progress,
        CancellationToken cancellation)
    {
        using Rig rig = Rig.Open(station, TimeProvider.System, cancellation: cancellation);
        void Report(Recording part) => progress.Report(part.DurationS / part.Info.Sweep!.DurationS);
        if (!rig.CanLoopBack && request.Required == CalibrationSteps.None)
        {
            run.Skip(CalibrationSteps.LoopBack, $"The station file has no {PinKeys.LoopBack} in [gpio].");
        }
        else if (request.Steps.HasFlag(CalibrationSteps.LoopBack))
        {
            progress.Report("Sweeping through the loop");
            using SigMfWriter file = rig.NewRecording(folder);
            run.MeasureLoopBack(rig.LoopBackSweep(file, Report, cancellation));
        }

        if ((request.Steps & FromEchoes) != 0)
        {
            progress.Report("Sounding the sky");
            using SigMfWriter file = rig.NewRecording(folder);
            Recording recording = rig.Sweep(file, Report, cancellation);
            progress.Report("Measuring the echoes");
            run.MeasureEchoes(recording, request.Steps, cancellation);
        }
    }

    private sealed record Request(CalibrationSteps Required, string? LoopBackPath, string? SkyPath)
    {
        public CalibrationSteps Steps => Required == CalibrationSteps.None ? CalibrationSteps.All : Required;
    }
}
