using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Dechirp;
using IonoHil.Formats.Recordings;

namespace IonoHil.Station.Wideband;

/// <summary>A SigMF data file as a source of complex samples. Places count the samples that the recorder lost, too.</summary>
internal sealed class WidebandReader : IWidebandSource, IDisposable
{
    private readonly SigMfMeta meta;
    private readonly FileStream file;
    private readonly Stretch[] jumps;
    private readonly int width;
    private byte[] bytes = [];
    private float[] values = [];
    private long next, lost;
    private int jump;

    public WidebandReader(SigMfMeta meta)
    {
        (this.meta, width, file) = (meta, meta.Info.Format.ValuesPerFrame, RecordingFile.OpenSeekable(meta.DataPath));
        try
        {
            Stored = file.Length / (width * meta.Encoding.ValueBytes);
            jumps = Stored > 0
                ? meta.JumpsWithin(Stored)
                : throw new InputException(meta.DataPath, null, "the recording has no samples.");
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public long Stored { get; }

    public long Length => Place(Stored);

    /// <summary>The place that is given the index 0. Nothing before it is read.</summary>
    public long Origin { get; set; }

    public long Place(long stored) =>
        Math.Clamp(stored, 0, Stored) + jumps.TakeWhile(part => part.Start <= stored).Sum(part => part.Count);

    public Stretch Read(float[][] buffers, CancellationToken cancellation)
    {
        long end;
        do
        {
            for (; jump < jumps.Length && jumps[jump].Start <= next; jump++)
            {
                lost += jumps[jump].Count;
            }

            end = jump < jumps.Length ? jumps[jump].Start : Stored;
            next = Math.Clamp(Origin - lost, next, end);
        }
        while (next == end && end < Stored);

        int count = (int)Math.Min(buffers[0].Length / 2, end - next);
        if (values.Length < count * width)
        {
            (values, bytes) = (new float[count * width], new byte[count * width * meta.Encoding.ValueBytes]);
        }

        file.Position = next * width * meta.Encoding.ValueBytes;
        file.ReadExactly(bytes, 0, count * width * meta.Encoding.ValueBytes);
        meta.Encoding.Decode(bytes, values.AsSpan(0, count * width));
        for (int channel = 0; channel < buffers.Length; channel++)
        {
            Unpack(channel, buffers[channel].AsSpan(0, 2 * count));
        }

        next += count;
        return new(next - count + lost - Origin, count);
    }

    public void Dispose() => file.Dispose();

    private void Unpack(int channel, Span<float> samples)
    {
        // A real sine has half its amplitude at the negative frequency, which the dechirper's filter removes.
        bool isComplex = meta.Encoding.IsComplex;
        for (int i = 0, at = isComplex ? 2 * channel : channel; i < samples.Length; i += 2, at += width)
        {
            (samples[i], samples[i + 1]) = isComplex ? (values[at], values[at + 1]) : (2 * values[at], 0);
        }
    }
}
