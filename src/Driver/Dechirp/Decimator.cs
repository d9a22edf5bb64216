using System.Numerics.Tensors;

namespace IonoHil.Driver.Dechirp;

/// <summary>
/// One stage of low-pass filtering and decimation, on separate real and imaginary parts. Output k is centred on input
/// k × factor, so the filter shifts no frequency axis. The stage before writes straight into its buffers.
/// </summary>
/// <param name="factor">Inputs for each output.</param>
/// <param name="taps">Of odd length, and the factor at least.</param>
internal sealed class Decimator(int factor, float[] taps)
{
    private readonly float[] re = new float[(3 * taps.Length) + Chirp.Chunk], im = new float[(3 * taps.Length) + Chirp.Chunk];
    private int head, tail = taps.Length / 2;

    /// <summary>An output has come out by the time that this many inputs past its centre have gone in.</summary>
    public int Lag => (taps.Length / 2) + 1;

    /// <summary>Room for a chunk of input, to be followed by <see cref="Run"/>.</summary>
    public Span<float> Re => re.AsSpan(tail, Chirp.Chunk);

    public Span<float> Im => im.AsSpan(tail, Chirp.Chunk);

    /// <summary>Takes in what was written, and returns how many outputs that completes.</summary>
    public int Run(int written, Span<float> outRe, Span<float> outIm)
    {
        int count = 0;
        for (tail += written; head + taps.Length <= tail; head += factor, count++)
        {
            outRe[count] = TensorPrimitives.Dot<float>(re.AsSpan(head, taps.Length), taps);
            outIm[count] = TensorPrimitives.Dot<float>(im.AsSpan(head, taps.Length), taps);
        }

        if (tail + Chirp.Chunk > re.Length)
        {
            re.AsSpan(head..tail).CopyTo(re);
            im.AsSpan(head..tail).CopyTo(im);
            (head, tail) = (0, tail - head);
        }

        return count;
    }
}
