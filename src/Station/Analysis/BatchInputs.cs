using System.IO.Enumeration;
using IonoHil.Core;
using IonoHil.Formats;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Text;
using IonoHil.Formats.Traces;
using IonoHil.Reports.Files;
using IonoHil.Station.Archives;

namespace IonoHil.Station.Analysis;

/// <summary>One file of a batch.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Name">Its path below the folder that was named, or its whole path where that would be ambiguous.</param>
/// <param name="Folder">The name of its output folder, which no other input has in any letter case.</param>
internal sealed record BatchInput(string Path, string Name, string Folder);

/// <summary>The files that a list of files and folders stands for.</summary>
/// <param name="Files">In the order given, and by name within a folder.</param>
/// <param name="PassedOver">Files in the folders that are plainly no soundings: settings, pictures, recordings, reports.</param>
internal sealed record BatchInputs(IReadOnlyList<BatchInput> Files, int PassedOver)
{
    private const int LongestFolderName = 80;

    private static readonly HashSet<string> OtherKinds = new(StringComparer.OrdinalIgnoreCase)
    {
        ".toml", ".json", ".md", ".html", ".pdf", ".png", ".jpg", ".jpeg", ".gif", ".svg", ".log", ".db", ".sqlite",
        ".jsonl", ".sh", ".wav", ".sigmf", ".sigmf-data", ".sigmf-meta",
    };

    /// <param name="paths">A file is always taken. A folder is searched with all below it.</param>
    /// <param name="notInputs">Files and folders for the search to leave out, such as the output folder.</param>
    public static BatchInputs Find(IEnumerable<string> paths, IEnumerable<string> notInputs)
    {
        HashSet<string> excluded = [.. notInputs.Select(Full)];
        List<(string Path, string Name)> found = [];
        int passedOver = 0;
        foreach (string path in paths)
        {
            if (!Directory.Exists(path) || ArchivedRecord.At(path) is not null)
            {
                found.Add((path, Path.GetFileName(Path.TrimEndingDirectorySeparator(path))));
                continue;
            }

            _ = Archive.IsOne(path) ? Archive.Open(path) : null; // Refuses a newer format.

            string[] files = Search(path, excluded), kept = [.. files.Where(MayBeSounding).Order(StringComparer.Ordinal)];
            found.AddRange(
                kept.Select(file => (file, Path.GetRelativePath(path, file).Replace(Path.DirectorySeparatorChar, '/'))));
            passedOver += files.Length - kept.Length;
        }

        found = [.. found.DistinctBy(file => Full(file.Path))];
        var byName = found.ToLookup(file => file.Name);
        var byFolder = found.ToLookup(file => FolderName(file.Name), StringComparer.OrdinalIgnoreCase);
        BatchInput Input((string Path, string Name) file)
        {
            // The tag comes from the path, not from a count, so it stays the same when other files come and go.
            string folder = FolderName(file.Name);
            bool clashes = byFolder[folder].Skip(1).Any() || (!Path.HasExtension(file.Name) && !Directory.Exists(file.Path))
                || folder is "";
            string tag =
                clashes ? "_" + Digest.Of(Full(file.Path))[..12] : "";
            return new(file.Path, byName[file.Name].Skip(1).Any() ? file.Path : file.Name, folder + tag);
        }

        return new([.. found.Select(Input)], passedOver);
    }

    private static string Full(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    /// <summary>Without dots, so that it cannot be the name of an input or of the summary beside it.</summary>
    private static string FolderName(string name) => string.Concat(
        Path.ChangeExtension(name, null).Select(letter => char.IsLetterOrDigit(letter) || letter == '-' ? letter : '_')
            .TakeLast(LongestFolderName));

    /// <summary>Hidden entries are left out, and links to folders, which may form a loop, are not followed.</summary>
    private static string[] Search(string folder, HashSet<string> excluded)
    {
        try
        {
            _ = Directory.EnumerateFileSystemEntries(folder).Any(); // The search itself is silent on what it may not read.
            EnumerationOptions options = new() { RecurseSubdirectories = true };
            return
            [
                .. new FileSystemEnumerable<string>(folder, (ref entry) => entry.ToSpecifiedFullPath(), options)
                {
                    ShouldIncludePredicate = (ref entry) =>
                        (!entry.IsDirectory || IsStored(ref entry)) && !excluded.Contains(entry.ToFullPath()),
                    ShouldRecursePredicate = (ref entry) =>
                        !entry.Attributes.HasFlag(FileAttributes.ReparsePoint) && !IsStored(ref entry)
                        && !entry.FileName.SequenceEqual(ArchiveWriter.WorkFolderName) && !excluded.Contains(entry.ToFullPath()),
                },
            ];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(folder, null, $"this folder cannot be read ({failure.Message.TrimEnd('.')}).", failure);
        }
    }

    /// <summary>A sounding's folder in an archive is one input.</summary>
    private static bool IsStored(ref FileSystemEntry entry) =>
        !entry.Attributes.HasFlag(FileAttributes.ReparsePoint) && ArchivedRecord.At(entry.ToFullPath()) is not null;

    private static bool MayBeSounding(string path) => !OtherKinds.Contains(Path.GetExtension(path)) && !IsOwnTable(path);

    /// <summary>A residuals.csv would read as a trace, so an earlier run's must be known wherever it lies.</summary>
    private static bool IsOwnTable(string path) => Path.GetFileName(path) switch
    {
        // A trace beside such a list was scaled from another input.
        TraceCsv.FileName => File.Exists(Path.Combine(Path.GetDirectoryName(path) ?? "", SetAsideCsv.FileName)),
        ResidualsCsv.FileName or SummaryCsv.FileName or SetAsideCsv.FileName or ProfileTable.FileName => OwnFiles.IsMarked(path),
        _ => false,
    };
}
