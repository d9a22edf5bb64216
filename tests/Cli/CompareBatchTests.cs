using IonoHil.Cli;
using IonoHil.Formats.Text;
using IonoHil.Reports.Files;

namespace IonoHil.Tests;

public sealed class CompareBatchTests : IDisposable
{
    /// <summary>Too few echoes to fit, which keeps these tests quick.</summary>
    private const string ShortTrace = "frequency_mhz,mode,amplitude_db,virtual_height_km\n4.0,o,20,230\n";

    private static readonly string Quiet = Paths.Fixture("reference/paper-quiet.toml");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private Task<CommandResult> Compare(string background = null) =>
        CommandLine.RunAsync("compare", scratch["in"], "--background", background ?? Quiet, "--out", scratch["in/out"]);

    private string[] Column(string name)
    {
        CsvTable table = CsvTable.Read(scratch["in/out/summary.csv"], "file", "status");
        return [.. table.Rows.Select(row => row.Text(table.Column(name)))];
    }

    [Fact]
    public async Task A_bad_file_is_a_row_and_the_rest_are_done()
    {
        scratch.Write("in/=empty.csv", "");
        scratch.Write("in/a/trace.csv", File.ReadAllText(Paths.Fixture("reference/trace-noisy.csv")));
        scratch.Write("in/b/trace.csv", "Dear diary,");

        CommandResult result = await Compare();

        Assert.Equal(0, result.ExitCode);
        Assert.StartsWith("file,time_utc,status,fof2_mhz,hmf2_km,disturbances,", File.ReadAllText(scratch["in/out/summary.csv"]));
        Assert.Equal(["'=empty.csv", "a/trace.csv", "b/trace.csv"], Column("file"));
        Assert.Equal(["error", "disturbed", "error"], Column("status"));
        Assert.Equal(["", "1", ""], Column("disturbances"));
        Assert.Contains("the file is empty", Column("error")[0]);
        Assert.Contains($"{scratch["in/b/trace.csv"]}: not a sounding", result.Error);
        Assert.True(File.Exists(scratch[$"in/out/{Column("folder")[1]}/report.html"]));
        Assert.True(File.Exists(scratch["in/out/summary.png"]));
    }

    [Fact]
    public async Task A_rerun_redoes_only_what_changed()
    {
        string[] names = ["same", "edited", "damaged", "older", "unillustrated"];
        Array.ForEach(names, name => scratch.Write($"in/{name}.csv", ShortTrace));
        await Compare();
        string summary = File.ReadAllText(scratch["in/out/summary.csv"]);

        Assert.Empty(await Redone(() => Compare()));
        Assert.Equal(summary, File.ReadAllText(scratch["in/out/summary.csv"]));

        scratch.Write("in/edited.csv", ShortTrace.Replace("230", "231"));
        scratch.Write("in/out/damaged/report.json", "{");
        string fingerprint = ReportSummary.Read(scratch["in/out/older/report.json"]).Fingerprint;
        scratch.Write(
            "in/out/older/report.json", File.ReadAllText(scratch["in/out/older/report.json"]).Replace(fingerprint, "0"));
        File.Delete(scratch["in/out/unillustrated/report.html"]);
        Assert.Equal(names[1..], await Redone(() => Compare()));

        string denser = scratch.Write("paper-quiet.toml", File.ReadAllText(Quiet).Replace("561828", "571828"));
        Assert.Equal(names, await Redone(() => Compare(denser)));

        async Task<string[]> Redone(Func<Task<CommandResult>> run)
        {
            Array.ForEach(names, name => File.AppendAllText(scratch[$"in/out/{name}/residuals.csv"], "untouched"));
            Assert.Equal(0, (await run()).ExitCode);
            return [.. names.Where(name => !File.ReadAllText(scratch[$"in/out/{name}/residuals.csv"]).Contains("untouched"))];
        }
    }

    [Theory]
    [InlineData("in/notes.txt", "not a sounding")]
    [InlineData("in/sweep.wav", "ionohil process")]
    public async Task A_folder_without_a_usable_sounding_is_bad_input(string file, string cause)
    {
        scratch.Write(file, "x");

        CommandResult result = await Compare();

        Assert.Equal(CommandRunner.BadInput, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    [Fact]
    public async Task A_report_that_cannot_be_written_fails_the_run()
    {
        scratch.Write("in/a.csv", ShortTrace);
        scratch.Write("in/out/a", "a file where the folder belongs");

        CommandResult result = await Compare();

        Assert.Equal(CommandRunner.Failed, result.ExitCode);
        Assert.Contains(scratch["in/out/a"], result.Error);
    }

    [SkippableFact]
    public async Task A_file_of_several_records_gives_a_row_each_in_order_of_time()
    {
        static string Record(string time) => File.ReadAllText(Paths.External($"data/sao/tromso-series/TR169_2020095{time}.SAO"));
        string day = scratch.Write("day.sao", Record("120000") + Record("090000"));

        CommandResult result = await CommandLine.RunAsync("compare", day, "--own-profile", "--out", scratch["in/out"]);

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(["2020-04-04T09:00:00Z", "2020-04-04T12:00:00Z"], Column("time_utc"));
        Assert.Equal(["day/0002", "day/0001"], Column("folder"));
    }
}
