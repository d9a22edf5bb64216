namespace IonoHil.Station.Archives;

/// <summary>
/// The one writer of an archive. A sweep is recorded in .work/recording, waits in .work/queue until it has its results, and then
/// moves to its dated folder. Each step is one rename, so whatever moment the program dies at, a step is done or not begun.
/// One thread may record while another does the rest.
/// </summary>
internal sealed class ArchiveWriter : IDisposable
{
    public const string WorkFolderName = ".work";

    private readonly Lock gate = new();
    private FileStream hold;
    private bool isClosed;

    private ArchiveWriter(Archive archive, FileStream hold) =>
        (Archive, Index, this.hold) = (archive, new(archive.IndexPath), hold);

    /// <summary>Raised when <see cref="KeepHold"/> has had to take the folder anew.</summary>
    public event Action? Retaken;

    /// <summary>How often the folder has been taken anew.</summary>
    public int Holds { get; private set; }

    /// <summary>Whether the archive that was locked is still the one at its path.</summary>
    public bool IsHeld
    {
        get
        {
            lock (gate)
            {
                return File.GetLastWriteTimeUtc(hold.Name) == File.GetLastWriteTimeUtc(hold.SafeFileHandle);
            }
        }
    }

    public bool HasUnfinishedRecording => Directory.Exists(RecordingFolder);

    public Archive Archive { get; }

    public ArchiveIndex Index { get; }

    private string RecordingFolder => Work("recording");

    private string QueueFolder => Work("queue");

    /// <summary>Has an empty file for each sounding whose entry in the index may be out of date.</summary>
    private string ChangedFolder => Work("changed");

    /// <summary>Makes the folder an archive if it is not one yet.</summary>
    public static ArchiveWriter Create(string folder)
    {
        Mark(folder);
        return Open(folder);
    }

    /// <param name="folder">The archive.</param>
    /// <param name="isShared">For one of several tasks that each reprocess days of their own, and leave the index alone.</param>
    public static ArchiveWriter Open(string folder, bool isShared = false)
    {
        Archive archive = Archive.Open(folder);
        return new(archive, Hold(folder, archive, isShared));
    }

    /// <summary>Where the archive has been moved away, begins a new one in its place, under a lock of its own.</summary>
    public void KeepHold()
    {
        lock (gate)
        {
            if (isClosed || IsHeld)
            {
                return;
            }

            Mark(Archive.Root);
            FileStream taken = Hold(Archive.Root, Archive, isShared: false);
            hold.Dispose();
            (hold, Holds) = (taken, Holds + 1);
        }

        Retaken?.Invoke();
    }

    /// <summary>An empty folder for the next sweep. What a sweep that was cut short left there is discarded.</summary>
    public string BeginRecording() => Fresh(RecordingFolder);

    public void DiscardRecording() => Disk.Remove(RecordingFolder);

    /// <summary>From here on the sweep is safe.</summary>
    public SoundingId Enqueue(DateTimeOffset slot)
    {
        // The queue is asked first: a sounding only ever moves from there to its dated folder.
        SoundingId id = Enumerable.Range(1, int.MaxValue).Select(copy => SoundingId.Of(slot, copy))
            .First(free => !Path.Exists(Path.Combine(QueueFolder, free.Text)) && !Path.Exists(Archive.PathOf(free)));
        Disk.Publish(RecordingFolder, Path.Combine(QueueFolder, id.Text));
        return id;
    }

    /// <summary>The sweeps that wait for their results, oldest first.</summary>
    public IReadOnlyList<StoredSounding> Queue() =>
        [.. Ids(QueueFolder).Select(id => new StoredSounding(id, Path.Combine(QueueFolder, id.Text)))];

    /// <summary>Moves a sweep that now has its results into the archive.</summary>
    public SoundingRow Commit(StoredSounding queued)
    {
        string mark = MarkChanged(queued.Id);
        Disk.Publish(queued.Folder, Archive.PathOf(queued.Id));
        SoundingRow row = new StoredSounding(queued.Id, Archive.PathOf(queued.Id)).Summarise();
        Index.Put(row);
        File.Delete(mark);
        return row;
    }

