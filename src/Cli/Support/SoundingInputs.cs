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

    public static BatchInputs Find(string[] paths, CompareSetup setup, string folder)
    {
        BatchInputs inputs = BatchInputs.Find(paths, setup.SettingsFiles.Append(OutputOption.CreateFolder(folder)));
        string hint = inputs.PassedOver > 0 ? " A recording must go through `ionohil process` first." : "";
        return inputs.Files.Count > 0 ? inputs
            : throw new InputException(
                string.Join(", ", paths), null, $"there is no sounding here ({SoundingFile.KnownFormats}).{hint}");
    }

    /// <summary>It is natural to give an earlier run's model.toml as the background, and that must survive.</summary>
    public static void RefuseToOverwrite(IEnumerable<string> userFiles, IEnumerable<string> folders, IReadOnlyList<string> names)
    {
        static string Full(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        HashSet<string?> targets = [.. folders.Where(folder => folder.Length > 0).Select(Full)];
        if (userFiles.FirstOrDefault(
            file => names.Contains(Path.GetFileName(file)) && targets.Contains(Path.GetDirectoryName(Full(file)))) is { } lost)
        {
            throw new InputException(lost, null, "the report would overwrite this file. Choose another folder with --out.");
        }
    }

    /// <summary>Prints how a batch went, and gives its exit code.</summary>
    public static int Finish(TextWriter output, BatchResult result, int passedOver, string folder)
    {
        var statuses = result.Rows.CountBy(row => row.Status).OrderByDescending(status => status.Value)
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
        return result.Faults > 0 ? CommandRunner.Failed
            : result.Rows.All(row => row.Error is not null) ? CommandRunner.BadInput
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
