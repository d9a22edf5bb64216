using System.Text;
using IonoHil.Compare;
using IonoHil.Formats.Text;
using IonoHil.Scaling.Values;

namespace IonoHil.Reports.Files;

/// <summary>One sounding of a batch, with its report or the reason why it has none.</summary>
/// <param name="File">The input, by its path below the folder that was named.</param>
/// <param name="Record">Which sounding of that file, from 1, where it holds several.</param>
internal sealed record SummaryRow(string File, int? Record)
{
    public DateTimeOffset? Time { get; init; }

    public ReportSummary? Report { get; init; }

    /// <summary>For a sounding that was scaled and not compared.</summary>
    public ScaleSummary? Scaled { get; init; }

    public string Status => Report?.Status.Name() ?? Scaled?.Status ?? StatusNames.Error;

    public int? Warnings => Report?.Warnings.Count ?? Scaled?.Warnings;

    public Characteristics? Values => Report?.Values ?? Scaled?.Values;

    /// <summary>As scaled; from the fit where there are no heights to scale.</summary>
    public Estimate? FoF2Mhz => AsEstimate(Values?.FoF2Mhz) ?? Report?.FoF2Mhz;

    public Estimate? HmF2Km => Report?.HmF2Km ?? AsEstimate(Scaled?.HmF2Km);

    /// <summary>The report's folder, relative to the summary.</summary>
    public string? Folder { get; init; }

    public string? Error { get; init; }

    private static Estimate? AsEstimate(Characteristic? one) => one?.Shown is null ? null : new(one.Value, one.Low, one.High);
}

/// <summary>What a summary keeps of a scaled sounding.</summary>
internal sealed record ScaleSummary(string Status, Characteristics Values, Characteristic? HmF2Km, int Warnings);

/// <summary>Writes summary.csv. The size is that of the strongest disturbance.</summary>
internal static class SummaryCsv
{
    public const string FileName = "summary.csv";

    private static readonly (string Name, Func<SummaryRow, CsvCell> Cell)[] Columns =
    [
        ("file", row => row.File),
        ("time_utc", row => row.Time),
        ("status", row => row.Status),
        ("fof2_mhz", row => Rounded(row.FoF2Mhz?.Value)),
        ("hmf2_km", row => Rounded(row.HmF2Km?.Value)),
        ("disturbances", row => (double?)row.Report?.Disturbances.Count),
        ("foe_mhz", row => Rounded(row.Values?.FoEMhz.Value)),
        .. Bounds("fof2", "mhz", row => row.FoF2Mhz),
        .. Bounds("hmf2", "km", row => row.HmF2Km),
        .. Size("density", "cm3", size => size.DensityCm3),
        .. Size("height", "km", size => size.HeightKm),
        .. Size("half_width", "km", size => size.HalfWidthKm),
        ("points", row => (double?)row.Report?.Points),
        ("height_median_abs_km", row => row.Report?.HeightMedianAbsKm),
        ("amplitude_rms_db", row => row.Report?.AmplitudeRmsDb),
        ("warnings", row => (double?)row.Warnings),
        ("record", row => (double?)row.Record),
        ("folder", row => row.Folder),
        ("error", row => row.Error),
        .. CharacteristicField.All.SelectMany(Scaled)
            .Where(column => column.Name is not ("fof2_mhz" or "fof2_low_mhz" or "fof2_high_mhz" or "foe_mhz")),
        (CharacteristicField.SpreadName, row => row.Values?.HasSpreadF is { } isSpread ? (isSpread ? "1" : "0") : null),
        ("background_fof2_mhz", row => row.Report?.FoF2Mhz?.Value),
        ("edited", row => row.Values is { } values ? (values.Edited is null ? "0" : "1") : null),
    ];

    /// <summary>One row, with its line end.</summary>
    public static string Line(SummaryRow row) => CsvWriter.Line([.. Columns.Select(column => column.Cell(row))]);

    public static void Write(string path, IEnumerable<string> lines) => AtomicFile.Write(path, file =>
    {
        foreach (string line in lines.Prepend(CsvWriter.Line([.. Columns.Select(column => (CsvCell)column.Name)])))
        {
            file.Write(Encoding.UTF8.GetBytes(line));
        }
    });

    private static (string, Func<SummaryRow, CsvCell>)[] Bounds(string name, string unit, Func<SummaryRow, Estimate?> estimate) =>
        [($"{name}_low_{unit}", row => Rounded(estimate(row)?.Low)),
            ($"{name}_high_{unit}", row => Rounded(estimate(row)?.High))];

    private static double? Rounded(double? number) => number is { } known ? Math.Round(known, 4) : null;

    private static (string Name, Func<SummaryRow, CsvCell>)[] Scaled(CharacteristicField field)
    {
        Characteristic? Of(SummaryRow row) => row.Values is { } values ? field.Of(values) : null;
        return
        [
            (field.Name, row => field.Stored(Of(row)?.Value)),
            (field.Named("low"), row => field.Stored(Of(row)?.Low)),
            (field.Named("high"), row => field.Stored(Of(row)?.High)),
            ($"{field.Stem}_qualifying", row => Of(row)?.Qualifier?.ToString()),
            ($"{field.Stem}_descriptive", row => Of(row)?.Descriptor?.ToString()),
        ];
    }

    private static (string, Func<SummaryRow, CsvCell>)[] Size(string name, string unit, Func<DisturbanceEstimate, Estimate> part)
    {
        Estimate? Strongest(SummaryRow row) => row.Report?.Disturbances is [var first, ..] ? part(first) : null;
        return [($"{name}_{unit}", row => Strongest(row)?.Value), .. Bounds(name, unit, Strongest)];
    }
}
