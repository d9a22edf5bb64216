using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace IonoHil.Driver.Dechirp;

/// <summary>
/// The samples of exp 2πi(f₀t + μt²/2), from any index. Each chunk starts afresh from the closed form in double precision,
/// so no error builds up. Within it the chirp is a tone, made by recurrence, times a fixed table of the quadratic phase.
/// </summary>
internal sealed class Chirp
{
    /// <summary>Short enough for the first-level cache, and for the recurrence to stay within a few parts in 10⁵.</summary>
    public const int Chunk = 1024;

    private static readonly float[] Ones = [.. Enumerable.Range(1, 2 * Chunk).Select(i => (float)(i % 2))];

    private readonly double startCycles, rateCycles, firstSample;
    private readonly float[] bendRe = new float[Chunk], bendIm = new float[Chunk];

    /// <param name="sampleRateHz">Of the wideband samples.</param>
    /// <param name="startHz">f₀, counted from the frequency that the radio is tuned to.</param>
    /// <param name="rateHzS">μ.</param>
    /// <param name="firstS">The chirp's time at sample 0.</param>
    public Chirp(double sampleRateHz, double startHz, double rateHzS, double firstS = 0)
    {
        (startCycles, rateCycles, firstSample) =
            (startHz / sampleRateHz, rateHzS / sampleRateHz / sampleRateHz, firstS * sampleRateHz);
        for (int i = 0; i < Chunk; i++)
        {
            Complex bend = Turn(rateCycles * i * i / 2);
            (bendRe[i], bendIm[i]) = ((float)bend.Real, (float)bend.Imaginary);
        }
    }

    /// <summary>Writes a chunk of the chirp itself.</summary>
    public void Fill(long first, Span<float> re, Span<float> im) => Mix(first, Ones, re, im);

    /// <summary>
    /// Writes the chirp times the conjugate of the samples, and returns their largest value. They are I then Q, up to a chunk
    /// and a whole number of vectors of each.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe float Mix(long first, ReadOnlySpan<float> samples, Span<float> re, Span<float> im)
    {
        double n = first + firstSample;
        Complex phasor = Turn(n * (startCycles + (rateCycles * n / 2))), step = Turn(startCycles + (rateCycles * n)), stride = 1;
        for (int lane = 0; lane < Vector<float>.Count; lane++, phasor *= step, stride *= step)
        {
            (re[lane], im[lane]) = ((float)phasor.Real, (float)phasor.Imaginary);
        }

        ReadOnlySpan<Vector<ulong>> pairs = MemoryMarshal.Cast<float, Vector<ulong>>(samples);
        Span<Vector<float>> outRe = MemoryMarshal.Cast<float, Vector<float>>(re)[..(pairs.Length / 2)];
        Span<Vector<float>> outIm = MemoryMarshal.Cast<float, Vector<float>>(im)[..outRe.Length];
        ReadOnlySpan<Vector<float>> tableRe = MemoryMarshal.Cast<float, Vector<float>>(bendRe.AsSpan())[..outRe.Length];
        ReadOnlySpan<Vector<float>> tableIm = MemoryMarshal.Cast<float, Vector<float>>(bendIm.AsSpan())[..outRe.Length];
        Vector<float> toneRe = outRe[0], toneIm = outIm[0], peak = default;

        // Even and odd vectors have a recurrence each, so that one need not wait for the other.
        var (laterRe, laterIm) = Times(toneRe, toneIm, new((float)stride.Real), new((float)stride.Imaginary));
        stride *= stride;
        Vector<float> strideRe = new((float)stride.Real), strideIm = new((float)stride.Imaginary);
        ref Vector<ulong> next = ref MemoryMarshal.GetReference(pairs);
        for (int v = 0; v < outRe.Length; v++, next = ref Unsafe.Add(ref next, 2))
        {
            if (Sse.IsSupported)
            {
                // The filter's turn between chunks leaves the processor's own prefetcher behind. A hint cannot fault.
                Sse.Prefetch1((float*)Unsafe.AsPointer(ref next) + (2 * Chunk));
            }

            var (i, q) = Split(next, Unsafe.Add(ref next, 1));
            var (cos, sin) = Times(toneRe, toneIm, tableRe[v], tableIm[v]);
            (outRe[v], outIm[v]) = (Vector.MultiplyAddEstimate(cos, i, sin * q), Vector.MultiplyAddEstimate(-cos, q, sin * i));
            (toneRe, toneIm, (laterRe, laterIm)) = (laterRe, laterIm, Times(toneRe, toneIm, strideRe, strideIm));
            peak = Vector.MaxNative(peak, Vector.MaxNative(i, q));
        }

        float largest = 0;
        for (int lane = 0; lane < Vector<float>.Count; lane++)
        {
            largest = float.MaxNative(largest, peak[lane]);
        }

        return largest;
    }

    /// <summary>An I and its Q are the two halves of one 64-bit word. x64 narrows slowly, so there they are shuffled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<float> I, Vector<float> Q) Split(Vector<ulong> low, Vector<ulong> high)
    {
        if (Avx2.IsSupported && Vector<float>.Count == Vector256<float>.Count)
        {
            Vector256<float> first = low.AsVector256().AsSingle(), second = high.AsVector256().AsSingle();
            return (
                Avx2.Permute4x64(Avx.Shuffle(first, second, 0b10_00_10_00).AsDouble(), 0b11_01_10_00).AsSingle().AsVector(),
                Avx2.Permute4x64(Avx.Shuffle(first, second, 0b11_01_11_01).AsDouble(), 0b11_01_10_00).AsSingle().AsVector());
        }

        return (Vector.AsVectorSingle(Vector.Narrow(low, high)), Vector.AsVectorSingle(Vector.Narrow(low >>> 32, high >>> 32)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<float> Re, Vector<float> Im) Times(
        Vector<float> re, Vector<float> im, Vector<float> byRe, Vector<float> byIm) =>
        (Vector.MultiplyAddEstimate(-im, byIm, re * byRe), Vector.MultiplyAddEstimate(re, byIm, im * byRe));

    private static Complex Turn(double cycles)
    {
        var (sin, cos) = double.SinCosPi(2 * (cycles - Math.Round(cycles)));
        return new(cos, sin);
    }
}
