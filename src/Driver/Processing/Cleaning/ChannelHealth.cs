using FftFlat;
using MathNet.Numerics;
using static System.FormattableString;
using Complex = System.Numerics.Complex;

namespace IonoHil.Driver.Processing.Cleaning;

/// <summary>
/// Finds a dead channel, or two that carry one signal. It looks at the noise between the echoes, because a linear echo
/// may rightly reach one antenna alone, or both alike.
/// </summary>
internal static class ChannelHealth
{
    private const double FrameKhz = 40;
    private const int MostFrames = 60;
    private const double DeadBelowDb = 25, IdenticalAbove = 0.98;

    /// <summary>The channels that can be used, and a warning if that is not all of them.</summary>
    public static (int[] Usable, string? Warning) Check(Baseband signal)
    {
        bool[] alive = [.. signal.Channels.Select(samples => samples.Any(value => value != 0))];
        if (!alive.Contains(true))
        {
            return ([0], "The recording is silent: every channel is dead.");
        }

        if (signal.Channels.Length == 1)
        {
            return ([0], "With one channel the modes cannot be separated and polarization is not measured.");
        }

        const string Consequence = "so the modes cannot be separated and polarization is not measured.";
        var (excessDb, coherence) = CompareNoise(signal);
        int dead = !alive[1] || excessDb > DeadBelowDb ? 1 : !alive[0] || excessDb < -DeadBelowDb ? 0 : -1;
        return dead >= 0 ? ([1 - dead], Invariant($"Channel {dead + 1} of 2 is dead, {Consequence} Check its antenna and mixer."))
            : coherence > IdenticalAbove ? ([0], $"The two channels are identical, {Consequence} Is the input mono?")
            : ([0, 1], null);
    }

    private static (double ExcessDb, double Coherence) CompareNoise(Baseband signal)
    {
        int size = Dsp.FftSize(signal.SamplesIn(FrameKhz)), bins = (int)(size * signal.BandHz / signal.RateHz);
        FastFourierTransform fft = new(size);
        double[] window = Window.BlackmanHarris(size);
        Complex[] first = new Complex[size], second = new Complex[size];
        List<double> excesses = [], coherences = [];
        for (int start = 0; start + size <= signal.Length; start += Math.Max(size, signal.Length / MostFrames))
        {
            Dsp.Cut(signal.Channels[0], start, window, first);
            Dsp.Cut(signal.Channels[1], start, window, second);
            fft.Forward(first);
            fft.Forward(second);
            (double one, double two, Complex cross) = (0, 0, 0);
            foreach (int k in Enumerable.Range(0, bins).OrderBy(k => first[k].Power() + second[k].Power()).Take(bins * 2 / 3))
            {
                (one, two) = (one + first[k].Power(), two + second[k].Power());
                cross += first[k] * Complex.Conjugate(second[k]);
            }

            if (one > 0 && two > 0)
            {
                excesses.Add(Dsp.Db(one / two));
                coherences.Add(cross.Power() / (one * two));
            }
        }

        return (Dsp.Median(excesses), Dsp.Median(coherences));
    }
}
