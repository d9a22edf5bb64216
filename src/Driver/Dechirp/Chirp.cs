using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace IonoHil.Driver;

/// <summary>
/// The samples of exp 2πi(f₀t + μt²/2), from any index. Each chunk starts afresh from the closed form in double precision,
/// so no error builds up. Within it the chirp is a tone, made by recurrence, times a fixed table of the quadratic phase.
/// </summary>
internal sealed class Chirp
{
    /// <summary>Short enough for the first-level cache, and for the recurrence to stay within 10⁻⁵.</summary>
    public const int Chunk = 512;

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

    /// <summary>Writes up to a chunk. The spans' common length must be a whole number of vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(long first, Span<float> re, Span<float> im)
    {
        int lanes = Vector<float>.Count;
        double n = first + firstSample, cycles = startCycles + (rateCycles * n);
        Complex phasor = Turn(n * (startCycles + (rateCycles * n / 2))), step = Turn(cycles), stride = Turn(cycles * lanes);
        for (int lane = 0; lane < lanes; lane++, phasor *= step)
        {
            (re[lane], im[lane]) = ((float)phasor.Real, (float)phasor.Imaginary);
        }

        Span<Vector<float>> outRe = MemoryMarshal.Cast<float, Vector<float>>(re);
        Span<Vector<float>> outIm = MemoryMarshal.Cast<float, Vector<float>>(im)[..outRe.Length];
        ReadOnlySpan<Vector<float>> tableRe = MemoryMarshal.Cast<float, Vector<float>>(bendRe.AsSpan())[..outRe.Length];
        ReadOnlySpan<Vector<float>> tableIm = MemoryMarshal.Cast<float, Vector<float>>(bendIm.AsSpan())[..outRe.Length];
        Vector<float> toneRe = outRe[0], toneIm = outIm[0];
        Vector<float> strideRe = new((float)stride.Real), strideIm = new((float)stride.Imaginary);
        for (int v = 0; v < outRe.Length; v++)
        {
            outRe[v] = (toneRe * tableRe[v]) - (toneIm * tableIm[v]);
            outIm[v] = Vector.MultiplyAddEstimate(toneRe, tableIm[v], toneIm * tableRe[v]);
            Vector<float> nextRe = (toneRe * strideRe) - (toneIm * strideIm);
            toneIm = Vector.MultiplyAddEstimate(toneRe, strideIm, toneIm * strideRe);
            toneRe = nextRe;
        }
    }

    private static Complex Turn(double cycles)
    {
        var (sin, cos) = double.SinCosPi(2 * (cycles - Math.Round(cycles)));
        return new(cos, sin);
    }
}
