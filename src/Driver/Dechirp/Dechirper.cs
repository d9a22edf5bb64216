using System.Numerics;
using IonoHil.Driver.Processing;

namespace IonoHil.Driver.Dechirp;

/// <summary>
/// Turns one channel of wideband samples into beat: the chirp times the conjugate of what was received, filtered and
/// decimated. Beat frame k is centred on sample k × decimation. It allocates nothing once it is made.
/// </summary>
internal sealed class Dechirper
{
    /// <summary>The beat is flat and free of aliases within this share of its rate, either side of zero.</summary>
    public const double UsableBand = 0.4;

    // Later stages decimate by five. The first is kept small enough for its taps to stay in the first-level cache.
    private const int LaterFactor = 5, LargestFirstFactor = 125;
    private const double StopBandDb = 90;

    private static readonly float[] Zeros = new float[2 * Chirp.Chunk];

    private readonly Chirp chirp;
    private readonly SplineMixer? spline;
    private readonly Decimator[] stages;
    private readonly float[] ragged = new float[2 * Chirp.Chunk];
    private readonly float[] beatRe = new float[Chirp.Chunk], beatIm = new float[Chirp.Chunk];
    private readonly Rail rail = new();
    private readonly int mostAtOnce;

    public Dechirper(Chirp chirp, int decimation)
    {
        this.chirp = chirp;
        List<int> factors = [decimation];
        while (factors[0] % LaterFactor == 0 && factors[0] > (factors.Count == 1 ? LaterFactor : LargestFirstFactor))
        {
            factors[0] /= LaterFactor;
            factors.Add(LaterFactor);
        }

        int done = factors.Count > 1 && factors[0] <= Chirp.Chunk / 2 ? factors[0] : 1;
        spline = done > 1 ? new(chirp, done, rail) : null;
        (Lag, mostAtOnce) = (spline?.Lag ?? 0, spline is null ? Chirp.Chunk : Chirp.Chunk / 2 * done);
        factors.RemoveRange(0, spline is null ? 0 : 1);
        stages = new Decimator[factors.Count];
        for (int i = 0; i < stages.Length; done *= factors[i++])
        {
            float[] taps = Dsp.LowPass(0.5 / factors[i], (1.0 / factors[i]) - (2 * UsableBand * done / decimation), StopBandDb);
            stages[i] = new(factors[i], i == 0 && spline is not null ? Dsp.Convolve(taps, SplineMixer.Flattener(done)) : taps);
            Lag += stages[i].Lag * done;
        }
    }

    /// <summary>A frame has come out by the time that this many samples past its centre have gone in.</summary>
    public int Lag { get; }

    /// <summary>The index of the next sample.</summary>
    public long Position { get; private set; }

    public long ClippedSamples => rail.ClippedSamples;

    /// <summary>The largest decimation up to a limit that splits into cheap stages; 2 at least.</summary>
    public static int DecimationUpTo(double limit)
    {
        int unit = limit < 2 * LaterFactor ? 1 : LaterFactor;
        while (limit / unit >= LargestFirstFactor + 1)
        {
            unit *= LaterFactor;
        }

        return Math.Max(2, (int)(limit / unit) * unit);
    }

    /// <summary>
    /// Both spans hold I then Q. Returns the frames written: at most one more than the samples over the decimation.
    /// </summary>
    public int Process(ReadOnlySpan<float> samples, Span<float> beat)
    {
        int frames = 0;
        for (int at = 0; at < samples.Length; at += 2 * mostAtOnce)
        {
            ReadOnlySpan<float> part = samples[at..Math.Min(samples.Length, at + (2 * mostAtOnce))];
            frames += Filter(spline?.Run(part, stages[0].Re, stages[0].Im) ?? Mix(part), beat[(2 * frames)..]);
            Position += part.Length / 2;
        }

        return frames;
    }

    /// <summary>Takes zeros in place of samples that were lost.</summary>
    public int Skip(int samples, Span<float> beat)
    {
        int frames = 0;
        for (int at = 0; at < samples; at += Chirp.Chunk)
        {
            frames += Process(Zeros.AsSpan(0, 2 * Math.Min(Chirp.Chunk, samples - at)), beat[(2 * frames)..]);
        }

        return frames;
    }

    /// <summary>For a decimation that does not split into stages.</summary>
    private int Mix(ReadOnlySpan<float> chunk)
    {
        int count = chunk.Length / 2, lanes = Vector<float>.Count, padded = (count + lanes - 1) / lanes * lanes;
        if (padded > count)
        {
            ragged.AsSpan(chunk.Length..(2 * padded)).Clear();
            chunk.CopyTo(ragged);
            chunk = ragged.AsSpan(0, 2 * padded);
        }

        rail.Add(chirp.Mix(Position, chunk, stages[0].Re, stages[0].Im), count);
        return count;
    }

    private int Filter(int count, Span<float> beat)
    {
        for (int i = 0; i < stages.Length && count > 0; i++)
        {
            count = i + 1 < stages.Length
                ? stages[i].Run(count, stages[i + 1].Re, stages[i + 1].Im)
                : stages[i].Run(count, beatRe, beatIm);
        }

        for (int k = 0; k < count; k++)
        {
            (beat[2 * k], beat[(2 * k) + 1]) = (beatRe[k], beatIm[k]);
        }

        return count;
    }
}
