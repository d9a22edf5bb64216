using FftFlat;
using MathNet.Numerics;
using Complex = System.Numerics.Complex;

namespace IonoHil.Driver.Processing.Cleaning;

/// <summary>
/// Finds carriers and lightning. Both are short and wide, whereas echoes, ground wave and hum are long and narrow: with the
/// narrow peaks cut out of the spectrum, what stands above the noise is a burst, even one that is weaker than the echo.
/// </summary>
internal static class BurstFinder
{
    private const double FrameKhz = 20;
    private const double PeakAboveMedian = 6;
    private const double BeginsAbove = 5, EndsBelow = 2.5;

    // Cutting peaks out of a burst's own spectrum rings through the frame. What is this much weaker waits for the next pass.
    private const double RingingShare = 0.1;

    // In a recording without noise, whatever is this far below the signal does no harm.
    private const double NegligibleShare = 3e-5;

    /// <summary>Adds the bursts to <see cref="Baseband.Repaired"/>.</summary>
    public static void Mark(Baseband signal)
    {
        int size = Dsp.FftSize(signal.SamplesIn(FrameKhz));
        double[] power = Smooth(WithoutPeaks(signal, size), signal.Channels.Length == 1 ? 4 : 2);
        double[] usual = UsualLevels(signal, power, size);
        double[] strongest = [.. power.Chunk(size / 2).Select(block => block.Max())];
        double Ringing(int i) =>
            RingingShare * strongest[Math.Max(0, (2 * i / size) - 2)..Math.Min(strongest.Length, (2 * i / size) + 3)].Max();

        bool[] raised = new bool[signal.Length];
        for (int i = 0; i < signal.Length; i++)
        {
            raised[i] = signal.Presence[i] == 1 && power[i] > EndsBelow * usual[i / size] && power[i] > Ringing(i);
        }

        // A carrier crosses the band in this many samples, and the filter's skirt in half as many.
        double crossing = signal.SamplesIn(signal.BandHz / 1e3);
        int lastEnd = int.MinValue / 2;
        foreach (var (from, to) in Dsp.Runs(raised))
        {
            double excess = power[from..to].Max() / usual[from / size];
            if (excess > BeginsAbove)
            {
                // The stronger it is, the further down the filter's skirt it shows: a carrier's, or an impulse's ringing.
                double samplesPerDb = Math.Max(0.1, Math.Min(crossing, (to - from) / 2.0) / 200);
                int margin = (int)(1 + (Math.Min(Dsp.Db(excess), 60) * samplesPerDb));
                int first = from - lastEnd < crossing / 2 ? lastEnd : from - margin;
                signal.Repaired.AsSpan(Math.Max(0, first)..Math.Min(signal.Length, to + margin)).Fill(true);
                lastEnd = to;
            }
        }
    }

    private static double[] WithoutPeaks(Baseband signal, int size)
    {
        FastFourierTransform fft = new(size);
        double[] window = Window.HannPeriodic(size), spectrum = new double[size];
        Complex[][] frames = [.. signal.Channels.Select(_ => new Complex[size])];
        Complex[][] rest = [.. signal.Channels.Select(_ => new Complex[size])];
        double[] power = new double[signal.Length];
        int bins = (int)(size * signal.BandHz / signal.RateHz);
        for (int start = -size; start < signal.Length; start += size / 4)
        {
            Array.Clear(spectrum);
            for (int channel = 0; channel < frames.Length; channel++)
            {
                Dsp.Cut(signal.Channels[channel], start, window, frames[channel]);
                fft.Forward(frames[channel]);
                for (int k = 0; k < size; k++)
                {
                    spectrum[k] += frames[channel][k].Power();
                }
            }

            double limit = (PeakAboveMedian * Dsp.Median(spectrum.AsSpan(0, bins))) + double.Epsilon;
            for (int channel = 0; channel < frames.Length; channel++)
            {
                Complex[] frame = frames[channel];
                for (int k = 0; k < size; k++)
                {
                    frame[k] /= 1 + Math.Min(1e30, spectrum[k] / limit * (spectrum[k] / limit));
                }

                fft.Inverse(frame);
                for (int i = 0; i < size; i++)
                {
                    rest[channel][i] += frame[i] * (window[i] / 1.5); // Four overlapping Hann² sum to 1.5.
                }
            }

            // No later frame reaches this one's first quarter.
            if (start >= 0)
            {
                TotalPower(rest, 0, Math.Min(size / 4, signal.Length - start)).CopyTo(power, start);
            }

            foreach (Complex[] sum in rest)
            {
                Array.Copy(sum, size / 4, sum, 0, size - (size / 4));
                Array.Clear(sum, size - (size / 4), size / 4);
            }
        }

        return power;
    }

    private static double[] TotalPower(Complex[][] channels, int from, int to)
    {
        double[] power = new double[to - from];
        foreach (Complex[] samples in channels)
        {
            for (int i = from; i < to; i++)
            {
                power[i - from] += samples[i].Power();
            }
        }

        return power;
    }

    private static double[] Smooth(double[] power, int reach)
    {
        double[] smooth = new double[power.Length];
        for (int i = 0; i < power.Length; i++)
        {
            for (int j = Math.Max(0, i - reach); j <= Math.Min(power.Length - 1, i + reach); j++)
            {
                smooth[i] += power[j] / ((2 * reach) + 1);
            }
        }

        return smooth;
    }

    /// <summary>The median level round each block, so that a band that is crowded throughout counts as noise.</summary>
    private static double[] UsualLevels(Baseband signal, double[] power, int size)
    {
        double[] levels = new double[(signal.Length + size - 1) / size];
        for (int block = 0; block < levels.Length; block++)
        {
            int from = Math.Max(0, (block - 2) * size), to = Math.Min(signal.Length, (block + 3) * size);
            List<double> present = new(to - from);
            for (int i = from; i < to; i += 2)
            {
                if (signal.Presence[i] == 1 && !signal.Repaired[i])
                {
                    present.Add(power[i]);
                }
            }

            levels[block] = Math.Max(Dsp.Median(present), NegligibleShare * Dsp.Median(TotalPower(signal.Channels, from, to)));
        }

        return levels;
    }
}