    /// <summary>
    /// Adds results beside the earlier ones, and leaves the index to <see cref="Reconcile"/>. <paramref name="write"/> is given
    /// an empty folder for them.
    /// </summary>
    public void Revise(StoredSounding sounding, Action<string> write)
    {
        string folder = Work($"revision-{sounding.Id}");
        try
        {
            write(Fresh(folder));
            MarkChanged(sounding.Id);
            Disk.Publish(folder, sounding.ResultsFolder(sounding.Revision + 1));
        }
        finally
        {
            Disk.Remove(folder);
        }
    }

    /// <summary>Deletes a sounding's samples, and nothing else of it.</summary>
    public void DeleteRecording(SoundingId id)
    {
        // This must work on a full disk, so the space is freed first. If the index is then not told, it asks again.
        StoredSounding? sounding = Archive.Find(id);
        if (sounding is not null)
        {
            File.Delete(Path.Combine(sounding.Folder, StoredSounding.SamplesFileName));
        }

        Index.MarkRecordingDeleted(id);
    }

    /// <summary>Brings the index up to date after a crash. Throws <see cref="IndexLostException"/> if that takes more.</summary>
    public void Reconcile()
    {
        Index.Check();
        foreach (SoundingId id in Ids(ChangedFolder))
        {
            if (Archive.Find(id) is { } sounding)
            {
                Index.Put(sounding.Summarise());
            }

            File.Delete(Path.Combine(ChangedFolder, id.Text));
        }
    }

    /// <summary>Makes the index anew from the files, and returns how many soundings it has.</summary>
    public int Reindex(Action<SoundingRow>? seen, CancellationToken cancellation) =>
        Index.Rebuild(Archive, Path.Combine(Fresh(Work("index")), Archive.IndexFileName), seen, cancellation);

    public void Dispose()
    {
        lock (gate)
        {
            isClosed = true;
            hold.Dispose();
        }
    }

    private static void Mark(string folder)
    {
        string marker = Path.Combine(folder, Archive.MarkerFileName);
        if (!File.Exists(marker))
        {
            ArchiveJson.Write(marker, new StoredFile());
        }
    }

    /// <summary>The system drops this lock when the process ends, however it ends.</summary>
    private static FileStream Hold(string shownFolder, Archive archive, bool isShared)
    {
        // EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.
        int[] taken = [11, 35, unchecked((int)0x80070020)];
        string work = Path.Combine(archive.Root, WorkFolderName), path = Path.Combine(work, "lock");
        try
        {
            Disk.MakeFolder(work);
            return isShared ? new(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.Read)
                : new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                taken.Contains(failure.HResult)
                    ? $"{shownFolder}: another ionohil is writing to this archive. Stop that one first."
                : $"{shownFolder}: this archive cannot be written to ({failure.Message.TrimEnd('.')}). Is it read-only, or another "
                    + "user's? `archive serve`, `compare` and `track` only read it.",
                failure);
        }
    }

    private static string Fresh(string folder)
    {
        Disk.Remove(folder);
        return Directory.CreateDirectory(folder).FullName;
    }

    private static SoundingId[] Ids(string folder) => !Directory.Exists(folder) ? [] :
    [
        .. Directory.EnumerateFileSystemEntries(folder).Select(path => SoundingId.Parse(Path.GetFileName(path)))
            .OfType<SoundingId>().Order(SoundingId.Order),
    ];

    private string Work(string name) => Path.Combine(Archive.Root, WorkFolderName, name);

    private string MarkChanged(SoundingId id)
    {
        string mark = Path.Combine(ChangedFolder, id.Text);
        Disk.MakeFolder(ChangedFolder);
        File.Create(mark).Dispose();
        Disk.Flush(ChangedFolder);
        return mark;
    }
}
