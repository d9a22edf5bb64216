using System.CommandLine;
using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Text;
using IonoHil.Reports.Files;
using IonoHil.Station.Analysis;

namespace IonoHil.Cli.Support;

/// <summary>
/// The arguments that name soundings and say how to read them, and what the commands that take them have in common.
/// </summary>
internal sealed class SoundingInputs
{
    public Argument<string[]> Paths { get; } = new("INPUT")
    {
        Description = $"Soundings, or folders of them: {SoundingFile.KnownFormats}. Any may be packed with gzip.",
        Arity = ArgumentArity.OneOrMore,
    };

    public Option<string> Station { get; } = new("--station")
    {
        Description = "A station file with the geomagnetic field or the position, for inputs that have none.",
        HelpName = "FILE",
    };

    public NumberOption HeightStep { get; } =
        new("--height-step", "KM", 0.01, 100, "The height step of ISTP ionograms, which do not store it. [default: 1.25]");

    public NumberOption PathKm { get; } = NumberOption.PathKm();

    public static BatchInputs Find(string[] paths, IEnumerable<string> notInputs)
    {
        BatchInputs inputs = BatchInputs.Find(paths, notInputs);
        string hint = inputs.PassedOver > 0 ? " A recording must go through `ionohil process` first." : "";
        return inputs.Files.Count > 0 ? inputs
            : throw new InputException(
                string.Join(", ", paths), null, $"there is no sounding here ({SoundingFile.KnownFormats}).{hint}");
    }

    /// <summary>Finds the files, none of which may lie where one of these names is written, and cuts them into shares.</summary>
    public static IEnumerable<BatchShare> Shares(
        string[] paths, CompareSetup setup, string folder, IReadOnlyList<string> names, int most)
    {
        BatchInputs inputs = Find(paths, setup.SettingsFiles.Append(folder));
        OwnFiles.CheckInputs(
            inputs.Files.Select(input => Path.Combine(folder, input.Folder)),
            names,
            inputs.Files.Select(input => input.Path).Where(path => names.Contains(Path.GetFileName(path)))
                .Concat(setup.GivenFiles));
        return BatchShare.Split(inputs, most);
    }

    public static BatchPart Work(
        string verb, SoundingBatch batch, BatchShare share, ProgressDisplay progress, CancellationToken cancellation)
    {
        progress.Report($"{verb} {Count(share.Inputs.Files.Count, "file")}");
        (batch.Progress, batch.OnError) = (progress, message => progress.WriteLine($"error: {message}"));
        return batch.Run(share, cancellation);
    }

    /// <summary>Prints how a batch went, and gives its exit code.</summary>
    public static int Finish(TextWriter output, BatchPart result, string folder)
    {
        var statuses = result.Lines.CountBy(row => row.Status).OrderByDescending(status => status.Value)
            .Select(status => $"{status.Value} {status.Key}");
        output.WriteLine($"{Count(result.Lines.Count, "sounding")}: {string.Join(", ", statuses)}");
        if (result.Reused > 0)
        {
            output.WriteLine($"Skipped {result.Reused} that an earlier run finished.");
        }

        if (result.PassedOver > 0)
        {
            output.WriteLine($"Passed over {Count(result.PassedOver, "file")} of settings, pictures, recordings or reports.");
        }

        if (result.Lines.Count(row => row.HasWarnings) is > 0 and var warned)
        {
            output.WriteLine($"There are warnings in {Count(warned, "report")}.");
        }

        output.WriteLine($"Summary: {Terminal.Plain(Path.Combine(folder, SummaryCsv.FileName))}");
        return result.Faults > 0 ? CommandRunner.Failed
            : result.Lines.All(row => row.Status == StatusNames.Error) ? CommandRunner.BadInput
            : CommandRunner.Done;
    }

    public static string Count(int number, string noun) => $"{number} {noun}{(number == 1 ? "" : "s")}";

    public CompareRequest Request(ParseResult parsed) => new()
    {
        StationPath = parsed.GetValue(Station),
        HeightStepKm = HeightStep.Number(parsed),
        PathKm = PathKm.Number(parsed),
    };

    /// <summary>The parser takes a mistyped option for one more input, and a batch would then run without it.</summary>
    public string[] CheckedPaths(ParseResult parsed)
    {
        string[] paths = parsed.GetRequiredValue(Paths);
        return paths.FirstOrDefault(path => path is "" || (path.StartsWith('-') && !Path.Exists(path))) is { } stray
            ? throw new InputException($"{Hints.Quote(stray)} is neither an option nor a file. See --help.")
            : paths;
    }
}
