using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization;
using IonoHil.Station.Archives;
using static System.FormattableString;

namespace IonoHil.Station.Campaigns;

internal enum Severity
{
    Info,
    Warning,
    Error,
}

/// <summary>A line of the log.</summary>
/// <param name="TimeUtc">By the campaign's clock.</param>
/// <param name="Level">How much it matters.</param>
/// <param name="Event">A fixed name for programs, such as "slots_skipped".</param>
/// <param name="Message">The same for people.</param>
internal sealed record LogEntry(DateTimeOffset TimeUtc, Severity Level, string Event, string Message)
{
    [JsonPropertyOrder(-1)]
    public int FormatVersion { get; init; } = ArchiveJson.FormatVersion;

    /// <summary>The figures in the message, by name.</summary>
    [JsonExtensionData]
    public Dictionary<string, object?> Fields { get; init; } = [];
}

/// <summary>
/// Writes each entry to logs/DATE.jsonl and shows it. Each of the two has a thread of its own, so that neither a slow disk nor a
/// blocked terminal holds up a sweep; past a backlog, entries are dropped.
/// </summary>
internal sealed class CampaignLog : IDisposable
{
    public const string FolderName = "logs";

    private const int Backlog = 10_000, Remembered = 12;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly CampaignClock clock;
    private readonly ConcurrentQueue<LogEntry> recent = [];
    private readonly (BlockingCollection<LogEntry> Entries, Thread Thread)[] outlets;

    public CampaignLog(ArchiveWriter writer, CampaignClock clock, Action<LogEntry> show)
    {
        this.clock = clock;
        outlets = [Outlet(entry => Append(writer, entry)), Outlet(show)];
    }

    /// <summary>The last few entries, oldest first.</summary>
    public IReadOnlyList<LogEntry> Recent => [.. recent];

    public void Write(Severity level, string name, string message, params (string Name, object? Value)[] fields)
    {
        LogEntry entry = new(clock.Time.GetUtcNow(), level, name, message) { Fields = fields.ToDictionary() };
        recent.Enqueue(entry);
        if (recent.Count > Remembered)
        {
            recent.TryDequeue(out _);
        }

        Array.ForEach(outlets, outlet => outlet.Entries.TryAdd(entry));
    }

    public void Dispose()
    {
        foreach (var (entries, thread) in outlets)
        {
            entries.CompleteAdding();
            thread.Join(Patience);
        }
    }

    private static (BlockingCollection<LogEntry>, Thread) Outlet(Action<LogEntry> write)
    {
        BlockingCollection<LogEntry> entries = new(Backlog);
        Thread thread = new(() =>
        {
            foreach (LogEntry entry in entries.GetConsumingEnumerable())
            {
                try
                {
                    write(entry);
                }
                catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ObjectDisposedException)
                {
                    // The other outlet has it too, and a full disk is reported by those who write soundings.
                }
            }
        })
        { IsBackground = true, Name = "log" };
        thread.Start();
        return (entries, thread);
    }

    private static void Append(ArchiveWriter writer, LogEntry entry)
    {
        writer.KeepHold();
        string folder = Path.Combine(writer.Archive.Root, FolderName);
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, Invariant($"{entry.TimeUtc:yyyy-MM-dd}.jsonl"));
        using FileStream file = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);

        // A line that a full disk cut short must not spoil the next one.
        file.Position = Math.Max(0, file.Length - 1);
        ReadOnlySpan<byte> lead = file.ReadByte() is -1 or '\n' ? [] : "\n"u8;
        file.Write([.. lead, .. JsonSerializer.SerializeToUtf8Bytes(entry, ArchiveJson.Compact), (byte)'\n']);
    }
}
