using System.Collections.Concurrent;
using IonoHil.Formats.Soundings;
using IonoHil.Reports.Files;

namespace IonoHil.Station.Analysis;

/// <summary>Scales many soundings.</summary>
internal sealed class ScalingBatch(CompareSetup setup, string folder, bool withPlots, Exporter exporter)
    : SoundingBatch(setup, folder)
{
    private readonly ConcurrentDictionary<string, int> warnings = [];
    private readonly ConcurrentBag<ExportRecord> exports = [];

    public override BatchPart Run(BatchShare share, CancellationToken cancellation) =>
        base.Run(share, cancellation) with { Exports = [.. exports], Warnings = warnings };

    protected override SummaryRow Process(
        SummaryRow row, string path, SoundingRecord record, string? fingerprint, CancellationToken cancellation)
    {
        ScalingRun run = Setup.Scale(record, path);
        run.Write(Path.Combine(Folder, row.Folder!), path, withPlots);
        Array.ForEach(exporter.Records(run, record.UrsiCode, row), exports.Add);
        foreach (string warning in run.Warnings)
        {
            warnings.AddOrUpdate(warning, 1, (_, count) => count + 1);
        }

        return row with { Scaled = run.Summary, Time = run.Sounding.Time };
    }
}
