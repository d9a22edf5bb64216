using IonoHil.Station.Analysis;

namespace IonoHil.Tests;

public sealed class BatchInputsTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Equal_and_awkward_names_get_folders_of_their_own()
    {
        string[] names =
            ["a/trace.csv", "b/trace.csv", "b/TRACE.sao", "b/plain", "b/summary.csv.txt", "b/x y.csv", "b/x_y.csv", "b/one.csv"];
        Array.ForEach(names, name => scratch.Write(name, "x"));

        var files = BatchInputs.Find([scratch["a"], scratch["b"], scratch["b/one.csv"]], []).Files;

        Assert.Equal(names.Length, files.Count);
        Assert.Distinct(files.Select(file => file.Name));
        Assert.Distinct(files.Select(file => file.Folder).Concat(["plain", "summary.csv"]), StringComparer.OrdinalIgnoreCase);
        Assert.Contains(files, file => file is { Name: "one.csv", Folder: "one" });
    }

    [SkippableFact]
    public void A_search_leaves_out_reports_settings_hidden_files_and_loops()
    {
        Skip.If(OperatingSystem.IsWindows(), "Links need privileges there, and a dot hides nothing.");
        Array.ForEach(["in/day/1.sao", "in/station.toml", "in/.hidden", "in/out/x.csv"], name => scratch.Write(name, "x"));
        new ComparisonRun(SampleComparisons.Trace, SampleComparisons.Disturbed, new(new(0, 0, 0), ""))
            .WriteData(scratch["in/older"]);
        scratch.Write("in/residuals.csv", "frequency_mhz,mode,amplitude_db");
        Directory.CreateSymbolicLink(scratch["in/day/loop"], scratch["in"]);

        BatchInputs found = BatchInputs.Find([scratch["in"]], [scratch["in/out/"]]);

        Assert.Equal(["day/1.sao", "residuals.csv"], found.Files.Select(file => file.Name));
        Assert.Equal(5, found.PassedOver);
    }
}
