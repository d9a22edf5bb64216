using IonoHil.Compare.Inference;
using IonoHil.Compare.Models.Moving;
using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Station.Archives;
using static System.FormattableString;

namespace IonoHil.Station.Analysis;

/// <summary>
/// The soundings of files, folders and archives in order of time. Only their times are held; each is read again and scaled as it
/// is needed. One that is bad becomes a warning.
/// </summary>
internal sealed class SequenceSource
{
    private const int AtOnce = 16, MostNamed = 5;

    private readonly List<(DateTimeOffset Time, Func<Frame?> Load)> entries = [];
    private readonly List<string> faults = [];
    private readonly CompareSetup setup;
    private readonly Lock gate = new();
    private (string? Path, IReadOnlyList<SoundingRecord> Records) lastRead = (null, []);
    private int faultCount, undated, empty;
    private InputException? firstFault;

    public SequenceSource(
        IReadOnlyList<string> paths, IEnumerable<string> notInputs, CompareSetup setup, Func<DateTimeOffset, bool> isWanted,
            CancellationToken cancellation)
    {
        this.setup = setup;
        ILookup<bool, string> byKind = paths.ToLookup(path => File.Exists(Path.Combine(path, Archive.MarkerFileName)));
        foreach (StoredSounding stored in byKind[true].SelectMany(path => Archive.Open(path).Soundings())
            .Where(one => isWanted(one.Id.Slot)))
        {
            entries.Add((stored.Id.Slot, () => ArchiveFrames.Of(stored)));
        }

        foreach (BatchInput input in BatchInputs.Find(byKind[false], notInputs).Files)
        {
            cancellation.ThrowIfCancellationRequested();
            Attempt(() => Enter(input.Path, isWanted));
        }

        entries = [.. entries.OrderBy(entry => entry.Time)];
        if (entries.Count == 0)
        {
            throw undated == 0 && firstFault is not null ? firstFault : new(string.Join(", ", paths), null, undated > 0
                ? "no sounding has a time. A CSV file gives it in a column time_utc."
                : "there is no sounding here, or none between --from and --to.");
        }
    }

    public int Count => entries.Count;

    public DateTimeOffset First => entries[0].Time;

    public DateTimeOffset Last => entries[^1].Time;

    /// <summary>Complete once <see cref="Frames"/> has been gone through.</summary>
    public IEnumerable<string> Warnings => new[]
    {
        faultCount > faults.Count
            ? Invariant($"Further files or records that could not be used: {faultCount - faults.Count}.")
            : null,
        undated > 0 ? Invariant($"Soundings left out because they have no time: {undated}.") : null,
        empty > 0 ? Invariant($"Soundings left out because they have no F trace, or only one that is oblique or has relative heights: {empty}.") : null,
    }.OfType<string>().Concat(faults);

    /// <summary>If none at all can be used, as when the field is not known, the first fault is thrown.</summary>
    public IEnumerable<Frame> Frames()
    {
        int loaded = 0;
        foreach (var chunk in entries.Chunk(AtOnce))
        {
            var frames = new Frame?[chunk.Length];
            Concurrent.For(chunk.Length, i => Attempt(() =>
            {
                frames[i] = chunk[i].Load();
                Interlocked.Increment(ref loaded);
                Interlocked.Add(ref empty, frames[i] is null ? 1 : 0);
            }));
            foreach (Frame frame in frames.OfType<Frame>())
            {
                yield return frame;
            }
        }

        if (loaded == 0 && firstFault is not null)
        {
            throw firstFault;
        }
    }

    private void Enter(string path, Func<DateTimeOffset, bool> isWanted)
    {
        foreach (var (index, record) in Read(path).Index())
        {
            if (record.Fault is { } fault)
            {
                Note(fault);
            }
            else if (record.Sounding.Time is not { } time)
            {
                undated++;
            }
            else if (isWanted(time))
            {
                entries.Add((time, () => Load(path, index)));
            }
        }
    }

    private Frame? Load(string path, int index)
    {
        SoundingRecord record = Read(path).ElementAtOrDefault(index)
            ?? throw new InputException(path, null, "it changed while it was read.");
        ScalingRun run = setup.Scale(record, path);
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
            Note(fault);
        }
    }

    private void Note(InputException fault)
    {
        lock (gate)
        {
            firstFault ??= fault;
            faults.AddRange(faultCount++ < MostNamed ? [$"Left out: {fault.Message}"] : []);
        }
    }
}
