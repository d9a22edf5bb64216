using IonoHil.Core.Recordings;
using IonoHil.Driver.Dechirp;
using IonoHil.Formats.Recordings;

namespace IonoHil.Station.Wideband;

/// <summary>A file as a source of complex samples.</summary>
/// <param name="file">The file.</param>
/// <param name="origin">The frame that is given the index 0. Nothing before it is read.</param>
internal sealed class WidebandSource(SampleFile file, long origin) : IWidebandSource, IDisposable
{
    private readonly SampleReader reader = new(file);
    private float[] values = [];
    private long next;

    public Stretch Read(float[][] buffers, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (isComplex, width) = (file.Info.Format.IsComplex, file.Info.Format.ValuesPerFrame);
        bool isPlain = isComplex && buffers.Length == 1;
        values = isPlain || values.Length == buffers[0].Length / 2 * width ? values : new float[buffers[0].Length / 2 * width];
        Stretch read = reader.Read(origin + next, isPlain ? buffers[0] : values);
        for (int channel = 0; channel < buffers.Length && !isPlain; channel++)
        {
            // A real sine has half its amplitude at the negative frequency, which the dechirper's filter removes.
            float[] samples = buffers[channel];
            for (int i = 0, at = isComplex ? 2 * channel : channel; i < 2 * read.Count; i += 2, at += width)
            {
                (samples[i], samples[i + 1]) = isComplex ? (values[at], values[at + 1]) : (2 * values[at], 0);
            }
        }

        next = read.End - origin;
        return read with { Start = read.Start - origin };
    }

    public void Dispose() => reader.Dispose();
}
