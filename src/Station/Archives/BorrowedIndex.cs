namespace IonoHil.Station.Archives;

/// <summary>An index for a reader that must not write to the archive: its own if sound, or else a temporary one.</summary>
internal sealed class BorrowedIndex : IDisposable
{
    private readonly string? scratch;

    public BorrowedIndex(Archive archive, Action<string> warn, CancellationToken cancellation)
    {
        try
        {
            Index = new(archive.IndexPath);
            Index.Latest();
        }
        catch (IndexLostException lost)
        {
            warn($"{lost.Message} A temporary one is made; `ionohil archive reindex` stores one.");
            (scratch, Index) = Temporary(archive.Soundings().Select(sounding =>
            {
                cancellation.ThrowIfCancellationRequested();
                return sounding.Summarise();
            }));
        }
    }

    /// <summary>A temporary one of just these soundings, which are in order.</summary>
    public BorrowedIndex(IEnumerable<SoundingRow> rows) => (scratch, Index) = Temporary(rows);

    public ArchiveIndex Index { get; }

    public void Dispose()
    {
        if (scratch is not null)
        {
            Disk.Remove(scratch);
        }
    }

    private static (string Folder, ArchiveIndex Index) Temporary(IEnumerable<SoundingRow> rows)
    {
        string folder = Directory.CreateTempSubdirectory("ionohil-").FullName;
        ArchiveIndex index = new(Path.Combine(folder, Archive.IndexFileName));
        try
        {
            index.Rebuild(rows, Path.Combine(folder, "new"));
            return (folder, index);
        }
        catch
        {
            Disk.Remove(folder);
            throw;
        }
    }
}
