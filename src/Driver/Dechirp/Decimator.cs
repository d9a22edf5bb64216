using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace IonoHil.Driver;

/// <summary>
/// One stage of low-pass filtering and decimation, on separate real and imaginary parts. Output k is centred on input
/// k × factor, so the filter shifts no frequency axis. The stage before writes straight into its buffers.
/// </summary>
internal sealed class Decimator
{
    // At this depth, a stage whose output is five times the final rate has a filter that spans just under seven outputs.
    private const double StopBandDb = 91.5;
    private const int Rows = 7;

    private readonly int factor, span;
    private readonly float[] taps, re, im;
    private readonly Memory<float> rows;
    private readonly Vector<float>[] sumsRe = new Vector<float>[Rows - 1], sumsIm = new Vector<float>[Rows - 1];
    private int head, tail;

    /// <param name="factor">Inputs for each output.</param>
    /// <param name="band">The edge of the band that must stay flat and free of aliases, as a share of the input's rate.</param>
    public Decimator(int factor, double band)
    {
        int lanes = Vector<float>.Count;
        (this.factor, taps) = (factor, Dsp.LowPass(0.5 / factor, (1.0 / factor) - (2 * band), StopBandDb));
        bool byRows = factor >= 2 * lanes && taps.Length <= Rows * factor;
        span = byRows ? (factor + lanes - 1) / lanes * lanes : taps.Length;
        rows = byRows ? Interleave(taps, factor, span) : default;
        int capacity = taps.Length + span + (2 * Chirp.Chunk);
        (re, im, tail) = (new float[capacity], new float[capacity], taps.Length / 2);
        (Lag, Unfinished) = byRows ? (((Rows - 1) * factor) + span - tail, Rows - 1) : (span - tail, 0);
    }

    /// <summary>An output has come out by the time that this many inputs past its centre have gone in.</summary>
    public int Lag { get; }

    /// <summary>Room for a chunk of input, to be followed by <see cref="Run"/>.</summary>
    public Span<float> Re => re.AsSpan(tail, Chirp.Chunk);

    public Span<float> Im => im.AsSpan(tail, Chirp.Chunk);

    /// <summary>How many more blocks must go in before the first output has had all its rows.</summary>
    private int Unfinished { get; set; }

    /// <summary>Takes in what was written, and returns how many outputs that completes.</summary>
    public int Run(int written, Span<float> outRe, Span<float> outIm)
    {
        tail += written;
        int count = tail - head < span ? 0 : ((tail - head - span) / factor) + 1;
        Filter(re.AsSpan(head..tail), sumsRe, outRe[..count]);
        Filter(im.AsSpan(head..tail), sumsIm, outIm[..count]);
        head += count * factor;
        if (tail + Chirp.Chunk > re.Length)
        {
            re.AsSpan(head..tail).CopyTo(re);
            im.AsSpan(head..tail).CopyTo(im);
            (head, tail) = (0, tail - head);
        }

        if (Math.Min(Unfinished, count) is > 0 and var early)
        {
            outRe[early..count].CopyTo(outRe);
            outIm[early..count].CopyTo(outIm);
            (count, Unfinished) = (count - early, Unfinished - early);
        }

        return count;
    }

    /// <summary>Cuts the taps into rows of one block each, and lays them out a vector at a time, aligned for loading.</summary>
    private static unsafe Memory<float> Interleave(float[] taps, int factor, int span)
    {
        int lanes = Vector<float>.Count;
        float[] room = GC.AllocateArray<float>((Rows * span) + lanes, pinned: true);
        int skip = (int)(-(nint)Unsafe.AsPointer(ref room[0]) / sizeof(float) & (lanes - 1));
        for (int tap = 0; tap < taps.Length; tap++)
        {
            var (row, column) = Math.DivRem(tap, factor);
            room[skip + ((((column / lanes * Rows) + row) * lanes) + (column % lanes))] = taps[tap];
        }

        return room.AsMemory(skip, Rows * span);
    }

    private void Filter(ReadOnlySpan<float> inputs, Vector<float>[] sums, Span<float> outputs)
    {
        if (!rows.IsEmpty)
        {
            FilterByRows(inputs, sums, outputs);
            return;
        }

        for (int k = 0; k < outputs.Length; k++)
        {
            outputs[k] = TensorPrimitives.Dot(inputs.Slice(k * factor, span), taps);
        }
    }

    /// <summary>Each block of inputs is loaded once, and added to all seven outputs that it is part of.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FilterByRows(ReadOnlySpan<float> inputs, Vector<float>[] sums, Span<float> outputs)
    {
        ref Vector<float> first = ref MemoryMarshal.Cast<float, Vector<float>>(rows.Span)[0];
        Vector<float> s1 = sums[0], s2 = sums[1], s3 = sums[2], s4 = sums[3], s5 = sums[4], s6 = sums[5];
        for (int k = 0; k < outputs.Length; k++)
        {
            Vector<float> s0 = default;
            ref Vector<float> weights = ref first;
            foreach (Vector<float> input in MemoryMarshal.Cast<float, Vector<float>>(inputs.Slice(k * factor, span)))
            {
                s0 = Vector.MultiplyAddEstimate(input, weights, s0);
                s1 = Vector.MultiplyAddEstimate(input, Unsafe.Add(ref weights, 1), s1);
                s2 = Vector.MultiplyAddEstimate(input, Unsafe.Add(ref weights, 2), s2);
                s3 = Vector.MultiplyAddEstimate(input, Unsafe.Add(ref weights, 3), s3);
                s4 = Vector.MultiplyAddEstimate(input, Unsafe.Add(ref weights, 4), s4);
                s5 = Vector.MultiplyAddEstimate(input, Unsafe.Add(ref weights, 5), s5);
                s6 = Vector.MultiplyAddEstimate(input, Unsafe.Add(ref weights, 6), s6);
                weights = ref Unsafe.Add(ref weights, Rows);
            }

            outputs[k] = Vector.Sum(s6);
            (s6, s5, s4, s3, s2, s1) = (s5, s4, s3, s2, s1, s0);
        }

        (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]) = (s1, s2, s3, s4, s5, s6);
    }
}
