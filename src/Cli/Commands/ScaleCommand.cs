using System.CommandLine;
using IonoHil.Cli.Support;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Traces;
using IonoHil.Reports;
using IonoHil.Reports.Exports;
using IonoHil.Reports.Files;
using IonoHil.Station.Analysis;

namespace IonoHil.Cli.Commands;

internal static class ScaleCommand
{
    private const string Sao = "sao", SaoXml = "saoxml";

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
            return Task.FromResult(Run(job, parsed.InvocationConfiguration, cancellation));
        });
        return command.WithExamples(
            "ionohil scale ionogram.csv --station station.toml",
                "ionohil scale soundings/ --export sao --no-plots --out results");
    }

    private static int Run(Job job, InvocationConfiguration console, CancellationToken cancellation)
    {
        if (job.WithPlots)
        {
            ComparisonRun.WarmUp();
        }

        SoundingInputs.RefuseToOverwrite(job.Paths, [job.Folder], [SummaryCsv.FileName, .. job.Exporter.FileNames]);
        int code = job.Paths is [var path] && !Directory.Exists(path) && job.Setup.Read(path) is [var record]
            ? RunOne(job, record, console)
            : RunMany(job, console, cancellation);
        foreach (string written in job.Exporter.Write(job.Folder))
        {
            console.Output.WriteLine($"Exported: {Terminal.Plain(written)}");
        }

        if (job.Exporter.LeftOut > 0)
        {
            console.Error.WriteWarnings(
                [$"The export lacks {SoundingInputs.Count(job.Exporter.LeftOut, "sounding")} without a time or a position. "
                + "A CSV file gives the time as time_utc, and a station file the position in [site]."]);
        }

        return code;
    }

    private static int RunOne(Job job, SoundingRecord record, InvocationConfiguration console)
    {
        string path = job.Paths[0];
        SoundingInputs.RefuseToOverwrite(job.Paths, [job.Folder], [.. ScalingRun.FileNames.Except([TraceCsv.FileName])]);
        OutputOption.CreateFolder(job.Folder);
        ScalingRun run = job.Setup.Scale(record, path);
        SummaryRow row = new(Path.GetFileName(path), null) { Time = run.Sounding.Time, Scaled = run.Summary, Folder = "." };
        run.Write(job.Folder, path, job.WithPlots);
        SummaryCsv.Write(Path.Combine(job.Folder, SummaryCsv.FileName), [row]);
        job.Exporter.Add(run, record.UrsiCode, row);
        console.Error.WriteWarnings(run.Warnings);
        foreach (string line in ScalingText.Lines(run.Scaled).Append($"Summary: {Path.Combine(job.Folder, SummaryCsv.FileName)}"))
        {
            console.Output.WriteLine(Terminal.Plain(line));
        }

        return CommandRunner.Done;
    }

    private static int RunMany(Job job, InvocationConfiguration console, CancellationToken cancellation)
    {
        BatchInputs inputs = SoundingInputs.Find(job.Paths, job.Setup, job.Folder);
        SoundingInputs.RefuseToOverwrite(
            job.Paths, inputs.Files.Select(input => Path.Combine(job.Folder, input.Folder)), ScalingRun.FileNames);
        using ProgressDisplay progress = new(console.Error);
        progress.Report($"Scaling {SoundingInputs.Count(inputs.Files.Count, "file")}");
        ScalingBatch batch = new(job.Setup, job.Folder, job.WithPlots, job.Exporter)
        {
            Progress = progress,
            OnError = message => progress.WriteLine($"error: {message}"),
        };
        BatchResult result = batch.Run(inputs.Files, cancellation);
        progress.Dispose();
        console.Error.WriteWarnings(
            batch.Warnings.Select(warning => $"{warning.Key} ({SoundingInputs.Count(warning.Value, "sounding")})"));
        return SoundingInputs.Finish(console.Output, result, inputs.PassedOver, job.Folder);
    }

    private sealed record Job(string[] Paths, CompareSetup Setup, string Folder, bool WithPlots, Exporter Exporter);
}
