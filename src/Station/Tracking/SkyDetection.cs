using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Reports.Files;
using IonoHil.Station.Archives;

namespace IonoHil.Station.Tracking;

/// <summary>One disturbance in one sounding.</summary>
/// <param name="Sounding">Where it was seen.</param>
/// <param name="Number">Its place in that sounding's report, from 1.</param>
/// <param name="Time">When the sweep began.</param>
/// <param name="PeriodS">The schedule's period then.</param>
internal sealed record SkyDetection(SoundingId Sounding, int Number, DateTimeOffset Time, double PeriodS)
{
    /// <summary>Null where the sky is disturbed but the model gives no size.</summary>
    public DisturbanceSize? Size { get; init; }

    /// <summary>The event that it is linked into.</summary>
    public string? Event { get; init; }

    public double? HeightKm => Size?.HeightKm.Value;

    public static IReadOnlyList<SkyDetection> Of(SoundingRow row) => row.Status != SkyStatus.Disturbed.Name() ? [] :
    [
        .. row.Disturbances.DefaultIfEmpty()
            .Select((size, i) => new SkyDetection(row.Id, i + 1, row.TimeUtc, row.PeriodS) { Size = size }),
    ];
}
