using IonoHil.Compare.Inference;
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
    /// <param name="doubts">The instrument's.</param>
    public static DisturbanceEstimate Of((double Weight, Feature Feature)[] support, SoundingDoubts doubts)
    {
        Estimate Of(Func<Feature, Normal> part, double bound = 0) =>
            Span(support.Select(one => (one.Weight, part(one.Feature))), bound);
        Feature best = support[0].Feature;

        // Density goes as the square of frequency.
        double plasmaMhz = Plasma.FrequencyMhz(best.DensityCm3.Mean / best.Share.Mean);
        double shareDoubt = doubts.FrequencyMhz / plasmaMhz;
        Estimate logWidth = Of(feature => feature.LogHalfWidth);
        static double? Exp(double? log) => log is { } known ? Math.Exp(known) : null;
        return new(
            Skewed(Of(feature => feature.DensityCm3, shareDoubt * Math.Abs(best.DensityCm3.Mean))),
            Of(feature => feature.HeightKm, doubts.TrueHeightKm(plasmaMhz)),
            new(Exp(logWidth.Value), Exp(logWidth.Low), Exp(logWidth.High)))
        {
            RelativeDensity = best.Share.Mean,
            Share = Skewed(Of(feature => feature.Share, shareDoubt * Math.Abs(best.Share.Mean))),
            Significance = best.Significance,
            OverheadHalfWidthKm = best.OverheadHalfWidthKm,
            HorizontalHalfWidthKm = WithOffset(best.OverheadHalfWidthKm),
        };
    }

    /// <summary>
    /// The stronger a Gaussian is, the more of it hides behind its own cusp. So away from zero the error is taken as one of the
    /// logarithm, up to a factor e.
    /// </summary>
    private static Estimate Skewed(Estimate linear)
    {
        double? Outward(double? end) =>
            end / linear.Value is > 1 and var ratio ? linear.Value * Math.Max(Math.Exp(Math.Min(ratio - 1, 1)), ratio) : end;
        return new(linear.Value, Outward(linear.Low), Outward(linear.High));
    }

    /// <summary>
    /// Amplitudes measure the curvature overhead, which is (1 − r²/L²)/L² for a blob of half-width L at a distance r. With the
    /// sounder anywhere within L of the centre, 1 − r²/L² is uniform, so L may be smaller by the root of the interval's tail.
    /// </summary>
    private static Estimate? WithOffset(Estimate? overhead) =>
        overhead is null ? null : overhead with { Low = overhead.Low * Math.Sqrt(Mixture.Tail) };
}
