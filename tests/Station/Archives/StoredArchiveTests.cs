using IonoHil.Benchmarks.Studies;
using IonoHil.Formats.Text;
using IonoHil.Station.Archives;
using IonoHil.Station.Tracking;

namespace IonoHil.Tests.Station;

/// <summary>
/// The fixture was written by version 1.0.0 and must never be made anew: it stands for the archives that users have. Its sky is
/// the paper's, with a disturbance of 95000 cm⁻³ at 202.2 km in the second sounding and at 199.2 km in the third.
/// </summary>
public sealed class StoredArchiveTests : IDisposable
{
    private readonly TestCampaign test = new();

    [Fact]
    public async Task An_archive_of_format_1_is_opened_reindexed_and_reprocessed()
    {
        string fixture = Paths.Fixture("archive-1");
        string[] paths = Directory.GetFiles(fixture, "*", SearchOption.AllDirectories);
        string[] names = [.. paths.Select(path => Path.GetRelativePath(fixture, path))];
        foreach (string name in names)
        {
            AtomicFile.WriteBytes(Path.Combine(test.Folder, name), File.ReadAllBytes(Path.Combine(fixture, name)));
        }

        using (BorrowedIndex opened = new(Archive.Open(test.Folder), _ => { }, CancellationToken.None))
        {
            Assert.Equal("Format 1", opened.Index.Latest().Station);
        }

        Assert.Contains("indexed: 3", (await CommandLine.RunAsync("archive", "reindex", test.Folder)).Output);
        IReadOnlyList<SoundingRow> rows = test.Rows;
        Assert.Equal([("quiet", 0), ("disturbed", 0), ("disturbed", 1)], rows.Select(row => (row.Status, row.Revision)));
        Assert.Equal(2, Assert.Single(test.Index.Events(DateTimeOffset.UnixEpoch, DateTimeOffset.MaxValue)).Detections);
        QuietHistory history = QuietHistory.Before(rows[1].Id, rows[0].Settings, false, Archive.Open(test.Folder), test.Index);
        Assert.Equal(rows[0].Id, history.Background);

        CommandResult result = await CommandLine.RunAsync("archive", "reprocess", test.Folder);
        Assert.Contains("Reprocessed: 1. Up to date: 0. Without a recording: 2. Failed: 0.", result.Output);
        Assert.Equal(2, test.Rows[2].Revision);
        Assert.True(Trial.Covers(Assert.Single(test.Rows[2].Disturbances).DensityCm3, 95_000));

        // The emulator that made it had a constant field, and so short a sweep cannot show that by itself.
        using Scratch scratch = new();
        string stored = File.ReadAllText(paths.First(path => Path.GetFileName(path) == "station.toml"));
        string constant = scratch.Write("station.toml", stored.Replace("[field]", "[field]\nfalls_with_height = false"));
        await CommandLine.RunAsync("archive", "reprocess", test.Folder, "--station", constant);
        DisturbanceSize size = Assert.Single(test.Rows[2].Disturbances);
        Assert.Equal(95_000, size.DensityCm3.Value.Value, 9500.0);
        Assert.Equal(199.2, size.HeightKm.Value.Value, 3.0);
        Assert.All(names.Where(name => name != Archive.IndexFileName), name =>
            Assert.Equal(File.ReadAllBytes(Path.Combine(fixture, name)), File.ReadAllBytes(Path.Combine(test.Folder, name))));
    }

    public void Dispose() => test.Dispose();
}
