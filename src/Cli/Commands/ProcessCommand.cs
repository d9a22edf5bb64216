using System.CommandLine;
using IonoHil.Cli.Support;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Core.Recordings;
using IonoHil.Formats.Text;
using IonoHil.Formats.Traces;
using IonoHil.Reports;
using IonoHil.Reports.Files;
using IonoHil.Reports.Plots;
using IonoHil.Scaling;
using IonoHil.Station.Analysis;
using IonoHil.Station.Calibrations;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;
using static System.FormattableString;

namespace IonoHil.Cli.Commands;

internal static class ProcessCommand
{
    public static IReadOnlyList<string> FileNames { get; } =
        [TraceCsv.FileName, IonogramPlot.FileName, ProcessingRecord.FileName];

    public static Command Create()
    {
        Argument<string> recording = new("RECORDING") { Description = "Beat signal or wideband I/Q, in SigMF or WAV." };
        Option<string> station = new("--station") { Description = "The station file.", HelpName = "STATION", Required = true };
        Option<string> calibration = new("--calibration")
        {
            Description = "A calibration file or folder, or none, in place of what the station file names.",
            HelpName = "PATH",
        };
        NumberOption start = new(
            "--start-s", "S", -1e5, 1e5, "When the sweep starts, from the first sample. By default it is found in the signal.");
        NumberOption centre =
            new("--centre-mhz", "MHZ", 0, Limits.HighestMhz, "The tuning of an I/Q file that does not give it.");
        NumberOption pathKm = NumberOption.PathKm();
        OutputOption output = new("out/process");
        Command command = new("process", "Turns a recording into ionograms and o and x traces.")
        {
            recording, station, calibration, start, centre, pathKm, output,
        };
        command.SetAction((parsed, cancellation) =>
        {
            StationFile stationFile = StationFile.Load(parsed.GetRequiredValue(station));
            if (parsed.GetValue(calibration) is { } given)
            {
                stationFile = stationFile with { Calibration = new() { Path = given == "none" ? null : Existing(given) } };
            }

            RecordingSource source = new(parsed.GetRequiredValue(recording), stationFile.WithPath(pathKm.Number(parsed)))
            {
                StartS = start.Number(parsed),
                CentreHz = centre.Number(parsed) * 1e6,
            };
            Run(source, output.CreateFolder(parsed), parsed.InvocationConfiguration, cancellation);
            return Task.CompletedTask;
        });
        return command.WithExamples(
            "ionohil process sweep.wav --station station.toml --out out/sweep",
            "ionohil process iq.wav --station station.toml --centre-mhz 5.2");
    }

    public static string Summary(Sounding sounding) => sounding.Echoes.Count == 0
        ? "Echoes: none"
        : "Echoes: " + string.Join("; ", sounding.Echoes.GroupBy(echo => echo.Mode).Select(trace =>
            Invariant($"{trace.Count()} {trace.Key?.Letter() ?? "of either mode"}, ")
            + Invariant($"{trace.Min(echo => echo.FrequencyMhz):0.00} to {trace.Max(echo => echo.FrequencyMhz):0.00} MHz")));

    /// <summary>Applies the station's calibration, and writes the traces and the record of which one that was.</summary>
    public static (Sounding Sounding, ScaledSounding Scaled) Process(
        Recording recording, string path, StationFile station, string folder, CancellationToken cancellation)
    {
        Calibration? calibration = StationCalibration.Find(station, recording.Info.Start?.Utc);
        Sounding sounding = StationProcessing.Process(recording, station, calibration, cancellation);
        ScaledSounding scaled = Scaler.Scale(sounding, StationProcessing.FieldOf(station, sounding.Time).Field);
        TraceCsv.Write(Path.Combine(folder, TraceCsv.FileName), scaled.Echoes, scaled.Doubts);
        ProcessingRecord.Write(folder, path, calibration);
        return (sounding, scaled);
    }

    private static string Existing(string path) =>
        Path.Exists(path) ? path : throw new InputException(path, null, "there is no such calibration file or folder.");

    private static void Run(
        RecordingSource source, string folder, InvocationConfiguration console, CancellationToken cancellation)
    {
        var (path, station) = source;
        OwnFiles.Check(folder, FileNames, path, station.Path);
        using ProgressDisplay progress = new(console.Error);
        progress.Report("Reading");
        Recording recording = source.Read(progress.Report, cancellation);
        if (recording.Info.LoopBack)
        {
            throw new InputException(path, null, "this is a loop-back sweep. `ionohil calibrate --loop-back` reads it.");
        }

        ComparisonRun.WarmUp();
        progress.Report("Processing");
        var (sounding, scaled) = Process(recording, path, station, folder, cancellation);
        if (sounding.Echoes.Count == 0)
        {
            source.RefuseUntunedChirp(cancellation);
        }

        progress.Report("Drawing");
        AtomicFile.WriteBytes(Path.Combine(folder, IonogramPlot.FileName), IonogramPlot.ToPng(sounding, scaled));

        progress.Dispose();
        console.Error.WriteWarnings(sounding.Warnings.Union(ScalingText.Warnings(scaled)));
        console.Output.WriteLine(Summary(sounding));
        console.Output.WriteLine(
            $"Wrote {TraceCsv.FileName}, {IonogramPlot.FileName}, {ProcessingRecord.FileName} in {Terminal.Plain(folder)}");
        if (recording.Truncation is { } truncation)
        {
            throw new InputException(path, null, $"{truncation} The results cover that part.");
        }
    }
}
