using System.CommandLine;
using IonoHil.Cli.Support;
using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Text;
using IonoHil.Formats.Traces;
using IonoHil.Reports.Files;
using IonoHil.Reports.Plots;
using IonoHil.Station.Analysis;

namespace IonoHil.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create()
    {
        SoundingInputs inputs = new();
        Option<string> background = new("--background")
        {
            Description = "A model file, a profile (CSV) or an SAO file's profile to hold fixed, or an earlier quiet sounding to "
                + "start from. Without it the background is fitted.",
            HelpName = "FILE",
        };
        Option<bool> ownProfile = new("--own-profile") { Description = "Use each SAO record's own profile as its background." };
        SlurmOptions slurm = new();
        OutputOption output = new("out/compare");
        Command command = new("compare", "Fits the model to soundings, and sizes any disturbance.")
        {
            inputs.Paths, background, ownProfile, inputs.Station, inputs.HeightStep, inputs.PathKm, output,
        };
        command.SetAction((parsed, cancellation) =>
        {
            CompareRequest request = inputs.Request(parsed) with
            {
                BackgroundPath = parsed.GetValue(background),
                UseOwnProfile = parsed.GetValue(ownProfile),
            };
            if (request is { UseOwnProfile: true, BackgroundPath: not null })
            {
                throw new InputException("--own-profile and --background each give the background. Choose one.");
            }

            string[] paths = inputs.CheckedPaths(parsed);
            string folder = parsed.GetRequiredValue(output);
            return Task.FromResult(Run(parsed, paths, request, folder, slurm, cancellation));
        });
        return slurm.AddTo(command).WithExamples(
            "ionohil compare trace.csv --station station.toml",
            "ionohil compare trace.csv --background quiet.toml",
            "ionohil compare soundings/ --out results");
    }

    private static int Run(
        ParseResult parsed, string[] paths, CompareRequest request, string folder, SlurmOptions slurm,
            CancellationToken cancellation)
    {
        InvocationConfiguration console = parsed.InvocationConfiguration;
        ComparisonRun.WarmUp();
        using ProgressDisplay progress = new(console.Error);
        CompareSetup setup = new(request, progress, cancellation);
        string?[] userFiles = [.. paths, request.BackgroundPath, request.StationPath];
        if (!slurm.IsGiven(parsed) && paths is [var path] && !Directory.Exists(path) && setup.Read(path) is [var record])
        {
            OwnFiles.Check(OutputOption.CreateFolder(folder), ComparisonRun.FileNames, userFiles);
            OwnFiles.CheckInputs([folder], [TraceCsv.FileName], [request.BackgroundPath]);
            ComparisonRun run = setup.Compare(record, path, progress, cancellation);
            ScalingRun.WriteTraces(folder, run.Result.Scaled, path);
            run.WriteAll(folder);
            progress.Dispose();
            ComparisonOutput.Print(console, run.Result, folder);
            return CommandRunner.Done;
        }

        OwnFiles.Check(OutputOption.CreateFolder(folder), [SummaryCsv.FileName, SeriesPlot.FileName], userFiles);
        return slurm.Run(
            parsed,
            folder,
            most => SoundingInputs.Shares(paths, setup, folder, [.. ComparisonRun.FileNames, TraceCsv.FileName], most),
            share => SoundingInputs.Work(
                "Comparing", new ComparisonBatch(setup, folder), share, progress, cancellation),
            parts =>
            {
                BatchPart whole = BatchPart.Merge(parts, folder, withPlot: true);
                progress.Dispose();
                return SoundingInputs.Finish(console.Output, whole, folder);
            });
    }
}
