using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using IonoHil.Driver.Processing;

namespace IonoHil.Driver.Dechirp;

/// <summary>
/// The first stage, which sees every sample, and so mixes and filters in one pass. Its filter is four moving averages in a row, a
/// cubic spline, whose nulls lie on the bands that would alias: at five times the final rate they are sinc⁴(0.92) = −85 dB. It
/// spans only four outputs, so each block of inputs is mixed once and added to all four. The next stage takes out its droop.
/// </summary>
internal sealed class SplineMixer
{
    private const int Rows = 4;

    /// <summary>Memory is asked for this many values ahead, which it needs to keep up.</summary>
    private const int AheadValues = 1024;

    private readonly Chirp chirp;
    private readonly Rail rail;
    private readonly int factor, span, lanes;
    private readonly Memory<float> weights;
    private readonly float[] sums = new float[2 * (Rows - 1) * WideLanes.Count];

    /// <summary>The samples of a block that is not yet whole, and room to complete it.</summary>
    private readonly float[] carry;

    // Output 0 is centred on sample 0, so its first block lies wholly before that, and its second all but two samples.
    private int held, unfinished = Rows - 2;
    private long blockStart;

    /// <param name="chirp">What is mixed with.</param>
    /// <param name="factor">Samples for each output; at most a <see cref="Chirp.Chunk"/> less a vector.</param>
    /// <param name="rail">Is told the largest values.</param>
    public SplineMixer(Chirp chirp, int factor, Rail rail)
    {
        bool isWide = Vector512.IsHardwareAccelerated && Avx512F.IsSupported && factor > UsualLanes.Count;
        (this.chirp, this.factor, this.rail, lanes) = (chirp, factor, rail, isWide ? WideLanes.Count : UsualLanes.Count);
        span = (factor + lanes - 1) / lanes * lanes;
        (carry, held, blockStart) = (new float[4 * span], factor - 2, 2 - factor);
        float[] average = [.. Enumerable.Repeat(1f / factor, factor)], triangle = Dsp.Convolve(average, average);
        weights = Interleave(Dsp.Convolve(triangle, triangle));
    }

    /// <summary>An output has come out by the time that this many samples past its centre have gone in.</summary>
    public int Lag => factor + span + 2;

    /// <summary>Three taps at the output's rate that cancel the droop to second order, which leaves 0.02 dB.</summary>
    public static float[] Flattener(int factor)
    {
        float side = (1 - (1f / factor / factor)) / 6;
        return [-side, 1 + (2 * side), -side];
    }

    /// <summary>Takes samples as I then Q, and returns how many outputs they complete.</summary>
    public int Run(ReadOnlySpan<float> samples, Span<float> outRe, Span<float> outIm)
    {
        int length = samples.Length / 2, borrowed = Math.Min(length, span), at = -held, count = 0;
        samples[..(2 * borrowed)].CopyTo(carry.AsSpan(2 * held));
        for (; at < 0 && at + span <= borrowed; at += factor)
        {
            count += Blocks(carry.AsSpan(2 * (at + held)), 1, outRe[count..], outIm[count..]);
        }

        while (at >= 0 && at + span <= length)
        {
            int blocks = ((Math.Min(length - at, Chirp.Chunk) - span) / factor) + 1;
            count += Blocks(samples[(2 * at)..], blocks, outRe[count..], outIm[count..]);
            at += blocks * factor;
        }

        (at < 0 ? carry.AsSpan((2 * (at + held))..(2 * (held + length))) : samples[(2 * at)..]).CopyTo(carry);
        held = length - at;
        return count;
    }

