using System.Runtime.InteropServices;

namespace IonoHil.Station.Archives;

/// <summary>What the archive needs of a file system beyond System.IO.</summary>
internal static partial class Disk
{
    public static long FreeBytes(string folder) => new DriveInfo(folder).AvailableFreeSpace;

    /// <summary>Renames a folder in one step that outlasts a power cut. It fails rather than replace anything.</summary>
    public static void Publish(string source, string target)
    {
        string parent = Path.GetDirectoryName(target)!;
        MakeFolder(parent);
        Flush(source);
        Directory.Move(source, target);
        Flush(parent);
    }

    /// <summary>Writes a folder's list of names to the disk. Where that cannot be asked for, the system does it later.</summary>
    public static void Flush(string folder)
    {
        if (!OperatingSystem.IsWindows() && Open(folder, 0) is >= 0 and var handle)
        {
            _ = Sync(handle);
            _ = Close(handle);
        }
    }

    public static void MakeFolder(string folder)
    {
        if (!Directory.Exists(folder))
        {
            string parent = Path.GetDirectoryName(folder)!;
            MakeFolder(parent);
            Directory.CreateDirectory(folder);
            Flush(parent);
        }
    }

    public static void Remove(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "fsync")]
    private static partial int Sync(int handle);

    [LibraryImport("libc", EntryPoint = "close")]
    private static partial int Close(int handle);
}
