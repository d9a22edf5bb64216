using System.Collections.Concurrent;
using IonoHil.Formats.Soundings;
using IonoHil.Reports.Files;

namespace IonoHil.Station.Analysis;

/// <summary>Scales many soundings.</summary>
internal sealed class ScalingBatch(CompareSetup setup, string folder, bool withPlots, Exporter exporter)
    : SoundingBatch(setup, folder)
{
    private const int MostWarnings = 12;

    private readonly ConcurrentDictionary<string, int> warnings = [];

    /// <summary>The commonest warnings, each with its number of soundings. There is no report that would hold them.</summary>
    public IEnumerable<KeyValuePair<string, int>> Warnings =>
        warnings.OrderByDescending(warning => warning.Value).ThenBy(warning => warning.Key, StringComparer.Ordinal)
            .Take(MostWarnings);

    protected override bool WithPlots => withPlots;

    protected override SummaryRow Process(
        SummaryRow row, string path, SoundingRecord record, string? fingerprint, CancellationToken cancellation)
    {
        ScalingRun run = Setup.Scale(record, path);
        run.Write(Path.Combine(Folder, row.Folder!), path, withPlots);
        exporter.Add(run, record.UrsiCode, row);
        foreach (string warning in run.Warnings)
        {
            warnings.AddOrUpdate(warning, 1, (_, count) => count + 1);
        }

        return row with { Scaled = run.Summary, Time = run.Sounding.Time };
    }
}
