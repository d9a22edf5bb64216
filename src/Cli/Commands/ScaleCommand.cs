using System.CommandLine;
using IonoHil.Cli.Support;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Traces;
using IonoHil.Reports;
using IonoHil.Reports.Exports;
using IonoHil.Reports.Files;
using IonoHil.Reports.Plots;
using IonoHil.Station.Analysis;

namespace IonoHil.Cli.Commands;

internal static class ScaleCommand
{
    private const string Sao = "sao", SaoXml = "saoxml";
    private const int MostWarnings = 12;

    public static Command Create()
    {
        SoundingInputs inputs = new();
        Option<string[]> export = new("--export")
        {
            Description =
                $"Also write all soundings to {SaoExport.FileName} (SAO 4.3) or {SaoXmlExport.FileName} (SAO-XML 5). May be "
                    + "repeated.",
        };
        export.AcceptOnlyFromAmong(Sao, SaoXml);
        Option<bool> noPlots = new("--no-plots") { Description = "Draw nothing, which is many times faster." };
        SlurmOptions slurm = new();
        OutputOption output = new("out/scale");
        Command command = new("scale", "Finds the traces of ionograms, their standard characteristics and the profile.")
        {
            inputs.Paths, inputs.Station, inputs.HeightStep, inputs.PathKm, export, noPlots, output,
        };
        command.SetAction((parsed, cancellation) =>
        {
            string[] paths = inputs.CheckedPaths(parsed), formats = parsed.GetValue(export) ?? [];
            CompareSetup setup = new(inputs.Request(parsed), null, cancellation);
            Job job = new(paths, setup, parsed.GetRequiredValue(output), !parsed.GetValue(noPlots),
                new(formats.Contains(Sao), formats.Contains(SaoXml)));
            return Task.FromResult(Run(job, parsed, slurm, cancellation));
        });
        return slurm.AddTo(command).WithExamples(
            "ionohil scale ionogram.csv --station station.toml",
                "ionohil scale soundings/ --export sao --no-plots --out results");
    }

    private static int Run(Job job, ParseResult parsed, SlurmOptions slurm, CancellationToken cancellation)
    {
        InvocationConfiguration console = parsed.InvocationConfiguration;
        if (job.WithPlots)
        {
            ComparisonRun.WarmUp();
        }

        OwnFiles.Check(job.Folder, [SummaryCsv.FileName, .. job.Exporter.FileNames], job.Paths);
        if (!slurm.IsGiven(parsed) && job.Paths is [var path] && !Directory.Exists(path) && job.Setup.Read(path) is [var record])
        {
            RunOne(job, record, console);
            return CommandRunner.Done;
        }

        OwnFiles.Check(OutputOption.CreateFolder(job.Folder), job.WithPlots ? [SeriesPlot.FileName] : []);
        using ProgressDisplay progress = new(console.Error);
        return slurm.Run(
            parsed,
            job.Folder,
            most => SoundingInputs.Shares(job.Paths, job.Setup, job.Folder, ScalingRun.FileNames, most),
            share => SoundingInputs.Work(
                "Scaling", new ScalingBatch(job.Setup, job.Folder, job.WithPlots, job.Exporter), share, progress, cancellation),
            parts =>
            {
                BatchPart whole = BatchPart.Merge(parts, job.Folder, job.WithPlots);
                progress.Dispose();
                console.Error.WriteWarnings(whole.Warnings.OrderByDescending(warning => warning.Value)
                    .ThenBy(warning => warning.Key, StringComparer.Ordinal).Take(MostWarnings)
                    .Select(warning => $"{warning.Key} ({SoundingInputs.Count(warning.Value, "sounding")})"));
                int code = SoundingInputs.Finish(console.Output, whole, job.Folder);
                Export(job, whole.Exports, console);
                return code;
            });
    }

    private static void RunOne(Job job, SoundingRecord record, InvocationConfiguration console)
    {
        string path = job.Paths[0];
        OutputOption.CreateFolder(job.Folder);
        ScalingRun run = job.Setup.Scale(record, path);
        SummaryRow row = new(Path.GetFileName(path), null) { Time = run.Sounding.Time, Scaled = run.Summary, Folder = "." };
        run.Write(job.Folder, path, job.WithPlots);
        SummaryCsv.Write(Path.Combine(job.Folder, SummaryCsv.FileName), [SummaryCsv.Line(row)]);
        console.Error.WriteWarnings(run.Warnings);
        foreach (string line in ScalingText.Lines(run.Scaled).Append($"Summary: {Path.Combine(job.Folder, SummaryCsv.FileName)}"))
        {
            console.Output.WriteLine(Terminal.Plain(line));
        }

        Export(job, job.Exporter.Records(run, record.UrsiCode, row), console);
    }

    private static void Export(Job job, IReadOnlyList<ExportRecord> records, InvocationConfiguration console)
    {
        foreach (string written in job.Exporter.Write(job.Folder, records))
        {
            console.Output.WriteLine($"Exported: {Terminal.Plain(written)}");
        }

        if (records.Count(record => record.Time is null) is > 0 and var leftOut)
        {
            console.Error.WriteWarnings(
                [$"The export lacks {SoundingInputs.Count(leftOut, "sounding")} without a time or a position. "
                    + "A CSV file gives the time as time_utc, and a station file the position in [site]."]);
        }
    }

    private sealed record Job(string[] Paths, CompareSetup Setup, string Folder, bool WithPlots, Exporter Exporter);
}
