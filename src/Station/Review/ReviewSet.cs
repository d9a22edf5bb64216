using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Station.Analysis;
using IonoHil.Station.Archives;

namespace IonoHil.Station.Review;

/// <summary>The files under review. One is held open at a time. Thread-safe.</summary>
internal sealed class ReviewSet(IReadOnlyList<BatchInput> inputs, CompareSetup setup)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, Archive> touched = [];
    private (int File, IReadOnlyList<SoundingRecord> Records) read = (-1, []);
    private (int File, int Record, ReviewedSounding? Sounding) open;

    public IReadOnlyList<BatchInput> Inputs => inputs;

    /// <summary>The archives in which something has been corrected.</summary>
    public IReadOnlyList<Archive> Corrected
    {
        get
        {
            lock (gate)
            {
                return [.. touched.Values];
            }
        }
    }

    /// <summary>The number of soundings in a file.</summary>
    public int Count(int file, CancellationToken cancellation)
    {
        lock (gate)
        {
            return Records(file, cancellation).Count;
        }
    }

    public ReviewedSounding Open(int file, int record, CancellationToken cancellation)
    {
        lock (gate)
        {
            if (open is not { Sounding: not null } || (open.File, open.Record) != (file, record))
            {
                open = (file, record, Load(file, record, cancellation));
            }

            return open.Sounding!;
        }
    }

    private IReadOnlyList<SoundingRecord> Records(int file, CancellationToken cancellation)
    {
        string path = inputs.ElementAtOrDefault(file)?.Path ?? throw new InputException("there is no such file.");
        if (read.File != file)
        {
            read = (file, ArchivedRecord.At(path) is { } stored ? [ArchivedRecord.Whole(stored, cancellation)]
                : setup.Read(path));
        }

        return read.Records;
    }

    private ReviewedSounding Load(int file, int index, CancellationToken cancellation)
    {
        IReadOnlyList<SoundingRecord> records = Records(file, cancellation);
        SoundingRecord record = records.ElementAtOrDefault(index) ?? throw new InputException("there is no such sounding.");
        string path = inputs[file].Path;
        StoredSounding? stored = ArchivedRecord.At(path);
        var (place, key) = stored is null
            ? (CorrectionsFile.PathBeside(path), CorrectionsFile.Keys(path, records)[index])
            : (ArchivedRecord.CorrectionsPath(stored), stored.Id.Text);
        Corrections? known = CorrectionsFile.Read(place).Soundings.GetValueOrDefault(key);
        return record.Fault is { } fault
            ? throw fault
            : new(setup, path, record with { Sounding = record.Sounding with { Corrections = known } }, corrections =>
        {
            lock (gate)
            {
                CorrectionsFile.Store(place, key, corrections);
                if (stored is not null && Path.GetFullPath(Path.Combine(path, "../../../..")) is var root && Archive.IsOne(root))
                {
                    CorrectionMarks.Set(touched[root] = Archive.Open(root), stored.Id);
                }
            }
        });
    }
}
