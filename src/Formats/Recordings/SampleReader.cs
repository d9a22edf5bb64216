using System.Numerics.Tensors;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using static System.FormattableString;

namespace IonoHil.Formats.Recordings;

/// <summary>Reads a recording's samples in order, a block at a time.</summary>
internal sealed class SampleReader(SampleFile file) : IDisposable
{
    private const int BlockValues = 1 << 16;

    private readonly FileStream stream = RecordingFile.OpenSeekable(file.DataPath);
    private readonly int width = file.Info.Format.ValuesPerFrame;
    private byte[] bytes = [];
    private int run;

    /// <summary>Gives every frame in turn to a taker, with zeros for those that were lost.</summary>
    public static void Copy(SampleFile file, Action<ReadOnlySpan<float>> take)
    {
        using SampleReader reader = new(file);
        int width = file.Info.Format.ValuesPerFrame;
        float[] block = new float[BlockValues], zeros = new float[BlockValues];
        for (long next = 0; reader.Read(next, block) is { Count: > 0 } read; next = read.End)
        {
            for (long lost = (read.Start - next) * width; lost > 0; lost -= BlockValues)
            {
                take(zeros.AsSpan(0, (int)Math.Min(lost, BlockValues)));
            }

            take(block.AsSpan(0, (int)read.Count * width));
        }
    }

    /// <summary>The first stored frames from a place on, which must not go back; none at the end.</summary>
    public Stretch Read(long from, Span<float> values)
    {
        while (run < file.Runs.Count - 1 && file.Runs[run].Frames.End <= from)
        {
            run++;
        }

        var (frames, offset) = file.Runs[run];
        from = Math.Clamp(from, frames.Start, frames.End);
        int count = (int)Math.Min(values.Length / width, frames.End - from), frameBytes = width * file.Encoding.ValueBytes;
        bytes = bytes.Length < count * frameBytes ? new byte[count * frameBytes] : bytes;
        stream.Position = offset + ((from - frames.Start) * frameBytes);
        stream.ReadExactly(bytes, 0, count * frameBytes);
        values = values[..(count * width)];
        file.Encoding.Decode(bytes, values);
        return file.Encoding.Kind != 'f' || count == 0 || TensorPrimitives.IsFiniteAll<float>(values) ? new(from, count)
            : throw new InputException(
                file.DataPath,
                Invariant($"sample {from + (Array.FindIndex(values.ToArray(), value => !float.IsFinite(value)) / width)}"),
                "not a finite number.");
    }

    public void Dispose() => stream.Dispose();
}
