using IonoHil.Compare.Inference;
using IonoHil.Compare.Search;
using IonoHil.Core;

namespace IonoHil.Compare.Verdict;

/// <summary>Intervals that span the rivals, and the instrument's doubts.</summary>
internal static class Sizing
{
    /// <summary>
    /// The largest standard deviation of a density's logarithm, a factor of four to each side in its interval. The Gaussians that
    /// are sized span no more, from the least share to the whole density.
    /// </summary>
    private const double LoosestLog = 0.7;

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
        Feature[] features = [.. support.Select(one => one.Feature)];
        Feature best = features[0];

        // Density goes as the square of frequency.
        double plasmaMhz = Plasma.FrequencyMhz(best.DensityCm3.Mean / best.Share.Mean);
        Estimate Strength(Func<Feature, Normal> part) => FromLogarithm(
            Spanning(Of(feature => Logarithm(part(feature)), doubts.FrequencyMhz / plasmaMhz), features, part),
            Math.Sign(best.DensityCm3.Mean));
        return new(
            Strength(feature => feature.DensityCm3),
            Of(feature => feature.HeightKm, doubts.TrueHeightKm(plasmaMhz)),
            FromLogarithm(Of(feature => feature.LogHalfWidth), 1))
        {
            RelativeDensity = best.Share.Mean,
            Share = Strength(feature => feature.Share),
            Significance = best.Significance,
            OverheadHalfWidthKm = best.OverheadHalfWidthKm,
            HorizontalHalfWidthKm = WithBlobs(WithOffset(best.OverheadHalfWidthKm), support),
        };
    }

    /// <summary>A Gaussian that is sized has a sure sign, and the errors of its density are factors.</summary>
    private static Normal Logarithm(Normal linear) =>
        new(Math.Log(Math.Abs(linear.Mean)), Math.Min(linear.Sigma / Math.Abs(linear.Mean), LoosestLog));

    private static Estimate Spanning(Estimate log, IEnumerable<Feature> features, Func<Feature, Normal> part)
    {
        double?[] ends =
        [
            log.Low, log.High,
            .. features.Where(one => one.RidgeLogs != default).SelectMany(one =>
                (double[])[Logarithm(part(one)).Mean + one.RidgeLogs.Low, Logarithm(part(one)).Mean + one.RidgeLogs.High]),
        ];
        return log with { Low = ends.Min(), High = ends.Max() };
    }

    private static Estimate FromLogarithm(Estimate log, int sign)
    {
        double? Linear(double? end) => end is { } known ? sign * Math.Exp(known) : null;
        return sign > 0 ? new(Linear(log.Value), Linear(log.Low), Linear(log.High))
            : new(Linear(log.Value), Linear(log.High), Linear(log.Low));
    }

    /// <summary>A narrow blob can focus rays past a caustic and so pass for a wide one. The heights then still allow it.</summary>
    private static Estimate? WithBlobs(Estimate? size, (double Weight, Feature Feature)[] support) =>
        size is null ? null : size with
        {
            Low = support.Where(one => one.Weight > Mixture.Tail).Select(one => one.Feature.LogAside).OfType<Normal>()
                .Select(log => (double?)Math.Exp(log.Mean - (Mixture.Sigmas95 * log.Sigma)))
                .Aggregate(size.Low, (low, blobKm) => blobKm < low ? blobKm : low),
        };

    /// <summary>
    /// Amplitudes measure the curvature overhead, which is (1 − r²/L²)/L² for a blob of half-width L at a distance r. With the
    /// sounder anywhere within L of the centre, 1 − r²/L² is uniform, so L may be smaller by the root of the interval's tail.
    /// Rays may also turn towards its centre, which is up to e times as dense, so L may be larger by the root of that.
    /// </summary>
    private static Estimate? WithOffset(Estimate? overhead) =>
        overhead is null ? null
        : overhead with { Low = overhead.Low * Math.Sqrt(Mixture.Tail), High = overhead.High * Math.Sqrt(Math.E) };
}
