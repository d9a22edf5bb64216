using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace IonoHil.Driver.Dechirp;

/// <summary>
/// The samples of exp 2πi(f₀t + μt²/2), from any index. Each chunk starts afresh from the closed form in double precision,
/// so no error builds up. Within it the chirp is a tone, made by recurrence, times a fixed table of the quadratic phase.
/// </summary>
internal sealed class Chirp
{
    /// <summary>Short enough for the first-level cache, and for the recurrence to stay within a few parts in 10⁵.</summary>
    public const int Chunk = 2048;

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

    /// <summary>The table of the quadratic phase.</summary>
    public ReadOnlySpan<float> BendRe => bendRe;

    public ReadOnlySpan<float> BendIm => bendIm;

    /// <summary>Writes a chunk of the chirp itself.</summary>
    public void Fill(long first, Span<float> re, Span<float> im) => Mix(first, Ones, re, im);

    /// <summary>A chunk's tone in its first vector, and its turn over one vector and over a leap of so many samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Phasors<T> Start, Phasors<T> Stride, Phasors<T> Leap) ToneAt<T>(long first, int leap)
        where T : struct, ILanes<T>
    {
        Span<float> re = stackalloc float[T.Count], im = stackalloc float[T.Count];
        double n = first + firstSample, cycles = startCycles + (rateCycles * n);
        Complex phasor = Turn(n * (startCycles + (rateCycles * n / 2))), step = Turn(cycles), stride = 1;
        for (int lane = 0; lane < re.Length; lane++, phasor *= step, stride *= step)
        {
            (re[lane], im[lane]) = ((float)phasor.Real, (float)phasor.Imaginary);
        }

        return (new(T.Load(ref re[0], 0), T.Load(ref im[0], 0)), new(stride), new(Turn(leap * cycles)));
    }

    /// <summary>
    /// Writes the chirp times the conjugate of the samples, and returns their largest values. They are I then Q, up to a chunk
    /// and a whole number of vectors of each.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public UsualLanes Mix(long first, ReadOnlySpan<float> samples, Span<float> re, Span<float> im)
    {
        const int Leap = 128;
        var (start, stride, leap) = ToneAt<UsualLanes>(first, Leap);
        UsualLanes peak = default;
        for (int from = 0, lanes = UsualLanes.Count; 2 * from < samples.Length; from += Leap, start *= leap)
        {
            Phasors<UsualLanes> tone = start;
            for (int i = from; i < Math.Min(from + Leap, samples.Length / 2); i += lanes, tone *= stride)
            {
                Phasors<UsualLanes> heard = UsualLanes.Split(ref MemoryMarshal.GetReference(samples.Slice(2 * i, 2 * lanes)));
                Phasors<UsualLanes> bend = new(new(new(bendRe, i)), new(new(bendIm, i))), beat = (tone * bend).TimesConjugate(heard);
                UsualLanes.Store(beat.Re, re[i..]);
                UsualLanes.Store(beat.Im, im[i..]);
                peak = UsualLanes.Max(peak, UsualLanes.Max(heard.Re, heard.Im));
            }
        }

        return peak;
    }

    private static Complex Turn(double cycles)
    {
        var (sin, cos) = double.SinCosPi(2 * (cycles - Math.Round(cycles)));
        return new(cos, sin);
    }
}
