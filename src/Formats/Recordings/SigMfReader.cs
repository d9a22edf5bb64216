using System.Formats.Tar;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Formats.Text;

namespace IonoHil.Formats.Recordings;

/// <summary>Places the samples of a SigMF pair or archive in time.</summary>
internal static class SigMfReader
{
    /// <summary>The path is that of either file.</summary>
    public static SampleFile Open(string path)
    {
        SigMfMeta meta = SigMfMeta.Read(path);
        using FileStream data = RecordingFile.OpenSeekable(meta.DataPath);
        return Place(meta, meta.DataPath, 0, data.Length);
    }

    /// <summary>An archive is a plain tar file, so its samples are read where they lie.</summary>
    public static SampleFile OpenArchive(string path)
    {
        using FileStream file = RecordingFile.OpenSeekable(path);
        List<(string Name, long Offset, long Length)> entries = [];
        try
        {
            using TarReader reader = new(file, leaveOpen: true);
            while (reader.GetNextEntry() is { } entry)
            {
                entries.Add((entry.Name, entry.DataOffset, Math.Min(entry.Length, file.Length - entry.DataOffset)));
            }
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException or FormatException or OverflowException
            or InvalidOperationException or NotSupportedException or ArgumentException)
        {
            // An archive that was cut short still gives the entries before the cut.
        }

        var metas = entries.FindAll(entry => entry.Name.EndsWith(SigMfMeta.Extension, StringComparison.OrdinalIgnoreCase)
            && !Path.GetFileName(entry.Name).StartsWith('.'));
        if (metas is not [var meta]
            || entries.Find(entry => entry.Name == Path.ChangeExtension(meta.Name, SigMfMeta.DataExtension))
            is not { Name: not null } data)
        {
            throw new InputException(path, null, metas.Count > 1
                ? "this archive holds several recordings. Unpack it with tar, and name one."
                : $"not a whole SigMF archive: that is a tar file with a {SigMfMeta.Extension} and a {SigMfMeta.DataExtension} file.");
        }

        InputFile.CheckSize(path, meta.Length, Limits.JsonBytes);
        byte[] text = new byte[meta.Length];
        file.Position = meta.Offset;
        file.ReadExactly(text);
        return Place(SigMfMeta.Parse(TextDecoder.Decode(text, path), path), path, data.Offset, data.Length);
    }

    private static SampleFile Place(SigMfMeta meta, string dataPath, long offset, long length)
    {
        int frameBytes = meta.Info.Format.ValuesPerFrame * meta.Encoding.ValueBytes;
        long stored = length / frameBytes, first = Math.Min(meta.FirstFrame, stored);
        Stretch[] jumps = meta.JumpsWithin(stored);
        List<SampleRun> runs = [];
        long read = first, placed = 0;
        foreach (Stretch jump in jumps.Append(new(stored, 0)))
        {
            runs.Add(new(new(placed, Math.Max(0, jump.Start - read)), offset + (read * frameBytes)));
            (read, placed) = (Math.Max(read, jump.Start), runs[^1].Frames.End + jump.Count);
        }

        // Annotations count stored frames, so they move by whatever was lost before them.
        long[] starts = [.. jumps.Select(jump => jump.Start)];
        long PlaceOf(long frame)
        {
            frame = Math.Clamp(frame, first, stored);
            int last = Array.BinarySearch(starts, frame) is var index && index < 0 ? ~index - 1 : index;
            return last < 0 ? frame - first : frame + runs[last + 1].Frames.Start - starts[last];
        }

        Stretch[] Placed(IEnumerable<Stretch> parts) =>
            [.. parts.Select(part => Stretch.Between(PlaceOf(part.Start), PlaceOf(part.End))).Where(part => part.Count > 0)];
        RecordingInfo info = meta.Info with
        {
            Gaps = [.. Placed(meta.Info.Gaps),
                .. runs.Zip(runs.Skip(1), (one, next) => Stretch.Between(one.Frames.End, next.Frames.Start))],
            Muted = Placed(meta.Info.Muted),
        };
        return new(meta.Path, dataPath, info, meta.Encoding, RecordingFile.CheckedRuns(dataPath, runs))
        {
            CentreHz = meta.CentreHz,
            IsOurs = meta.IsOurs,
            Discontinuity = meta.Discontinuity,
            Truncation = RecordingFile.Truncation(stored, meta.Frames ?? 0, info.Format),
        };
    }
}