    private int Blocks(ReadOnlySpan<float> samples, int blocks, Span<float> outRe, Span<float> outIm) => lanes == UsualLanes.Count
        ? Blocks<UsualLanes>(samples, blocks, outRe, outIm)
        : Blocks<WideLanes>(samples, blocks, outRe, outIm);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe int Blocks<T>(ReadOnlySpan<float> samples, int blocks, Span<float> outRe, Span<float> outIm)
        where T : struct, ILanes<T>
    {
        var (start, stride, leap) = chirp.ToneAt<T>(blockStart, factor);
        ref T first = ref MemoryMarshal.Cast<float, T>(weights.Span)[0];
        Span<T> kept = MemoryMarshal.Cast<float, T>(sums.AsSpan());
        T re1 = kept[0], re2 = kept[1], re3 = kept[2], im1 = kept[3], im2 = kept[4], im3 = kept[5], peak = default;
        int count = 0;
        for (int k = 0; k < blocks; k++, start *= leap)
        {
            ref float pairs = ref MemoryMarshal.GetReference(samples.Slice(2 * k * factor, 2 * span));
            ref float bendRe = ref MemoryMarshal.GetReference(chirp.BendRe.Slice(k * factor, span));
            ref float bendIm = ref MemoryMarshal.GetReference(chirp.BendIm.Slice(k * factor, span));
            ref T row = ref first;
            T re0 = default, im0 = default;
            Phasors<T> tone = start;
            for (nuint i = 0, end = (nuint)span; i < end; i += (nuint)T.Count, row = ref Unsafe.Add(ref row, Rows))
            {
                if (Sse.IsSupported)
                {
                    // A hint cannot fault. Each is for one cache line.
                    Sse.Prefetch0((float*)Unsafe.AsPointer(ref pairs) + (2 * i) + AheadValues);
                    Sse.Prefetch0((float*)Unsafe.AsPointer(ref pairs) + (2 * i) + AheadValues + T.Count);
                }

                Phasors<T> heard = T.Split(ref Unsafe.Add(ref pairs, 2 * i));
                Phasors<T> bend = new(T.Load(ref bendRe, i), T.Load(ref bendIm, i));
                Phasors<T> beat = (tone * bend).TimesConjugate(heard);
                T x = beat.Re, y = beat.Im;
                T w0 = row, w1 = Unsafe.Add(ref row, 1), w2 = Unsafe.Add(ref row, 2), w3 = Unsafe.Add(ref row, 3);
                (re0, im0) = (T.MultiplyAdd(x, w0, re0), T.MultiplyAdd(y, w0, im0));
                (re1, im1) = (T.MultiplyAdd(x, w1, re1), T.MultiplyAdd(y, w1, im1));
                (re2, im2) = (T.MultiplyAdd(x, w2, re2), T.MultiplyAdd(y, w2, im2));
                (re3, im3) = (T.MultiplyAdd(x, w3, re3), T.MultiplyAdd(y, w3, im3));
                peak = T.Max(peak, T.Max(heard.Re, heard.Im));
                tone *= stride;
            }

            // The first sums to come out lack their first rows, and belong before output 0.
            (outRe[count], outIm[count]) = (T.Sum(re3), T.Sum(im3));
            (count, unfinished) = unfinished > 0 ? (count, unfinished - 1) : (count + 1, 0);
            (re3, re2, re1, im3, im2, im1) = (re2, re1, re0, im2, im1, im0);
        }

        (kept[0], kept[1], kept[2], kept[3], kept[4], kept[5]) = (re1, re2, re3, im1, im2, im3);
        blockStart += blocks * factor;
        rail.Add(peak, blocks * factor);
        return count;
    }

    /// <summary>Cuts the taps into rows of one block each, and lays them out a vector at a time, aligned for loading.</summary>
    private unsafe Memory<float> Interleave(float[] taps)
    {
        float[] room = GC.AllocateArray<float>((Rows * span) + lanes, pinned: true);
        int skip = (int)(-(nint)Unsafe.AsPointer(ref room[0]) / sizeof(float) & (lanes - 1));
        for (int tap = 0; tap < taps.Length; tap++)
        {
            var (row, column) = Math.DivRem(tap, factor);
            room[skip + (((column / lanes * Rows) + row) * lanes) + (column % lanes)] = taps[tap];
        }

        return room.AsMemory(skip, Rows * span);
    }
}
