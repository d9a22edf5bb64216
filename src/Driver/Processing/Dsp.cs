using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace IonoHil.Driver.Processing;

/// <summary>Small pieces that every stage of the processing uses.</summary>
internal static class Dsp
{
    public static double Power(this Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    public static double Db(double power) => 10 * Math.Log10(power);

    /// <summary>
    /// How far a peak lies from the middle of three bins, by a parabola through the logarithms of their powers.
    /// </summary>
    public static double PeakOffset(double before, double top, double after)
    {
        double left = Math.Log((before / top) + 1e-30), right = Math.Log((after / top) + 1e-30);
        return (left - right) / (2 * (left + right));
    }

    public static int FftSize(double atLeast) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(16, Math.Ceiling(atLeast)));

    /// <summary>NaN if there are no values.</summary>
    public static double Median(IEnumerable<double> values) => ArrayStatistics.MedianInplace(values.ToArray());

    public static double Median(ReadOnlySpan<double> values) => ArrayStatistics.MedianInplace(values.ToArray());

    public static double Median(double[] values) => Median(values.AsSpan());

    public static Complex Median(IReadOnlyCollection<Complex> values) =>
        new(Median(values.Select(value => value.Real)), Median(values.Select(value => value.Imaginary)));

    /// <summary>The median's standard error is 1.253 σ/√n, and σ is 1.483 times the median deviation.</summary>
    public static (double Median, double Error) MedianAndError(double[] values)
    {
        double median = Median(values);
        return (median, 1.858 * Median(values.Select(value => Math.Abs(value - median))) / Math.Sqrt(values.Length));
    }

    /// <summary>Kaiser's windowed sinc, of odd length and unit gain. Frequencies are shares of the sample rate.</summary>
    public static float[] LowPass(double cutOff, double transition, double attenuationDb)
    {
        int half = (int)Math.Ceiling((attenuationDb - 7.95) / (2.285 * Math.Tau * transition) / 2);
        double beta = 0.1102 * (attenuationDb - 8.7);
        double[] taps = [.. Enumerable.Range(-half, (2 * half) + 1).Select(n =>
            Trig.Sinc(2 * cutOff * n) * SpecialFunctions.BesselI0(beta * Math.Sqrt(1 - ((double)n * n / half / half))))];
        double sum = taps.Sum();
        return [.. taps.Select(tap => (float)(tap / sum))];
    }

    public static float[] Convolve(float[] first, float[] second) =>
    [
        .. Enumerable.Range(0, first.Length + second.Length - 1).Select(n =>
            (float)second.Select((tap, k) => n >= k && n - k < first.Length ? (double)tap * first[n - k] : 0).Sum()),
    ];

    /// <summary>Multiplies the samples from <paramref name="first"/> on by a window. What lies outside either is zero.</summary>
    public static void Cut(Complex[] samples, int first, ReadOnlySpan<double> window, Span<Complex> frame)
    {
        frame.Clear();
        for (int i = Math.Max(0, -first); i < Math.Min(window.Length, samples.Length - first); i++)
        {
            frame[i] = samples[first + i] * window[i];
        }
    }

    /// <summary>Each run of set flags, as its first index and the one after its last.</summary>
    public static IEnumerable<(int From, int To)> Runs(bool[] flags)
    {
        for (int to = 0, from; (from = Array.IndexOf(flags, true, to)) >= 0;)
        {
            to = Array.IndexOf(flags, false, from) is >= 0 and var end ? end : flags.Length;
            yield return (from, to);
        }
    }
}
