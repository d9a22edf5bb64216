using System.Text.Json;
using IonoHil.Benchmarks;
using IonoHil.Formats.Calibrations;
using IonoHil.Formats.Traces;
using IonoHil.Station.Archives;
using IonoHil.Tests.Station;
using static IonoHil.Tests.Station.TestCampaign;

namespace IonoHil.Tests.Cli;

public sealed class ArchiveCommandTests : IDisposable
{
    private readonly TestCampaign test = new();

    [Fact]
    public async Task Reprocessing_applies_a_new_calibration_keeps_the_old_results_and_does_nothing_twice()
    {
        await test.RunAsync(EveryMinute.Replace("5.6", "5.9"), 4);
        Assert.Empty(test.Audit.Faults());
        CalibrationFile.Write(test.Scratch["new.json"], new(Start, [0, 90]) { Level = new(Start, 72, 0.1, 3, 1000, 0, 50) });
        string[] command = ["archive", "reprocess", test.Folder, "--calibration", test.Scratch["new.json"]];

        CommandResult part = await CommandLine.RunAsync([.. command, "--from", "2027-02-28 23:59", "--to", "2027-03-01"]);
        Assert.Contains("Reprocessed: 1. Up to date: 0.", part.Output);
        Assert.Equal([0, 1, 0, 0], test.Rows.Select(row => row.Revision));
        Assert.Contains("Reprocessed: 3. Up to date: 1.", (await CommandLine.RunAsync(command)).Output);

        Assert.Empty(test.Audit.Faults());
        double LevelDb(string name) => TraceCsv.Read(test.PathOf(test.Rows[0], name)).Echoes.Max(echo => echo.AmplitudeDb.Value);
        Assert.Equal(72 - 66, LevelDb("reprocessed-1/trace.csv") - LevelDb("trace.csv"), 0.02);
        Assert.Equal(72, CalibrationFile.Read(test.PathOf(test.Rows[0], "reprocessed-1/calibration.json")).Level.FullScaleDb);

        File.Delete(test.PathOf(test.Rows[0], "sweep.sigmf-data"));
        File.WriteAllText(test.PathOf(test.Rows[1], "sweep.sigmf-meta"), "[]");
        CommandResult back = await CommandLine.RunAsync("archive", "reprocess", test.Folder);
        Assert.Equal(2, back.ExitCode);
        Assert.Contains("Reprocessed: 2. Up to date: 0. Without a recording: 1. Failed: 1.", back.Output);
        Assert.Equal([1, 1, 2, 2], test.Rows.Select(row => row.Revision));
    }

    [Fact]
    public async Task Reindexing_gives_the_same_entries_and_damaged_files_become_errors()
    {
        await test.RunAsync(EveryMinute, 2);
        string before = JsonSerializer.Serialize(test.Rows, ArchiveJson.Compact);
        File.WriteAllText(Path.Combine(test.Folder, "index.sqlite"), "not a database");
        Assert.Contains("indexed: 2", (await CommandLine.RunAsync("archive", "reindex", test.Folder)).Output);
        Assert.Equal(before, JsonSerializer.Serialize(test.Rows, ArchiveJson.Compact));

        File.WriteAllText(test.PathOf(test.Rows[0], "report.json"), "{\"format_version\": 2}");
        CommandResult result = await CommandLine.RunAsync("archive", "reindex", test.Folder);
        Assert.Contains("report.json: this report is in a newer format", result.Error);
        Assert.Equal([true, false], test.Rows.Select(row => row.Status == "error"));
    }

    [Theory]
    [InlineData("sounding.json")]
    [InlineData("analysis.json")]
    public async Task A_damaged_note_never_stops_the_indexing(string name)
    {
        await test.RunAsync(EveryMinute, 1);
        StoredSounding sounding = Archive.Open(test.Folder).Soundings().Single();
        string path = Path.Combine(sounding.Folder, name);
        byte[] sound = File.ReadAllBytes(path);
        Random random = new(5);
        SoundingRow[] rows =
        [
            .. Enumerable.Range(0, 300).Select(minute =>
            {
                byte[] damaged = [.. sound];
                damaged[random.Next(damaged.Length)] = (byte)"0-e\"[n\\ {9"[random.Next(10)];
                File.WriteAllBytes(path, damaged);
                return sounding.Summarise() with { Id = SoundingId.Of(Start.AddMinutes(minute)) };
            }),
        ];

        Assert.Equal(300, test.Index.Rebuild(rows, test.Scratch["new"]));
        Assert.InRange(rows.Count(row => row.Error is not null), 30, 290);
    }

    [SkippableFact]
    public async Task Serving_an_archive_without_an_index_changes_nothing_in_it()
    {
        Skip.If(OperatingSystem.IsWindows(), "No signals.");
        await test.RunAsync(EveryMinute, 2);
        File.Delete(Path.Combine(test.Folder, "index.sqlite"));
        string[] Entries() => Directory.GetFileSystemEntries(test.Folder, "*", SearchOption.AllDirectories);
        string[] before = Entries();

        using ServingProcess server = new("archive", "serve", test.Folder);
        Assert.Equal(2, (await server.JsonAsync("api/timeline")).GetProperty("soundings").GetArrayLength());
        Assert.Equal(0, await server.TerminateAsync());
        Assert.Equal(before, Entries());
    }

    [Theory]
    [InlineData(null, "serve", "not an archive")]
    [InlineData("{\"format_version\": 2}", "reindex", "newer format")]
    [InlineData("{\"format_version\": 1}", "reprocess --from 1/2/2027", "takes a date or time")]
    [InlineData("{\"format_version\": 1}", "reprocess --from 2027-02-01 --to 2027-01-01", "later than")]
    public async Task What_cannot_be_done_is_refused_and_nothing_is_written(string? marker, string command, string message)
    {
        test.Scratch.Write(marker is null ? "archive/other.txt" : "archive/archive.json", marker);
        CommandResult result = await CommandLine.RunAsync(["archive", .. command.Split(' '), test.Folder]);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error);
        Assert.Single(Directory.GetFileSystemEntries(test.Folder));
    }

    public void Dispose() => test.Dispose();
}
