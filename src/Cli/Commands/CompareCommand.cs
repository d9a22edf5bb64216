using System.CommandLine;
using System.Globalization;
using IonoHil.Cli.Support;
using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Text;
using IonoHil.Reports.Files;
using IonoHil.Station.Analysis;

namespace IonoHil.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create()
    {
        Argument<string[]> inputs = new("INPUT")
        {
            Description = $"Soundings, or folders of them: {SoundingFile.KnownFormats}.",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<string> background = new("--background")
        {
            Description = "A model file, a profile (CSV) or an SAO file's profile to hold fixed, or an earlier quiet sounding to "
                + "start from. Without it the background is fitted.",
            HelpName = "FILE",
        };
        Option<bool> ownProfile = new("--own-profile") { Description = "Use each SAO record's own profile as its background." };
        Option<string> station = new("--station")
        {
            Description = "A station file with the geomagnetic field or the position, for inputs that have none.",
            HelpName = "FILE",
        };
        Option<string> heightStep = new("--height-step")
        {
            Description = "The height step of ISTP ionograms, which do not store it. [default: 1.25]",
            HelpName = "KM",
        };
        OutputOption output = new("out/compare");
        Command command = new("compare", "Fits the model to soundings, and sizes any disturbance.")
        {
            inputs, background, ownProfile, station, heightStep, output,
        };
        command.SetAction((parsed, cancellation) =>
        {
            CompareRequest request = new()
            {
                StationPath = parsed.GetValue(station),
                BackgroundPath = parsed.GetValue(background),
                UseOwnProfile = parsed.GetValue(ownProfile),
                HeightStepKm = parsed.GetValue(heightStep) is { } step ? StepKm(step) : null,
            };
            string[] paths = parsed.GetRequiredValue(inputs);
            Check(paths, request);
            string folder = parsed.GetRequiredValue(output);
            return Task.FromResult(Run(paths, request, folder, parsed.InvocationConfiguration, cancellation));
        });
        return command.WithExamples(
            "ionohil compare trace.csv --station station.toml",
            "ionohil compare trace.csv --background quiet.toml",
            "ionohil compare soundings/ --out results");
    }

    private static double StepKm(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double km)
            && km is >= 0.01 and <= 100
            ? km
            : throw new InputException($"--height-step is {Hints.Quote(text)}, but must be a number of km from 0.01 to 100.");

    private static void Check(string[] paths, CompareRequest request)
    {
        if (request is { UseOwnProfile: true, BackgroundPath: not null })
        {
            throw new InputException("--own-profile and --background each give the background. Choose one.");
        }

        // The parser takes a mistyped option for one more input, and the batch would then run without it.
        if (paths.FirstOrDefault(path => path is "" || (path.StartsWith('-') && !Path.Exists(path))) is { } stray)
        {
            throw new InputException($"{Hints.Quote(stray)} is neither an option nor a file. See --help.");
        }
    }

    private static int Run(
        string[] paths, CompareRequest request, string folder, InvocationConfiguration console, CancellationToken cancellation)
    {
        ComparisonRun.WarmUp();
        using ProgressDisplay progress = new(console.Error);
        CompareSetup setup = new(request, progress, cancellation);
        string[] userFiles = [.. paths, .. new[] { request.BackgroundPath, request.StationPath }.OfType<string>()];
        if (paths is [var path] && !Directory.Exists(path) && setup.Read(path) is [var record])
        {
            RefuseToOverwrite(userFiles, [folder]);
            OutputOption.CreateFolder(folder);
            ComparisonRun run = setup.Compare(record, path, progress, cancellation);
            run.WriteAll(folder);
            progress.Dispose();
            ComparisonOutput.Print(console, run.Result, folder);
            return CommandRunner.Done;
        }

        BatchInputs inputs = BatchInputs.Find(paths, setup.SettingsFiles.Append(OutputOption.CreateFolder(folder)));
        if (inputs.Files.Count == 0)
        {
            string hint = inputs.PassedOver > 0 ? " A recording must go through `ionohil process` first." : "";
            throw new InputException(
                string.Join(", ", paths), null, $"there is no sounding here ({SoundingFile.KnownFormats}).{hint}");
        }

        RefuseToOverwrite(userFiles, inputs.Files.Select(input => Path.Combine(folder, input.Folder)));
        progress.Report($"Comparing {Count(inputs.Files.Count, "file")}");
        ComparisonBatch batch = new(setup, folder)
        {
            Progress = progress,
            OnError = message => progress.WriteLine($"error: {message}"),
        };
        BatchResult result = batch.Run(inputs.Files, cancellation);
        progress.Dispose();
        Print(console.Output, result, inputs.PassedOver, folder);
        return result.Faults > 0 ? CommandRunner.Failed
            : result.Rows.All(row => row.Report is null) ? CommandRunner.BadInput
            : CommandRunner.Done;
    }

    /// <summary>It is natural to give an earlier run's model.toml as the background, and that must survive.</summary>
    private static void RefuseToOverwrite(string[] userFiles, IEnumerable<string> reportFolders)
    {
        HashSet<string?> targets = [.. reportFolders.Where(folder => folder.Length > 0).Select(Full)];
        foreach (string file in userFiles.Where(file => ComparisonRun.FileNames.Contains(Path.GetFileName(file))))
        {
            if (targets.Contains(Path.GetDirectoryName(Full(file))))
            {
                throw new InputException(file, null, "the report would overwrite this file. Choose another folder with --out.");
            }
        }

        static string Full(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
    }

    private static void Print(TextWriter output, BatchResult result, int passedOver, string folder)
    {
        var statuses = result.Rows.CountBy(row => row.Report?.Status.Name() ?? StatusNames.Error)
            .OrderByDescending(status => status.Value)
            .Select(status => $"{status.Value} {status.Key}");
        output.WriteLine($"{Count(result.Rows.Count, "sounding")}: {string.Join(", ", statuses)}");
        if (result.Reused > 0)
        {
            output.WriteLine($"Skipped {result.Reused} that an earlier run finished.");
        }

        if (passedOver > 0)
        {
            output.WriteLine($"Passed over {Count(passedOver, "file")} of settings, pictures, recordings or reports.");
        }

        if (result.Rows.Count(row => row.Report?.Warnings.Count > 0) is > 0 and var warned)
        {
            output.WriteLine($"There are warnings in {Count(warned, "report")}.");
        }

        output.WriteLine($"Summary: {Terminal.Plain(Path.Combine(folder, SummaryCsv.FileName))}");
    }

    private static string Count(int number, string noun) => $"{number} {noun}{(number == 1 ? "" : "s")}";
}
