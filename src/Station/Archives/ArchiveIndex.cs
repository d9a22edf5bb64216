using IonoHil.Compare;
using IonoHil.Formats.Backgrounds;
using IonoHil.Reports.Files;
using IonoHil.Station.Tracking;
using Microsoft.Data.Sqlite;
using static IonoHil.Station.Archives.IndexDatabase;

namespace IonoHil.Station.Archives;

/// <summary>
/// Finds soundings and events by time. It holds nothing that the files do not. Any thread may read it, and one may write.
/// </summary>
internal sealed class ArchiveIndex(string path)
{
    /// <summary>Throws <see cref="IndexLostException"/> if it needs rebuilding. Undoes a write that was cut short.</summary>
    public void Check() => Use(path, SqliteOpenMode.ReadWrite, db => Rows(db, "ORDER BY id DESC LIMIT 1"));

    /// <summary>Adds a sounding or replaces its entry.</summary>
    public void Put(SoundingRow row) => Use(path, SqliteOpenMode.ReadWrite, db =>
    {
        Insert(db, row);
        DetectionTable.Replace(db, row);
        return row;
    });

    public void MarkRecordingDeleted(SoundingId id) =>
        Use(path, SqliteOpenMode.ReadWrite, db => db.Run("UPDATE soundings SET has_recording = 0 WHERE id = $1", id.Text));

    /// <summary>Reads every sounding's files into a new file, which then takes the index's place.</summary>
    public int Rebuild(Archive archive, string scratchPath, Action<SoundingRow>? seen, CancellationToken cancellation) =>
        Rebuild(
            archive.Soundings().Select(sounding =>
            {
                cancellation.ThrowIfCancellationRequested();
                SoundingRow row = sounding.Summarise();
                seen?.Invoke(row);
                return row;
            }),
            scratchPath);

    /// <summary>The rows must be in order of their ids.</summary>
    public int Rebuild(IEnumerable<SoundingRow> rows, string scratchPath)
    {
        try
        {
            int total = Use(scratchPath, SqliteOpenMode.ReadWriteCreate, db =>
            {
                EventLinker linker = new([]);
                int count = 0;
                foreach (SoundingRow row in rows)
                {
                    Insert(db, row);
                    DetectionTable.Insert(db, linker.Link(SkyDetection.Of(row)));
                    count++;
                }

                return count;
            });
            File.Delete($"{path}-journal"); // The old file's journal would be rolled back into the new one.
            File.Move(scratchPath, path, overwrite: true);
            return total;
        }
        finally
        {
            File.Delete(scratchPath);
        }
    }

    public SoundingRow? Latest() => Read(db => Rows(db, "ORDER BY id DESC LIMIT 1")).SingleOrDefault();

    /// <summary>The soundings whose slots lie from one time up to another, in order.</summary>
    public IReadOnlyList<SoundingRow> Between(DateTimeOffset from, DateTimeOffset to) =>
        Read(db => Rows(db, "WHERE id >= $1 AND id < $2 ORDER BY id", SoundingId.Stamp(from), SoundingId.Stamp(to)));

    /// <summary>The last sounding before one time, and the first from another on.</summary>
    public (SoundingId? Before, SoundingId? After) Around(DateTimeOffset from, DateTimeOffset to) => Read(db => (
        Ids(db, "WHERE id < $1 ORDER BY id DESC LIMIT 1", SoundingId.Stamp(from)).SingleOrDefault(),
        Ids(db, "WHERE id >= $1 ORDER BY id LIMIT 1", SoundingId.Stamp(to)).SingleOrDefault()));

    /// <summary>The oldest recordings before a time, leaving out so many of the newest whatever their age.</summary>
    public IReadOnlyList<SoundingId> RecordingsBefore(DateTimeOffset time, long spared, int most) => Read(db => Ids(
        db,
        """
        INDEXED BY recordings WHERE has_recording = 1 AND id < $1
        AND id <= (SELECT id FROM soundings INDEXED BY recordings WHERE has_recording = 1 ORDER BY id DESC LIMIT 1 OFFSET $2)
        ORDER BY id LIMIT $3
        """,
        SoundingId.Stamp(time),
        spared,
        most));

    /// <summary>The events that were seen between two times, whole, in order of their start.</summary>
    public IReadOnlyList<SkyEvent> Events(DateTimeOffset from, DateTimeOffset to) =>
        SkyEvent.From(Read(db => DetectionTable.OfEventsBetween(db, from, to)));

    private static SoundingId[] Ids(IndexDatabase db, string choice, params object?[] values) =>
        [.. db.Query($"SELECT id FROM soundings {choice}", row => IdAt(row, 0), values)];

    private static SoundingRow[] Rows(IndexDatabase db, string choice, params object?[] values)
    {
        SoundingRow[] rows = [.. db.Query($"SELECT * FROM soundings {choice}", Row, values)];
        if (rows.Length == 0)
        {
            return rows;
        }

        ILookup<SoundingId, DisturbanceSize?> sizes = DetectionTable.Between(db, rows[0].Id, rows[^1].Id)
            .ToLookup(detection => detection.Sounding, detection => detection.Size);
        return
        [
            .. rows.Select(row => row.Status == SkyStatus.Disturbed.Name()
                ? row with { Disturbances = [.. sizes[row.Id].OfType<DisturbanceSize>()] }
                : row),
        ];
    }

    private static SoundingRow Row(SqliteDataReader row) =>
        new(IdAt(row, 0), DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(1)), row.GetString(2))
        {
            Station = TextAt(row, 3),
            Emulated = row.GetBoolean(4),
            Warnings = row.GetInt32(5),
            Error = TextAt(row, 6),
            PeriodS = row.GetDouble(7),
            Revision = row.GetInt32(8),
            HasRecording = row.GetBoolean(9),
            Settings = TextAt(row, 10),
            Background = SoundingId.Parse(TextAt(row, 11)),
            FoF2Mhz = EstimateAt(row, 12),
            HmF2Km = EstimateAt(row, 15),
        };

    private static void Insert(IndexDatabase db, SoundingRow row) => db.Run(
        "INSERT OR REPLACE INTO soundings "
        + "VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18)",
        [
            row.Id.Text, row.TimeUtc.ToUnixTimeMilliseconds(), row.Status, row.Station, row.Emulated, row.Warnings, row.Error,
            row.PeriodS, row.Revision, row.HasRecording, row.Settings, row.Background?.Text,
            .. Cells(row.FoF2Mhz), .. Cells(row.HmF2Km),
        ]);

    private T Read<T>(Func<IndexDatabase, T> query) => Use(path, SqliteOpenMode.ReadOnly, query);
}
