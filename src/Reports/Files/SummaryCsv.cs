using IonoHil.Compare;
using IonoHil.Formats.Text;

namespace IonoHil.Reports.Files;

/// <summary>One sounding of a batch, with its report or the reason why it has none.</summary>
/// <param name="File">The input, by its path below the folder that was named.</param>
/// <param name="Record">Which sounding of that file, from 1, where it holds several.</param>
internal sealed record SummaryRow(string File, int? Record)
{
    public DateTimeOffset? Time { get; init; }

    public ReportSummary? Report { get; init; }

    /// <summary>The report's folder, relative to the summary.</summary>
    public string? Folder { get; init; }

    public string? Error { get; init; }
}

/// <summary>Writes summary.csv. The size is that of the strongest disturbance.</summary>
internal static class SummaryCsv
{
    public const string FileName = "summary.csv";

    private static readonly (string Name, Func<SummaryRow, CsvCell> Cell)[] Columns =
    [
        ("file", row => row.File),
        ("time_utc", row => row.Time),
        ("status", row => row.Report?.Status.Name() ?? StatusNames.Error),
        ("fof2_mhz", row => row.Report?.FoF2Mhz?.Value),
        ("hmf2_km", row => row.Report?.HmF2Km?.Value),
        ("disturbances", row => (double?)row.Report?.Disturbances.Count),
        ("foe_mhz", row => row.Report?.FoEMhz?.Value),
        .. Bounds("fof2", "mhz", row => row.Report?.FoF2Mhz),
        .. Bounds("hmf2", "km", row => row.Report?.HmF2Km),
        .. Size("density", "cm3", size => size.DensityCm3),
        .. Size("height", "km", size => size.HeightKm),
        .. Size("half_width", "km", size => size.HalfWidthKm),
        ("points", row => (double?)row.Report?.Points),
        ("height_median_abs_km", row => row.Report?.HeightMedianAbsKm),
        ("amplitude_rms_db", row => row.Report?.AmplitudeRmsDb),
        ("warnings", row => (double?)row.Report?.Warnings.Count),
        ("record", row => (double?)row.Record),
        ("folder", row => row.Folder),
        ("error", row => row.Error),
    ];

    public static void Write(string path, IEnumerable<SummaryRow> rows) => CsvWriter.Write(
        path,
        [.. Columns.Select(column => column.Name)],
        rows.Select(row => Columns.Select(column => column.Cell(row)).ToArray()));

    private static (string, Func<SummaryRow, CsvCell>)[] Bounds(string name, string unit, Func<SummaryRow, Estimate?> estimate) =>
        [($"{name}_low_{unit}", row => estimate(row)?.Low), ($"{name}_high_{unit}", row => estimate(row)?.High)];

    private static (string, Func<SummaryRow, CsvCell>)[] Size(string name, string unit, Func<DisturbanceEstimate, Estimate> part)
    {
        Estimate? Strongest(SummaryRow row) => row.Report?.Disturbances is [var first, ..] ? part(first) : null;
        return [($"{name}_{unit}", row => Strongest(row)?.Value), .. Bounds(name, unit, Strongest)];
    }
}
