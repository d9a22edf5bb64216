using IonoHil.Core.Recordings;

namespace IonoHil.Formats.Recordings;

internal static class SigMfReader
{
    private const int BlockValues = 1 << 16;

    public static Recording Read(string path) => Read(SigMfMeta.Read(path));

    public static Recording Read(SigMfMeta meta)
    {
        var (format, dataPath) = (meta.Info.Format, meta.DataPath);
        RecordingFile.CheckedFormat(meta.Path, "global", format.SampleRateHz, format.Channels, format.IsComplex);
        using FileStream file = RecordingFile.OpenSeekable(dataPath);
        int width = format.ValuesPerFrame;
        long stored = file.Length / (width * meta.Encoding.ValueBytes);
        Stretch[] jumps = meta.JumpsWithin(stored);
        float[] samples = RecordingFile.Allocate(dataPath, stored + jumps.Sum(jump => jump.Count), format);
        List<Stretch> gaps = [];
        long read = 0, placed = 0;
        foreach (Stretch jump in jumps.Append(new(stored, 0)))
        {
            Decode(file, meta.Encoding, samples.AsSpan((int)(placed * width), (int)((jump.Start - read) * width)));
            gaps.Add(new(placed + jump.Start - read, jump.Count));
            (read, placed) = (jump.Start, gaps[^1].End);
        }

        // Annotations count stored frames, so they move by whatever was lost before them.
        long[] starts = [.. jumps.Select(jump => jump.Start)];
        long Place(long frame)
        {
            frame = Math.Clamp(frame, 0, stored);
            int last = Array.BinarySearch(starts, frame) is var index && index < 0 ? ~index - 1 : index;
            return last < 0 ? frame : frame + gaps[last].End - starts[last];
        }

        long first = Math.Min(meta.FirstFrame, stored);
        Stretch[] Placed(IEnumerable<Stretch> stretches) =>
        [
            .. from part in stretches
               let start = Math.Max(Place(part.Start), first)
               where Place(part.End) > start
               select new Stretch(start - first, Place(part.End) - start),
        ];

        RecordingFile.CheckFinite(dataPath, samples, format);
        RecordingInfo info = meta.Info with
        {
            Gaps = [.. Placed(meta.Info.Gaps), .. gaps[..^1].Select(gap => gap with { Start = gap.Start - first })],
            Muted = Placed(meta.Info.Muted),
        };
        return new(info, samples.AsMemory((int)(first * width)))
        {
            Truncation = RecordingFile.Truncation(stored, meta.Frames ?? 0, format),
        };
    }

    private static void Decode(FileStream file, SigMfEncoding encoding, Span<float> values)
    {
        byte[] bytes = new byte[Math.Min(BlockValues, values.Length) * encoding.ValueBytes];
        for (int done = 0; done < values.Length; done += BlockValues)
        {
            Span<float> block = values.Slice(done, Math.Min(BlockValues, values.Length - done));
            file.ReadExactly(bytes, 0, block.Length * encoding.ValueBytes);
            encoding.Decode(bytes, block);
        }
    }
}
