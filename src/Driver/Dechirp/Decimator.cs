using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace IonoHil.Driver;

/// <summary>
/// One stage of low-pass filtering and decimation, on separate real and imaginary parts. Output k is centred on input
/// k × factor, so the filter shifts no frequency axis. The stage before writes straight into its buffers.
/// </summary>
internal sealed class Decimator
{
    private readonly int factor;
    private readonly float[] taps, re, im;
    private int head, tail;

    /// <param name="factor">Inputs for each output.</param>
    /// <param name="band">The edge of the band that must stay flat and free of aliases, as a share of the input's rate.</param>
    public Decimator(int factor, double band)
    {
        float[] design = Dsp.LowPass(0.5 / factor, (1.0 / factor) - (2 * band), 96);
        int group = 2 * Vector<float>.Count;
        (this.factor, HalfLength, taps) = (factor, design.Length / 2, new float[(design.Length + group - 1) / group * group]);
        design.CopyTo(taps, 0);
        int capacity = (2 * taps.Length) + (4 * Chirp.Chunk);
        (re, im, tail) = (new float[capacity], new float[capacity], HalfLength);
    }

    public int HalfLength { get; }

    /// <summary>Room for a chunk of input, to be followed by <see cref="Run"/>.</summary>
    public Span<float> Re => re.AsSpan(tail, Chirp.Chunk);

    public Span<float> Im => im.AsSpan(tail, Chirp.Chunk);

    /// <summary>Takes in what was written, and returns how many outputs that completes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Run(int written, Span<float> outRe, Span<float> outIm)
    {
        int count = 0, lanes = Vector<float>.Count, length = taps.Length;
        ref float weights = ref MemoryMarshal.GetArrayDataReference(taps);
        for (tail += written; head + length <= tail; head += factor, count++)
        {
            // Four sums, so that each multiply-add need not wait for the last.
            ref float real = ref re[head], imaginary = ref im[head];
            Vector<float> re0 = default, re1 = default, im0 = default, im1 = default;
            for (nuint i = 0, j = (nuint)lanes; i < (nuint)length; i += 2 * (nuint)lanes, j += 2 * (nuint)lanes)
            {
                Vector<float> first = Vector.LoadUnsafe(ref weights, i), second = Vector.LoadUnsafe(ref weights, j);
                re0 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref real, i), first, re0);
                re1 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref real, j), second, re1);
                im0 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref imaginary, i), first, im0);
                im1 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref imaginary, j), second, im1);
            }

            (outRe[count], outIm[count]) = (Vector.Sum(re0 + re1), Vector.Sum(im0 + im1));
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
