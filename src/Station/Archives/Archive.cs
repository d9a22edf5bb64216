using IonoHil.Core;
using IonoHil.Formats.Text;

namespace IonoHil.Station.Archives;

/// <summary>The dated folders of an archive, for reading. Links are never followed, so nothing outside it is reached.</summary>
internal sealed class Archive
{
    public const string MarkerFileName = "archive.json", IndexFileName = "index.sqlite";

    private static readonly EnumerationOptions NoLinks = new()
    {
        AttributesToSkip = FileAttributes.ReparsePoint,
        IgnoreInaccessible = false,
    };

    private Archive(string root) => Root = root;

    public string Root { get; }

    public string IndexPath => Path.Combine(Root, IndexFileName);

    public static bool IsOne(string path) => File.Exists(Path.Combine(path, MarkerFileName));

    public static Archive Open(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException(folder, null, "no such folder.");
        }

        string marker = Path.Combine(folder, MarkerFileName);
        if (!File.Exists(marker))
        {
            throw new InputException(folder, null, $"not an archive: it has no {MarkerFileName}. `ionohil campaign` makes one.");
        }

        try
        {
            JsonFile.Read(marker);
        }
        catch (InputException damage)
        {
            throw new InputException(
                marker, null, "empty or damaged. It only marks the folder as an archive, so nothing is lost: "
                + "put {\"format_version\": 1} in it.", damage);
        }

        ArchiveJson.Read<StoredFile>(marker);
        return new(Path.GetFullPath(folder));
    }

    public static IEnumerable<string> FolderNames(string folder) =>
        Directory.EnumerateDirectories(folder, "*", NoLinks).Select(path => Path.GetFileName(path));

    /// <summary>Leaves out what is empty, and with that pipes and devices.</summary>
    public static IEnumerable<FileInfo> Files(string folder) =>
        new DirectoryInfo(folder).EnumerateFiles("*", NoLinks).Where(file => file.Length > 0);

    public string PathOf(SoundingId id) => Path.Combine([Root, .. id.Folder.Split('/')]);

    public StoredSounding? Find(SoundingId id)
    {
        string path = Root;
        foreach (string name in id.Folder.Split('/'))
        {
            path = Path.Combine(path, name);
            if (new DirectoryInfo(path) is not { Exists: true, LinkTarget: null })
            {
                return null;
            }
        }

        return new(id, path);
    }

    /// <summary>Those of one day, in order.</summary>
    public IEnumerable<StoredSounding> Soundings(DateTimeOffset day) =>
        FolderNames(Path.GetDirectoryName(PathOf(SoundingId.Of(day)))!).Select(SoundingId.Parse).OfType<SoundingId>()
            .Where(id => id.Slot.Date == day.Date).Order(SoundingId.Order).Select(Find).OfType<StoredSounding>();

    /// <summary>In order of time. Only one day is listed at once, so the first or the last is found quickly.</summary>
    public IEnumerable<StoredSounding> Soundings(bool newestFirst = false)
    {
        IEnumerable<string> Below(string folder)
        {
            IEnumerable<string> names = FolderNames(folder).Where(name => char.IsAsciiDigit(name[0]));
            return (newestFirst ? names.OrderDescending(StringComparer.Ordinal) : names.Order(StringComparer.Ordinal))
                .Select(name => Path.Combine(folder, name));
        }

        return from path in Below(Root).SelectMany(Below).SelectMany(Below).SelectMany(Below)
               let id = SoundingId.Parse(Path.GetFileName(path))
               where id is not null && PathOf(id) == path
               select new StoredSounding(id, path);
    }
}
