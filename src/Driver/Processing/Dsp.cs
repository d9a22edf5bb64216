using System.Numerics;
using MathNet.Numerics.Statistics;

namespace IonoHil.Driver;

/// <summary>Small pieces that every stage of the processing uses.</summary>
internal static class Dsp
{
    public static double Power(this Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    public static double Db(double power) => 10 * Math.Log10(power);

    public static int FftSize(double atLeast) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(16, Math.Ceiling(atLeast)));

    /// <summary>NaN if there are no values.</summary>
    public static double Median(IEnumerable<double> values) => ArrayStatistics.MedianInplace(values.ToArray());

    public static double Median(ReadOnlySpan<double> values) => ArrayStatistics.MedianInplace(values.ToArray());

    public static double Median(double[] values) => Median(values.AsSpan());

    public static Complex Median(IReadOnlyCollection<Complex> values) =>
        new(Median(values.Select(value => value.Real)), Median(values.Select(value => value.Imaginary)));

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
