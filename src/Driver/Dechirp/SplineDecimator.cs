using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IonoHil.Driver.Processing;

namespace IonoHil.Driver.Dechirp;

/// <summary>
/// The first stage, which sees every sample. Its filter is four moving averages in a row, a cubic spline, whose nulls lie on
/// the bands that would alias: at five times the final rate they are sinc⁴(0.92) = −85 dB. It spans only four outputs, so
/// each block of inputs is loaded once and added to all four. The next stage takes out its droop.
/// </summary>
internal sealed class SplineDecimator : Decimator
{
    private const int Rows = 4;

    private readonly int factor, span;
    private readonly Memory<float> weights;
    private readonly Vector<float>[] sums = new Vector<float>[2 * (Rows - 1)];
    private int unfinished = Rows - 1;

    public SplineDecimator(int factor)
        : base(factor, Padded(factor), 2 * (factor - 1))
    {
        (this.factor, span) = (factor, Padded(factor));
        float[] average = [.. Enumerable.Repeat(1f / factor, factor)], triangle = Dsp.Convolve(average, average);
        weights = Interleave(Dsp.Convolve(triangle, triangle));
    }

    public override int Lag => factor + span + 2;

    /// <summary>Three taps at the output's rate that cancel the droop to second order, which leaves 0.02 dB.</summary>
    public static float[] Flattener(int factor)
    {
        float side = (1 - (1f / factor / factor)) / 6;
        return [-side, 1 + (2 * side), -side];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int Filter(ReadOnlySpan<float> re, ReadOnlySpan<float> im, int steps, Span<float> outRe, Span<float> outIm)
    {
        ref Vector<float> first = ref MemoryMarshal.Cast<float, Vector<float>>(weights.Span)[0];
        Vector<float> re1 = sums[0], re2 = sums[1], re3 = sums[2], im1 = sums[3], im2 = sums[4], im3 = sums[5];
        int count = 0;
        for (int k = 0; k < steps; k++)
        {
            ref float real = ref MemoryMarshal.GetReference(re.Slice(k * factor, span));
            ref float imaginary = ref MemoryMarshal.GetReference(im.Slice(k * factor, span));
            ref Vector<float> row = ref first;
            Vector<float> re0 = default, im0 = default;
            for (nuint i = 0, end = (nuint)span; i < end; i += (nuint)Vector<float>.Count, row = ref Unsafe.Add(ref row, Rows))
            {
                Vector<float> x = Vector.LoadUnsafe(ref real, i), y = Vector.LoadUnsafe(ref imaginary, i);
                Vector<float> w0 = row, w1 = Unsafe.Add(ref row, 1), w2 = Unsafe.Add(ref row, 2), w3 = Unsafe.Add(ref row, 3);
                (re0, im0) = (Vector.MultiplyAddEstimate(x, w0, re0), Vector.MultiplyAddEstimate(y, w0, im0));
                (re1, im1) = (Vector.MultiplyAddEstimate(x, w1, re1), Vector.MultiplyAddEstimate(y, w1, im1));
                (re2, im2) = (Vector.MultiplyAddEstimate(x, w2, re2), Vector.MultiplyAddEstimate(y, w2, im2));
                (re3, im3) = (Vector.MultiplyAddEstimate(x, w3, re3), Vector.MultiplyAddEstimate(y, w3, im3));
            }

            // The first sums to come out lack their first rows, and belong before output 0.
            (outRe[count], outIm[count]) = (Vector.Sum(re3), Vector.Sum(im3));
            (count, unfinished) = unfinished > 0 ? (count, unfinished - 1) : (count + 1, 0);
            (re3, re2, re1, im3, im2, im1) = (re2, re1, re0, im2, im1, im0);
        }

        (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]) = (re1, re2, re3, im1, im2, im3);
        return count;
    }

    private static int Padded(int factor) => (factor + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;

    /// <summary>Cuts the taps into rows of one block each, and lays them out a vector at a time, aligned for loading.</summary>
    private unsafe Memory<float> Interleave(float[] taps)
    {
        int lanes = Vector<float>.Count;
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
