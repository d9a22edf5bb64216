using System.CommandLine;
using IonoHil.Core;
using IonoHil.Driver;
using IonoHil.Formats;
using IonoHil.Reports;
using IonoHil.Station;
using static System.FormattableString;

namespace IonoHil.Cli;

internal static class ProcessCommand
{
    public const string TraceFileName = "trace.csv";

    public static Command Create()
    {
        Argument<string> recording = new("RECORDING") { Description = "A SigMF or WAV recording of the beat signal." };
        Option<string> station = new("--station") { Description = "The station file.", HelpName = "STATION", Required = true };
        OutputOption output = new("out/process");
        Command command = new("process", "Turns a recording into ionograms and o and x traces.") { recording, station, output };
        command.SetAction((parsed, cancellation) =>
        {
            StationFile stationFile = StationFile.Load(parsed.GetRequiredValue(station));
            Run(parsed.GetRequiredValue(recording), stationFile, output.CreateFolder(parsed), parsed.InvocationConfiguration,
                cancellation);
            return Task.CompletedTask;
        });
        return command.WithExamples("ionohil process sweep.wav --station station.toml --out out/sweep");
    }

    public static string Summary(Sounding sounding) => sounding.Echoes.Count == 0
        ? "Echoes: none"
        : "Echoes: " + string.Join("; ", sounding.Echoes.GroupBy(echo => echo.Mode).Select(trace =>
            Invariant($"{trace.Count()} {trace.Key?.Letter() ?? "of either mode"}, ")
            + Invariant($"{trace.Min(echo => echo.FrequencyMhz):0.00} to {trace.Max(echo => echo.FrequencyMhz):0.00} MHz")));

    private static void Run(
        string path, StationFile station, string folder, InvocationConfiguration console, CancellationToken cancellation)
    {
        Recording recording = RecordingFile.Read(path);
        ComparisonRun.WarmUp();
        using ProgressDisplay progress = new(console.Error);
        progress.Report("Processing");
        Sounding sounding = StationProcessing.Process(recording, station, cancellation);
        TraceCsv.Write(Path.Combine(folder, TraceFileName), sounding.Echoes);
        progress.Report("Drawing");
        AtomicFile.WriteBytes(Path.Combine(folder, IonogramPlot.FileName), IonogramPlot.ToPng(sounding));

        progress.Dispose();
        console.Error.WriteWarnings(sounding.Warnings);
        console.Output.WriteLine(Summary(sounding));
        console.Output.WriteLine($"Wrote {TraceFileName}, {IonogramPlot.FileName} in {Terminal.Plain(folder)}");
        if (recording.Truncation is { } truncation)
        {
            throw new InputException(path, null, $"{truncation} The results cover that part.");
        }
    }
}
