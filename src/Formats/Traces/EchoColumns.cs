using System.Globalization;
using IonoHil.Core;
using IonoHil.Formats.Text;

namespace IonoHil.Formats.Traces;

/// <summary>The columns that traces and ionograms share, under the names that people give them.</summary>
internal static class EchoColumns
{
    public const string TimeName = "time_utc";

    /// <summary>Far above any echo even at a cusp, and below any height given in metres.</summary>
    public const double MaxHeightKm = 50_000;

    public static CsvQuantity Frequency { get; } =
        new(["frequency", "freq", "f"], ("_mhz", 1), ("", 1), ("_khz", 1e-3), ("_hz", 1e-6));

    public static CsvQuantity Amplitude { get; } = new(["amplitude", "amp"], ("_db", 1), ("", 1));

    public static CsvQuantity Height { get; } =
        new(["virtual_height", "virtualheight", "height", "range", "h", "hv", "hprime"], ("_km", 1), ("", 1), ("_m", 1e-3));

    /// <summary>A table may have a true height beside the virtual one, so the full name wins.</summary>
    public static CsvColumn? FindHeight(CsvTable table) =>
        table.Find(name => name.StartsWith("virtual", StringComparison.Ordinal) && Height.Matches(name))
        ?? table.Find(Height.Matches);

    /// <summary>A warning that names each of these columns that states no unit, with the unit that it is read in.</summary>
    public static IEnumerable<string> AssumedUnits(CsvColumn? frequency, CsvColumn? height, CsvColumn? level)
    {
        static string? Assumed(CsvColumn? column, string meaning, params string[] units) =>
            column is null || units.Any(unit => column.Name.EndsWith(unit, StringComparison.Ordinal))
                ? null
                : $"{Hints.Quote(column.Name)} is taken as {meaning}";
        string?[] parts =
            [Assumed(frequency, "MHz", "hz"), Assumed(height, "virtual height in km", "_km", "_m"), Assumed(level, "dB", "_db")];
        return parts.Any(part => part is not null) ? [$"Units are not stated: {string.Join(", ", parts.OfType<string>())}."] : [];
    }

    public static WaveMode? Mode(CsvRow row, CsvColumn? column) =>
        row.IsEmpty(column) ? null : row.Text(column).ToLowerInvariant() switch
        {
            // The second letter of each is Cyrillic, which looks the same.
            "o" or "о" or "o-mode" or "ordinary" => WaveMode.Ordinary,
            "x" or "х" or "x-mode" or "extraordinary" => WaveMode.Extraordinary,
            _ => throw row.Error($"mode is {Hints.Quote(row.Text(column))}, but must be o, x or empty."),
        };

    /// <summary>The year must come first: 01/02/2024 can be read in two ways.</summary>
    public static DateTimeOffset? Time(CsvRow row, CsvColumn? column) => row.IsEmpty(column) ? null
        : row.Text(column) is [_, _, _, _, '-' or '/' or '.', ..] text && char.IsAsciiDigit(text[2])
            && DateTimeOffset.TryParse(
                text.Replace("UTC", "", StringComparison.OrdinalIgnoreCase), CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal, out var time)
            ? time
            : throw row.Error($"{TimeName} is {Hints.Quote(row.Text(column))}, but must be written as 2024-05-11T13:30:00Z.");

    public static Arrival? Arrival(CsvRow row, CsvColumn? zenith, CsvColumn? azimuth) =>
        row.OptionalNumber(zenith, 0, 90) is { } zenithDeg
            ? new((float)zenithDeg, (float)(row.OptionalNumber(azimuth, -360, 360) ?? double.NaN))
            : null;
}
