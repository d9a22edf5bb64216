using IonoHil.Compare;
using IonoHil.Station.Tracking;
using Microsoft.Data.Sqlite;
using static IonoHil.Station.Archives.IndexDatabase;

namespace IonoHil.Station.Archives;

/// <summary>The index's detections, each with the event that it belongs to.</summary>
internal static class DetectionTable
{
    private static readonly Estimate Unknown = new(null, null, null);

    public static void Insert(IndexDatabase db, IEnumerable<SkyDetection> detections)
    {
        foreach (SkyDetection one in detections)
        {
            db.Run(
                "INSERT OR REPLACE INTO detections VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14)",
                [
                    one.Sounding.Text, one.Number, one.Time.ToUnixTimeMilliseconds(), one.PeriodS, one.Event,
                    .. Cells(one.Size?.DensityCm3), .. Cells(one.Size?.HeightKm), .. Cells(one.Size?.HalfWidthKm),
                ]);
        }
    }

    /// <summary>Stores a sounding's detections, and links later ones afresh as far as they can depend on it.</summary>
    public static void Replace(IndexDatabase db, SoundingRow row)
    {
        db.Run("DELETE FROM detections WHERE sounding = $1", row.Id.Text);
        string horizon = SoundingId.Stamp(row.Id.Slot - EventLinker.Memory);
        EventLinker linker = new(Select(db, "sounding >= $1 AND sounding < $2", horizon, row.Id.Text));
        Insert(db, linker.Link(SkyDetection.Of(row)));

        List<SkyDetection> later = [];
        foreach (SkyDetection next in Select(db, "sounding > $1", row.Id.Text))
        {
            if (next.Sounding.Slot - (later is [.., var last] ? last.Sounding : row.Id).Slot > EventLinker.Memory)
            {
                break;
            }

            later.Add(next);
        }

        Insert(db, later.GroupBy(one => one.Sounding).SelectMany(sounding => linker.Link([.. sounding])).Except(later));
    }

    /// <summary>From one sounding to another, both included.</summary>
    public static IEnumerable<SkyDetection> Between(IndexDatabase db, SoundingId first, SoundingId last) =>
        Select(db, "sounding BETWEEN $1 AND $2", first.Text, last.Text);

    public static SkyDetection[] OfEventsBetween(IndexDatabase db, DateTimeOffset from, DateTimeOffset to) =>
    [
        .. Select(
            db,
            "event IN (SELECT event FROM detections WHERE sounding >= $1 AND sounding < $2)",
            SoundingId.Stamp(from),
            SoundingId.Stamp(to)),
    ];

    private static IEnumerable<SkyDetection> Select(IndexDatabase db, string condition, params object?[] values) =>
        db.Query($"SELECT * FROM detections WHERE {condition} ORDER BY sounding, number", Read, values);

    private static SkyDetection Read(SqliteDataReader row) =>
        new(IdAt(row, 0), row.GetInt32(1), DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(2)), row.GetDouble(3))
        {
            Event = TextAt(row, 4),
            Size = (EstimateAt(row, 5), EstimateAt(row, 8), EstimateAt(row, 11)) switch
            {
                (null, null, null) => null,
                var (density, height, width) => new(density ?? Unknown, height ?? Unknown, width ?? Unknown),
            },
        };
}
