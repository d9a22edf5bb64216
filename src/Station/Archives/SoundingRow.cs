using System.Text.Json.Serialization;
using IonoHil.Compare;
using IonoHil.Formats.Backgrounds;

namespace IonoHil.Station.Archives;

/// <summary>The size of a disturbance in one sounding.</summary>
internal sealed record DisturbanceSize(Estimate DensityCm3, Estimate HeightKm, Estimate HalfWidthKm);

/// <summary>What the index knows of a sounding. As JSON it is an entry of the API's timeline.</summary>
/// <param name="Id">Its name.</param>
/// <param name="TimeUtc">When the sweep really began.</param>
/// <param name="Status">The report's status, or "error".</param>
internal sealed record SoundingRow(SoundingId Id, DateTimeOffset TimeUtc, string Status)
{
    public string? Station { get; init; }

    public bool Emulated { get; init; }

    [JsonPropertyName("fof2_mhz")]
    public Estimate? FoF2Mhz { get; init; }

    [JsonPropertyName("hmf2_km")]
    public Estimate? HmF2Km { get; init; }

    /// <summary>Strongest first.</summary>
    public IReadOnlyList<DisturbanceSize> Disturbances { get; init; } = [];

    public int Warnings { get; init; }

    public string? Error { get; init; }

    public double PeriodS { get; init; }

    [JsonIgnore]
    public int Revision { get; init; }

    [JsonIgnore]
    public bool HasRecording { get; init; }

    /// <inheritdoc cref="AnalysisNote.Background"/>
    [JsonIgnore]
    public SoundingId? Background { get; init; }

    /// <inheritdoc cref="AnalysisNote.Settings"/>
    [JsonIgnore]
    public string? Settings { get; init; }
}
