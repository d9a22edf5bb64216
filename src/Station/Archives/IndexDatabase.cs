using IonoHil.Compare;
using Microsoft.Data.Sqlite;

namespace IonoHil.Station.Archives;

/// <summary>The index is missing, damaged or of another version. Rebuilding it is the cure.</summary>
internal sealed class IndexLostException(string message, Exception? inner = null) : IOException(message, inner);

/// <summary>One short use of the index's SQLite file. Values only ever reach it as the parameters $1, $2 and so on.</summary>
internal sealed class IndexDatabase : IDisposable
{
    /// <summary>Raise it with any change to the tables: an older index is then rebuilt.</summary>
    private const long Version = 1;

    private const string Schema = """
        CREATE TABLE soundings (
            id TEXT PRIMARY KEY, time_ms INTEGER NOT NULL, status TEXT NOT NULL, station TEXT, emulated INTEGER NOT NULL,
            warnings INTEGER NOT NULL, error TEXT, period_s REAL NOT NULL, revision INTEGER NOT NULL,
            has_recording INTEGER NOT NULL, settings TEXT, background TEXT,
            fof2_mhz REAL, fof2_low_mhz REAL, fof2_high_mhz REAL, hmf2_km REAL, hmf2_low_km REAL, hmf2_high_km REAL
        ) WITHOUT ROWID;
        CREATE INDEX recordings ON soundings (id) WHERE has_recording = 1;
        CREATE TABLE detections (
            sounding TEXT NOT NULL, number INTEGER NOT NULL, time_ms INTEGER NOT NULL, period_s REAL NOT NULL, event TEXT,
            density_cm3 REAL, density_low_cm3 REAL, density_high_cm3 REAL,
            height_km REAL, height_low_km REAL, height_high_km REAL,
            half_width_km REAL, half_width_low_km REAL, half_width_high_km REAL,
            PRIMARY KEY (sounding, number)
        ) WITHOUT ROWID;
        CREATE INDEX events ON detections (event);
        """;

    // SQLITE_PERM, SQLITE_BUSY, SQLITE_LOCKED, SQLITE_NOMEM, SQLITE_IOERR and SQLITE_FULL say nothing against the file.
    private static readonly int[] PassingErrors = [3, 5, 6, 7, 10, 13];

    private readonly SqliteConnection connection;
    private readonly Dictionary<string, SqliteCommand> commands = [];

    // Nothing stays open between uses, so a file that was deleted or replaced is noticed at once.
    private IndexDatabase(string path, SqliteOpenMode mode) =>
        connection = new(new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false }.ToString());

    /// <summary>Does the work in one transaction. Every failure is an <see cref="IOException"/>.</summary>
    /// <param name="path">The file.</param>
    /// <param name="mode"><see cref="SqliteOpenMode.ReadWriteCreate"/> makes the tables first.</param>
    /// <param name="work">Must not wait for anything else, since it holds up the writer.</param>
    public static T Use<T>(string path, SqliteOpenMode mode, Func<IndexDatabase, T> work)
    {
        try
        {
            if (new FileInfo(path).LinkTarget is not null)
            {
                throw new IndexLostException("The index is a link.");
            }

            using IndexDatabase database = new(path, mode);
            database.connection.Open();
            database.Run(mode == SqliteOpenMode.ReadOnly ? "BEGIN" : "BEGIN IMMEDIATE");
            if (mode == SqliteOpenMode.ReadWriteCreate)
            {
                database.Run($"{Schema} PRAGMA user_version = {Version}");
            }
            else if (database.Query("PRAGMA user_version", row => row.GetInt64(0)).Single() != Version)
            {
                throw new IndexLostException("The index is of another version.");
            }

            T result = work(database);
            database.Run("COMMIT");
            return result;
        }
        catch (SqliteException failure)
        {
            throw PassingErrors.Contains(failure.SqliteErrorCode)
                ? new IOException($"The index cannot be used ({failure.Message.TrimEnd('.')}).", failure)
                : new IndexLostException(File.Exists(path) ? "The index is damaged." : "The index is missing.", failure);
        }
    }

    public static object?[] Cells(Estimate? estimate) => [estimate?.Value, estimate?.Low, estimate?.High];

    /// <summary>The estimate in three columns from <paramref name="first"/>; null if nothing of it is known.</summary>
    public static Estimate? EstimateAt(SqliteDataReader row, int first)
    {
        double? At(int column) => row.IsDBNull(column) ? null : row.GetDouble(column);
        Estimate estimate = new(At(first), At(first + 1), At(first + 2));
        return (estimate.Value ?? estimate.Low ?? estimate.High) is null ? null : estimate;
    }

    public static string? TextAt(SqliteDataReader row, int column) => row.IsDBNull(column) ? null : row.GetString(column);

    public static SoundingId IdAt(SqliteDataReader row, int column) =>
        SoundingId.Parse(row.GetString(column)) ?? throw new IndexLostException("The index is damaged.");

    public int Run(string sql, params object?[] values) => Command(sql, values).ExecuteNonQuery();

    /// <summary>Rows are read as they are asked for.</summary>
    public IEnumerable<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        using SqliteDataReader reader = Command(sql, values).ExecuteReader();
        while (reader.Read())
        {
            yield return read(reader);
        }
    }

    public void Dispose()
    {
        foreach (SqliteCommand command in commands.Values)
        {
            command.Dispose();
        }

        connection.Dispose();
    }

    private SqliteCommand Command(string sql, object?[] values)
    {
        if (!commands.TryGetValue(sql, out SqliteCommand? command))
        {
            commands[sql] = command = new(sql, connection);
            command.Parameters.AddRange(values.Select((_, i) => new SqliteParameter { ParameterName = $"${i + 1}" }));
        }

        for (int i = 0; i < values.Length; i++)
        {
            command.Parameters[i].Value = values[i] ?? DBNull.Value;
        }

        return command;
    }
}
