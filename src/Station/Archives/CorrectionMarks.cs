namespace IonoHil.Station.Archives;

/// <summary>
/// An empty file for each sounding whose corrections are newer than its results. `review` needs no lock to leave one.
/// </summary>
internal static class CorrectionMarks
{
    public static void Set(Archive archive, SoundingId id)
    {
        Disk.MakeFolder(Folder(archive));
        File.WriteAllBytes(Path.Combine(Folder(archive), id.Text), []);
        File.SetLastWriteTimeUtc(Path.Combine(Folder(archive), id.Text), DateTime.UtcNow);
    }

    public static SoundingId[] Before(Archive archive, DateTime utc) => !Directory.Exists(Folder(archive)) ? [] :
    [
        .. new DirectoryInfo(Folder(archive)).EnumerateFiles().Where(file => file.LastWriteTimeUtc < utc)
            .Select(file => SoundingId.Parse(file.Name)).OfType<SoundingId>().Order(SoundingId.Order),
    ];

    /// <summary>One that has been set again meanwhile stays.</summary>
    public static void Clear(Archive archive, SoundingId id, DateTime beforeUtc)
    {
        if (new FileInfo(Path.Combine(Folder(archive), id.Text)) is var mark && mark.LastWriteTimeUtc < beforeUtc)
        {
            mark.Delete();
        }
    }

    private static string Folder(Archive archive) => Path.Combine(archive.Root, ArchiveWriter.WorkFolderName, "corrected");
}
