namespace IonoHil.Driver.Dechirp;

/// <summary>
/// One stage of low-pass filtering and decimation, on separate real and imaginary parts. Output k is centred on input
/// k × factor, so the filter shifts no frequency axis. The stage before writes straight into its buffers.
/// </summary>
/// <param name="factor">Inputs for each output.</param>
/// <param name="span">Inputs that one step looks at; the factor at least.</param>
/// <param name="centre">The index of the filter's middle tap.</param>
internal abstract class Decimator(int factor, int span, int centre)
{
    private readonly float[] re = new float[centre + (2 * span) + Chirp.Chunk], im = new float[centre + (2 * span) + Chirp.Chunk];
    private int head, tail = centre;

    /// <summary>An output has come out by the time that this many inputs past its centre have gone in.</summary>
    public abstract int Lag { get; }

    /// <summary>Room for a chunk of input, to be followed by <see cref="Run"/>.</summary>
    public Span<float> Re => re.AsSpan(tail, Chirp.Chunk);

    public Span<float> Im => im.AsSpan(tail, Chirp.Chunk);

    /// <summary>Takes in what was written, and returns how many outputs that completes.</summary>
    public int Run(int written, Span<float> outRe, Span<float> outIm)
    {
        tail += written;
        int steps = tail - head < span ? 0 : ((tail - head - span) / factor) + 1;
        int count = Filter(re.AsSpan(head..tail), im.AsSpan(head..tail), steps, outRe, outIm);
        head += steps * factor;
        if (tail + Chirp.Chunk > re.Length)
        {
            re.AsSpan(head..tail).CopyTo(re);
            im.AsSpan(head..tail).CopyTo(im);
            (head, tail) = (0, tail - head);
        }

        return count;
    }

    /// <summary>Step k looks at the inputs from k × factor on. Returns the number of outputs.</summary>
    protected abstract int Filter(
        ReadOnlySpan<float> re, ReadOnlySpan<float> im, int steps, Span<float> outRe, Span<float> outIm);
}
