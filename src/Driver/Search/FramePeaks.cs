using System.Numerics.Tensors;
using FftFlat;
using IonoHil.Driver.Processing;
using MathNet.Numerics;
using Complex = System.Numerics.Complex;

namespace IonoHil.Driver.Search;

/// <summary>
/// The peaks of short spectra, each bin against its own usual level. That makes a carrier as flat as noise, whereas a chirp is
/// in any bin only for a moment.
/// </summary>
internal sealed class FramePeaks
{
    /// <summary>The usual levels are taken over so many frames: a quarter of a second, in which fading changes little.</summary>
    public const int BatchFrames = 128;

    /// <summary>Noise passes this in one bin of 8,000.</summary>
    private const float Threshold = 9;

    /// <summary>A mean is taken again with what is this many times over the last one cut down.</summary>
    private const float Cut = 4;
    private const int Rounds = 3, MostPeaks = 32;

    private readonly FastFourierTransform fft;
    private readonly double[] window;
    private readonly Complex[][] frames;
    private readonly float[][] powers;
    private readonly float[] usual, limit, work;
    private int filled, done;

    public FramePeaks(int size, int channels)
    {
        // Alternating signs put zero frequency in the middle bin.
        (fft, window) = (new(size), [.. Window.HannPeriodic(size).Select((weight, i) => i % 2 == 0 ? weight : -weight)]);
        frames = [.. Enumerable.Range(0, channels).Select(_ => new Complex[size])];
        powers = [.. Enumerable.Range(0, BatchFrames).Select(_ => new float[size])];
        (usual, limit, work) = (new float[size], new float[size], new float[size]);
    }

    /// <summary>Takes I and Q for each channel, and gives each finished frame's peaks, in bins from the middle.</summary>
    public void Add(float[][] buffers, int count, Action<List<double>> take)
    {
        for (int at = 0; at < count;)
        {
            int length = Math.Min(count - at, window.Length - filled);
            for (int channel = 0; channel < frames.Length; channel++)
            {
                ReadOnlySpan<float> samples = buffers[channel].AsSpan(2 * at, 2 * length);
                Span<Complex> frame = frames[channel].AsSpan(filled, length);
                ReadOnlySpan<double> weights = window.AsSpan(filled, length);
                for (int i = 0; i < frame.Length; i++)
                {
                    frame[i] = new(samples[2 * i] * weights[i], samples[(2 * i) + 1] * weights[i]);
                }
            }

            (at, filled) = (at + length, (filled + length) % window.Length);
            if (filled == 0 && Transform() == BatchFrames)
            {
                Level();
                Flush(take);
            }
        }
    }

    /// <summary>Gives the frames of a batch that will not be finished, against the levels of the one before.</summary>
    public void Flush(Action<List<double>> take)
    {
        if (done > 0 && usual[0] == 0)
        {
            Level();
        }

        for (int frame = 0; frame < done; frame++)
        {
            take(Peaks(powers[frame]));
        }

        done = 0;
    }

    private int Transform()
    {
        float[] power = powers[done];
        Array.Clear(power);
        foreach (Complex[] frame in frames)
        {
            fft.Forward(frame);
            for (int k = 0; k < frame.Length; k++)
            {
                power[k] += (float)frame[k].Power();
            }
        }

        return ++done;
    }

    private void Level()
    {
        Array.Fill(limit, float.MaxValue);
        for (int round = 0; round < Rounds; round++)
        {
            Array.Fill(usual, 1e-30f);
            for (int frame = 0; frame < done; frame++)
            {
                TensorPrimitives.Min<float>(powers[frame], limit, work);
                TensorPrimitives.MultiplyAdd<float>(work, 1f / done, usual, usual);
            }

            TensorPrimitives.Multiply<float>(usual, Cut, limit);
        }
    }

    private List<double> Peaks(float[] power)
    {
        // Lightning lifts a whole frame.
        TensorPrimitives.Divide<float>(power, usual, work);
        TensorPrimitives.Min<float>(work, 100 * Cut, limit);
        float least = Threshold * Math.Max(1, TensorPrimitives.Sum<float>(limit) / limit.Length);
        List<(float Ratio, double Bin)> peaks = [];
        for (int k = 1; k < work.Length - 1; k++)
        {
            if (work[k] > least && power[k] > power[k - 1] && power[k] >= power[k + 1])
            {
                peaks.Add((work[k], k - (work.Length / 2) + Dsp.PeakOffset(power[k - 1], power[k], power[k + 1])));
            }
        }

        return [.. peaks.OrderByDescending(peak => peak.Ratio).Take(MostPeaks).Select(peak => peak.Bin)];
    }
}
