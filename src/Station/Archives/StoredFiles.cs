using System.Text.Json.Serialization;
using IonoHil.Core;
using IonoHil.Formats.Backgrounds;

namespace IonoHil.Station.Archives;

/// <summary>What each JSON file of an archive begins with. On its own, it is archive.json.</summary>
internal record StoredFile
{
    [JsonPropertyOrder(-2)]
    public int FormatVersion { get; init; } = ArchiveJson.FormatVersion;

    [JsonPropertyOrder(-1)]
    public string ProgramVersion { get; init; } = Product.Version;
}

/// <summary>sounding.json: how the sweep came to be made.</summary>
/// <param name="Station">The station's name.</param>
/// <param name="PeriodS">The schedule's period.</param>
/// <param name="Emulated">No real sky was sounded.</param>
/// <param name="Warnings">Doubts about its date or its calibration.</param>
internal sealed record SweepNote(string? Station, double PeriodS, bool Emulated, IReadOnlyList<string> Warnings) : StoredFile
{
    public const string FileName = "sounding.json";
}

/// <summary>analysis.json: how the results beside it were made.</summary>
/// <param name="Settings">A hash that soundings share if one may serve as another's background.</param>
internal sealed record AnalysisNote(string Settings) : StoredFile
{
    public const string FileName = "analysis.json";

    /// <summary>The quiet sounding that the background started from.</summary>
    public SoundingId? Background { get; init; }

    /// <summary>The quiet soundings that gave the antenna's pattern.</summary>
    public IReadOnlyList<SoundingId> Pattern { get; init; } = [];

    public RasterAxes? Raster { get; init; }

    /// <summary>Why there is no report.</summary>
    public string? Error { get; init; }
}
