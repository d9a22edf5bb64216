using FftFlat;
using MathNet.Numerics;
using Complex = System.Numerics.Complex;

namespace IonoHil.Driver.Processing.Cleaning;

/// <summary>
/// Blanks bursts and continues the echoes across them. A hole would cost the window its gain, which fakes a minimum, and
/// would smear the ground wave over every height. The fill is the one that keeps the spectrum sparsest: it minimises
/// Σ |Y|²/P, with P the last round's |Y|² plus the noise (iteratively reweighted least squares).
/// </summary>
internal sealed class BurstRepair
{
    private const double ContextKhz = 30, ContextPerHole = 6;
    private const int Passes = 5, Rounds = 6, MostSteps = 25;

    private readonly Baseband signal;
    private readonly FastFourierTransform fft;
    private readonly double[] window, weights;
    private readonly Complex[] work;

    private BurstRepair(Baseband signal, int size) =>
        (this.signal, fft, window, weights, work) = (signal, new(size), Window.Hann(size), new double[size], new Complex[size]);

    /// <summary>A strong burst hides its own skirts and its weak neighbours, so the search is repeated.</summary>
    public static void Apply(Baseband signal, CancellationToken cancellation)
    {
        Dictionary<int, BurstRepair> repairers = [];
        HashSet<(int, int)> done = [];
        for (int pass = 0; pass < Passes; pass++)
        {
            bool[] before = [.. signal.Repaired];
            BurstFinder.Mark(signal);
            (int From, int To)[] holes = [.. Dsp.Runs(signal.Repaired).Where(done.Add)];
            if (holes.Length == 0)
            {
                return;
            }

            foreach (Complex[] samples in signal.Channels)
            {
                for (int i = 0; i < samples.Length; i++)
                {
                    samples[i] = signal.Repaired[i] && !before[i] ? 0 : samples[i];
                }
            }

            foreach (var (from, to) in holes)
            {
                cancellation.ThrowIfCancellationRequested();
                int size = Dsp.FftSize(Math.Max(signal.SamplesIn(ContextKhz), ContextPerHole * (to - from)));
                repairers.TryAdd(size, repairers.GetValueOrDefault(size) ?? new(signal, size));
                repairers[size].Fill(from, to);
            }
        }
    }

    private void Fill(int from, int to)
    {
        // Neighbouring holes are unknown too, but only this one, at the window's centre, is kept.
        int size = window.Length, first = (from + to - size) / 2, bins = (int)(size * signal.BandHz / signal.RateHz);
        int[] unknown = [.. Enumerable.Range(0, size)
            .Where(i =>
                first + i < 0 || first + i >= signal.Length || signal.Repaired[first + i] || signal.Presence[first + i] < 1)];
        Complex[][] frames = [.. signal.Channels.Select(_ => new Complex[size])];
        for (int channel = 0; channel < frames.Length; channel++)
        {
            Dsp.Cut(signal.Channels[channel], first, window, frames[channel]);
        }

        for (int round = 0; round < Rounds; round++)
        {
            Array.Clear(weights);
            foreach (Complex[] frame in frames)
            {
                frame.CopyTo(work, 0);
                fft.Forward(work);
                for (int k = 0; k < size; k++)
                {
                    weights[k] += work[k].Power();
                }
            }

            double noise = (3 * Dsp.Median(weights.AsSpan(0, bins))) + 1e-30;
            for (int k = 0; k < size; k++)
            {
                weights[k] = noise / Math.Max(noise, weights[k]);
            }

            Array.ForEach(frames, frame => Solve(frame, unknown));
        }

        for (int channel = 0; channel < frames.Length; channel++)
        {
            for (int i = from; i < to; i++)
            {
                signal.Channels[channel][i] = frames[channel][i - first] * (signal.Presence[i] / window[i - first]);
            }
        }
    }

    /// <summary>Conjugate gradients on the unknown samples.</summary>
    private void Solve(Complex[] frame, int[] unknown)
    {
        frame.CopyTo(work, 0);
        Weigh();
        Complex[] residual = [.. unknown.Select(i => -work[i])], direction = [.. residual];
        double size = residual.Sum(Dsp.Power), enough = 1e-3 * size;
        for (int step = 0; step < MostSteps && size > enough; step++)
        {
            Array.Clear(work);
            for (int j = 0; j < unknown.Length; j++)
            {
                work[unknown[j]] = direction[j];
            }

            Weigh();
            double curvature = 0, next = 0;
            for (int j = 0; j < unknown.Length; j++)
            {
                curvature += (Complex.Conjugate(direction[j]) * work[unknown[j]]).Real;
            }

            double length = curvature > 0 ? size / curvature : 0;
            for (int j = 0; j < unknown.Length; j++)
            {
                frame[unknown[j]] += length * direction[j];
                residual[j] -= length * work[unknown[j]];
                next += residual[j].Power();
            }

            for (int j = 0; j < unknown.Length; j++)
            {
                direction[j] = residual[j] + (next / size * direction[j]);
            }

            size = next;
        }
    }

    private void Weigh()
    {
        fft.Forward(work);
        for (int k = 0; k < work.Length; k++)
        {
            work[k] *= weights[k];
        }

        fft.Inverse(work);
    }
}
