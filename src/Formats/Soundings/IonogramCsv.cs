using IonoHil.Core;
using IonoHil.Formats.Text;
using IonoHil.Formats.Traces;

namespace IonoHil.Formats.Soundings;

/// <summary>An ionogram as a row for each cell: the way in for a sounder that has no format of its own.</summary>
internal static class IonogramCsv
{
    /// <summary>Three numbers, their separators and the line's end.</summary>
    private const int ShortestRow = 6;

    private static readonly CsvQuantity Level = new(["level"], ("_db", 1), ("", 1));

    /// <summary>Null unless the header has a level and no amplitude, which would make it a trace.</summary>
    public static SoundingRecord? TryParse(string text, string path)
    {
        if (CsvTable.TryParse(text, path, IsHeader) is not { } table)
        {
            return null;
        }

        CsvColumn? frequency = table.Find(EchoColumns.Frequency.Matches), height = EchoColumns.FindHeight(table);
        CsvColumn? level = table.Find(Level.Matches), mode = table.Find("mode"), time = table.Find(EchoColumns.TimeName);
        CsvColumn? doppler = table.Find("doppler_hz"), zenith = table.Find("zenith_deg"), azimuth = table.Find("azimuth_deg");
        List<ListedCell> cells = new(Math.Min(text.AsSpan().Count('\n'), Math.Min(text.Length / ShortestRow, Limits.CsvRows)));
        DateTimeOffset? start = null;
        foreach (CsvRow row in table.Rows)
        {
            start ??= EchoColumns.Time(row, time);
            cells.Add(new(
                EchoColumns.Frequency.Read(row, frequency, 0.001, 100) ?? throw row.Error("the frequency is missing."),
                EchoColumns.Height.Read(row, height, -1000, EchoColumns.MaxHeightKm) ?? throw row.Error("the height is missing."),
                row.Span(level) is ['-', 'i' or 'I', ..] ? double.NaN
                    : Level.Read(row, level, -999, 999) ?? double.NaN,
                EchoColumns.Mode(row, mode))
            {
                DopplerHz = row.OptionalNumber(doppler, -999, 999),
                Arrival = EchoColumns.Arrival(row, zenith, azimuth),
            });
        }

        Sounding sounding = new()
        {
            Ionograms = CellList.ToIonograms(cells, path),
            Time = start,
            Warnings = [.. EchoColumns.AssumedUnits(frequency, height, level)],
        };
        return new(sounding, "ionogram CSV");
    }

    private static bool IsHeader(IReadOnlyList<string> names) => names.Any(EchoColumns.Frequency.Matches)
        && names.Any(EchoColumns.Height.Matches) && names.Any(Level.Matches) && !names.Any(EchoColumns.Amplitude.Matches);
}
