using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Compare.Search;
using IonoHil.Core;

namespace IonoHil.Compare.Verdict;

/// <summary>Intervals that span the rivals, and the instrument's doubts.</summary>
internal static class Sizing
{
    public static Estimate Span(IEnumerable<(double Weight, Normal Part)> parts, double bound = 0)
    {
        var (value, low, high) = Mixture.Interval([.. parts]);
        return new(value, low - bound, high + bound);
    }

    /// <param name="support">The feature in each rival that has it, the likeliest first.</param>
    /// <param name="origin">Of the likeliest rival's background.</param>
    /// <param name="doubts">The instrument's.</param>
    public static DisturbanceEstimate Of((double Weight, Feature Feature)[] support, Origin origin, SoundingDoubts doubts)
    {
        Estimate Of(Func<Feature, Normal> part, int side, double bound = 0) => Skewed(
            Span(support.Select(one => (one.Weight, part(one.Feature)))), side, origin.IsGiven() ? 1 : Weighing.Calibration, bound);
        Feature best = support[0].Feature;
        int sign = Math.Sign(best.DensityCm3.Mean);

        // Density goes as the square of frequency.
        double plasmaMhz = Plasma.FrequencyMhz(best.DensityCm3.Mean / best.Share.Mean);
        double shareDoubt = doubts.FrequencyMhz / plasmaMhz;
        Estimate logWidth = Of(feature => feature.LogHalfWidth, 1);
        static double? Exp(double? log) => log is { } known ? Math.Exp(known) : null;
        return new(
            Signed(Of(feature => feature.DensityCm3, sign, shareDoubt * Math.Abs(best.DensityCm3.Mean))),
            Of(feature => feature.HeightKm, -1, doubts.TrueHeightKm(plasmaMhz)),
            new(Exp(logWidth.Value), Exp(logWidth.Low), Exp(logWidth.High)))
        {
            RelativeDensity = best.Share.Mean,
            Share = Signed(Of(feature => feature.Share, sign, shareDoubt * Math.Abs(best.Share.Mean))),
            Significance = best.Significance,
            OverheadHalfWidthKm = best.OverheadHalfWidthKm,
            HorizontalHalfWidthKm = WithOffset(best.OverheadHalfWidthKm),
        };
    }

    /// <summary>
    /// With one side longer by a factor, and a bound added to both. The long tail of real errors is on one side: a fitted
    /// background can take up a Gaussian's wings, a cusp can hide its core, and a valley can be fuller than it seems, but hardly
    /// emptier. So the truth tends to be stronger, wider and lower.
    /// </summary>
    private static Estimate Skewed(Estimate even, int side, double factor, double bound)
    {
        double? End(double? end, int own) => even.Value + ((own == side ? factor : 1) * (end - even.Value)) + (own * bound);
        return new(even.Value, End(even.Low, -1), End(even.High, 1));
    }

    /// <summary>With its weaker end taken in the logarithm. A Gaussian that is sized has a sure sign.</summary>
    private static Estimate Signed(Estimate linear)
    {
        double? Weaker(double? end) => linear.Value * Math.Exp((end / linear.Value) - 1 ?? 0);
        return linear.Value > 0 ? linear with { Low = Weaker(linear.Low) } : linear with { High = Weaker(linear.High) };
    }

    /// <summary>
    /// Amplitudes measure the curvature overhead, which is (1 − r²/L²)/L² for a blob of half-width L at a distance r. With the
    /// sounder anywhere within L of the centre, 1 − r²/L² is uniform, so L may be smaller by the root of the interval's tail.
    /// </summary>
    private static Estimate? WithOffset(Estimate? overhead) =>
        overhead is null ? null : overhead with { Low = overhead.Low * Math.Sqrt(Mixture.Tail) };
}
