namespace IonoHil.Core.Numerics;

/// <summary>Statistics that outliers cannot pull far.</summary>
internal static class Robust
{
    /// <summary>The loss is Gaussian out to this many standard deviations, and logarithmic beyond.</summary>
    public const double Knee = 2.5;

    /// <summary>Beyond this many standard deviations a point says nothing about the noise.</summary>
    public const double OutlierLimit = 6;

    /// <summary>Where the loss stops growing. An echo that the model does not have at all counts as this far off.</summary>
    public const double Farthest = 300;

    /// <summary>−2 ln p of a standardised residual.</summary>
    public static double Loss(double z) =>
        Math.Abs(z) <= Knee ? z * z : Knee * Knee * (1 + (2 * Math.Log(Math.Min(Math.Abs(z), Farthest) / Knee)));

    /// <summary>The least-squares weight that has the same gradient as <see cref="Loss"/>.</summary>
    public static double Weight(double z) => Math.Abs(z) <= Knee ? 1 : Knee * Knee / (z * z);

    /// <summary>NaN values are left out; NaN if nothing is left.</summary>
    public static double Quantile(IEnumerable<double> values, double share)
    {
        List<double> sorted = [];
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                sorted.Add(value);
            }
        }

        sorted.Sort();
        double position = share * (sorted.Count - 1);
        return sorted.Count == 0
            ? double.NaN
            : double.Lerp(sorted[(int)position], sorted[(int)Math.Ceiling(position)], position % 1);
    }

    public static double Median(IEnumerable<double> values) => Quantile(values, 0.5);

    /// <summary>The white noise on a smooth series, from its second differences.</summary>
    public static double Scatter(IReadOnlyList<double> series)
    {
        // A Gaussian's σ is 1.4826 median absolute values, and a second difference has six times the variance.
        double SecondDifference(int i) => Math.Abs(series[i] - (2 * series[i + 1]) + series[i + 2]);
        return 1.4826 / Math.Sqrt(6) * Median(Enumerable.Range(0, Math.Max(series.Count - 2, 0)).Select(SecondDifference));
    }
}
