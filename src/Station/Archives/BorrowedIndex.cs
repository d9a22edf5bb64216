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
            scratch = Directory.CreateTempSubdirectory("ionohil-").FullName;
            Index = new(Path.Combine(scratch, Archive.IndexFileName));
            try
            {
                Index.Rebuild(archive, Path.Combine(scratch, "new"), null, cancellation);
            }
            catch
            {
                Dispose();
                throw;
            }
        }
    }

    public ArchiveIndex Index { get; }

    public void Dispose()
    {
        if (scratch is not null)
        {
            Disk.Remove(scratch);
        }
    }
}
