using IonoHil.Compare.Inference;
using IonoHil.Compare.Models.Moving;
using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Station.Archives;

namespace IonoHil.Station.Analysis;

/// <summary>
/// The soundings of files, folders and archives in order of time. Only their places are held; each is read again and scaled as it
/// is needed. One that is bad is noted, and left out.
/// </summary>
internal sealed class SequenceSource(CompareSetup setup)
{
    private const int AtOnce = 16;

    private readonly Lock gate = new();
    private (string? Path, IReadOnlyList<SoundingRecord> Records) lastRead = (null, []);

    /// <summary>Of all that it has been asked for so far.</summary>
    public SequenceNotes Notes { get; private set; } = new();

    /// <summary>Throws if there is none.</summary>
    public SequenceEntry[] Find(
        IReadOnlyList<string> paths, IEnumerable<string> notInputs, Func<DateTimeOffset, bool> isWanted,
            CancellationToken cancellation)
    {
        List<SequenceEntry> entries = [];
        foreach (BatchInput input in BatchInputs.Find(paths, notInputs).Files)
        {
            cancellation.ThrowIfCancellationRequested();
            Attempt(() => entries.AddRange(Entries(input.Path).Where(entry => isWanted(entry.Time()))));
        }

        return entries.Count > 0 ? [.. entries.OrderBy(entry => entry.Ticks)]
            : throw (Notes is { Undated: 0, Faults: [var first, ..] } ? new InputException(first)
                : new(string.Join(", ", paths), null, Notes.Undated > 0
                    ? "no sounding has a time. A CSV file gives it in a column time_utc."
                    : "there is no sounding here, or none between --from and --to."));
    }

    public IEnumerable<Frame> Frames(IEnumerable<SequenceEntry> entries)
    {
        foreach (SequenceEntry[] chunk in entries.Chunk(AtOnce))
        {
            var frames = new Frame?[chunk.Length];
            var faults = new InputException?[chunk.Length];
            Concurrent.For(chunk.Length, i =>
            {
                try
                {
                    frames[i] = Load(chunk[i]);
                }
                catch (InputException fault)
                {
                    faults[i] = fault;
                }
            });
            foreach (var (frame, fault) in frames.Zip(faults))
            {
                Notes = Notes.Plus(fault is null ? new() { Loaded = 1, Empty = frame is null ? 1 : 0 } : SequenceNotes.Of(fault));
            }

            foreach (Frame frame in frames.OfType<Frame>())
            {
                yield return frame;
            }
        }
    }

    private IEnumerable<SequenceEntry> Entries(string path)
    {
        if (ArchivedRecord.At(path) is { } stored)
        {
            yield return new(stored.Id.Slot.UtcTicks, path, 0);
            yield break;
        }

        foreach (var (index, record) in Read(path).Index())
        {
            if (record is { Fault: null, Sounding.Time: { } time })
            {
                yield return new(time.UtcTicks, path, index);
            }
            else
            {
                Notes = Notes.Plus(record.Fault is { } fault ? SequenceNotes.Of(fault) : new() { Undated = 1 });
            }
        }
    }

    private Frame? Load(SequenceEntry entry)
    {
        if (ArchivedRecord.At(entry.Path) is { } stored)
        {
            return ArchiveFrames.Of(stored);
        }

        SoundingRecord record = Read(entry.Path).ElementAtOrDefault(entry.Index)
            ?? throw new InputException(entry.Path, null, "it changed while it was read.");
        ScalingRun run = setup.Scale(record, entry.Path);
        return Frame.Of(run.Sounding, run.Scaled, run.Field);
    }

    /// <summary>A day file is read once for all its soundings.</summary>
    private IReadOnlyList<SoundingRecord> Read(string path)
    {
        lock (gate)
        {
            return (lastRead = lastRead.Path == path ? lastRead : (path, setup.Read(path))).Records;
        }
    }

    private void Attempt(Action work)
    {
        try
        {
            work();
        }
        catch (InputException fault)
        {
            Notes = Notes.Plus(SequenceNotes.Of(fault));
        }
    }
}
