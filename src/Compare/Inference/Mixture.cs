using MathNet.Numerics.RootFinding;

namespace IonoHil.Compare.Inference;

/// <summary>Bayesian model averaging (Hoeting et al. 1999): what several hypotheses say together.</summary>
internal static class Mixture
{
    /// <summary>The share of the posterior on each side of a 95% interval.</summary>
    public const double Tail = 0.025;

    /// <summary>Half the width of a Gaussian's 95% interval, in standard deviations.</summary>
    public const double Sigmas95 = 1.96;

    /// <summary>How many standard deviations of a part with this weight lie within the 95% interval of the whole.</summary>
    public static double SigmasIn95(double weight) => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, 1 - (Tail / weight));

    /// <summary>Probabilities that sum to 1.</summary>
    public static double[] Weights(IReadOnlyList<double> deviances)
    {
        double least = deviances.Min();
        double[] odds = [.. deviances.Select(deviance => Math.Exp((least - deviance) / 2))];
        double sum = odds.Sum();
        return [.. odds.Select(one => one / sum)];
    }

    /// <summary>
    /// The weights of parts that overlap. Each has counted all of what it shares, and keeps only its proportion of that, as in
    /// the balance heuristic (Veach and Guibas 1995).
    /// </summary>
    /// <param name="weights">Of each part taken alone.</param>
    /// <param name="overlap">Of two parts by their indices, from 0 to 1.</param>
    public static double[] Shared(double[] weights, Func<int, int, double> overlap)
    {
        double Others(int i) => weights.Select((weight, j) => i == j ? 0 : weight * double.MaxNumber(overlap(i, j), 0)).Sum();
        double[] own = [.. weights.Select((weight, i) => weight > 0 ? weight / (1 + (Others(i) / weight)) : 0)];
        double sum = own.Sum();
        return [.. own.Select(one => one / sum)];
    }

    /// <summary>The first part's mean, and a 95% interval of the whole that holds it.</summary>
    public static (double Value, double Low, double High) Interval(IReadOnlyList<(double Weight, Normal Part)> parts)
    {
        double value = parts[0].Part.Mean;
        return (value, Math.Min(Quantile(parts, Tail), value), Math.Max(Quantile(parts, 1 - Tail), value));
    }

    private static double Quantile(IReadOnlyList<(double Weight, Normal Part)> parts, double share)
    {
        double low = parts.Min(one => one.Part.Mean - (3 * one.Part.Sigma));
        double high = parts.Max(one => one.Part.Mean + (3 * one.Part.Sigma)), wanted = share * parts.Sum(one => one.Weight);
        double Excess(double along) => parts.Sum(one => one.Weight * one.Part.Below(double.Lerp(low, high, along))) - wanted;

        // The bracket is a little wider than the parts, since one without spread is a step at its very end.
        return high > low && Brent.TryFindRoot(Excess, -1e-6, 1 + 1e-6, 1e-8, 200, out double root) ? double.Lerp(low, high, root)
            : share < 0.5 ? low : high;
    }
}
