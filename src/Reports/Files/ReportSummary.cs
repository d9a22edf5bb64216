using System.Text.Json;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Formats.Text;
using IonoHil.Scaling.Values;

namespace IonoHil.Reports.Files;

/// <summary>What a stored report.json says, for summaries and indexes. What it does not know is null.</summary>
internal sealed record ReportSummary(SkyStatus Status)
{
    public string Statement { get; init; } = "";

    public DateTimeOffset? Time { get; init; }

    public string? StationName { get; init; }

    public Estimate? FoF2Mhz { get; init; }

    public Estimate? HmF2Km { get; init; }

    public Estimate? FoEMhz { get; init; }

    /// <summary>Null in a report that was stored without them.</summary>
    public Characteristics? Values { get; init; }

    /// <summary>Strongest first.</summary>
    public IReadOnlyList<DisturbanceEstimate> Disturbances { get; init; } = [];

    public int Points { get; init; }

    public double? HeightMedianAbsKm { get; init; }

    public double? AmplitudeRmsDb { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public string? ProgramVersion { get; init; }

    public string? Fingerprint { get; init; }

    /// <summary>A missing, damaged or newer file is an <see cref="InputException"/>.</summary>
    public static ReportSummary Read(string path) => From(JsonFile.Read(path), path);

    public static ReportSummary From(JsonElement report, string path)
    {
        double? version = Number(report, "format_version");
        if (version > ReportJson.FormatVersion)
        {
            throw new InputException(path, null, "this report is in a newer format. Update ionohil to read it.");
        }

        if (version is null || StatusNames.Parse(Text(report, "status")) is not { } status)
        {
            throw new InputException(path, null, "not a report of ionohil: its format_version or status is missing.");
        }

        JsonElement? background = report.Member("background"), fit = report.Member("fit");
        Estimate? OfBackground(string name) => Interval(background?.Member("intervals"), name)
            ?? (Number(background, name) is { } value ? new(value, null, null) : null);

        return new(status)
        {
            Statement = Text(report, "statement") ?? "",
            Time = report.Member("time_utc") is { ValueKind: JsonValueKind.String } stamp
                && stamp.TryGetDateTimeOffset(out var time)
                ? time : null,
            StationName = Text(report, "station"),
            FoF2Mhz = OfBackground("fof2_mhz"),
            HmF2Km = OfBackground("hmf2_km"),
            FoEMhz = OfBackground("foe_mhz"),
            Values = CharacteristicsJson.Read(report.Member("characteristics")) is { } values
                ? values with { Edited = report.Member("edited")?.ValueKind == JsonValueKind.True ? [] : null }
                : null,
            Disturbances = [.. Items(report, "disturbances").Select(Size)],
            Points = (int)(Number(fit, "points") ?? 0),
            HeightMedianAbsKm = Number(fit, "height_median_abs_km"),
            AmplitudeRmsDb = Number(fit, "amplitude_rms_db"),
            Warnings = [.. Items(report, "warnings").Select(warning => warning.ToString())],
            ProgramVersion = Text(report, "program_version"),
            Fingerprint = Text(report.Member("input"), "fingerprint"),
        };
    }

    private static DisturbanceEstimate Size(JsonElement size)
    {
        Estimate Part(string name) => Interval(size, name) ?? new(null, null, null);
        return new(Part("density_cm3"), Part("height_km"), Part("half_width_km"))
        {
            HorizontalHalfWidthKm = Interval(size, "horizontal_half_width_km"),
            RelativeDensity = Number(size, "relative_density") ?? double.NaN,
            Significance = Number(size, "significance") ?? double.NaN,
        };
    }

    private static Estimate? Interval(JsonElement? parent, string name) =>
        parent?.Member(name) is { } part ? new(Number(part, "value"), Number(part, "low"), Number(part, "high")) : null;

    private static double? Number(JsonElement? parent, string name) =>
        parent?.Member(name) is { ValueKind: JsonValueKind.Number } part && part.TryGetDouble(out double value)
            && double.IsFinite(value)
            ? value : null;

    private static string? Text(JsonElement? parent, string name) =>
        parent?.Member(name) is { ValueKind: JsonValueKind.String } part ? part.GetString() : null;

    private static JsonElement[] Items(JsonElement parent, string name) =>
        parent.Member(name) is { ValueKind: JsonValueKind.Array } part ? [.. part.EnumerateArray()] : [];
}
