using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Pairs;

namespace IonoHil.Scaling.Traces;

/// <summary>How well a peak carries on the course that two peaks of a trace have set.</summary>
internal sealed class Courses(Picture picture)
{
    /// <summary>To join a trace a peak must be this much likelier an echo than clutter.</summary>
    public const double LeastOdds = 5;

    /// <summary>A trace is carried over no more columns than this, or than fill a bin.</summary>
    private const int ReachColumns = 2;

    /// <summary>The next step may differ from the last by this share, and by this many km per e-fold of frequency.</summary>
    private const double SlopeError = 0.6, BendKm = 140;

    /// <summary>A peak must lie within so many standard deviations.</summary>
    private const double GateSigmas = 2.5;

    /// <summary>In columns.</summary>
    public int Reach(Peak peak) => Math.Clamp((int)(Bins.Width / picture.StepFolds(peak.Column)), ReachColumns, 8);

    /// <summary>Per km.</summary>
    public double Density(Peak lower, Peak upper, Peak peak)
    {
        int[] columns = [.. new[] { lower, upper, peak }.Select(one => one.Column.Index).Order()];
        if (Math.Max(columns[1] - columns[0], columns[2] - columns[1]) > Reach(peak))
        {
            return 0;
        }

        double spanMhz = upper.FrequencyMhz - lower.FrequencyMhz, along = (peak.FrequencyMhz - lower.FrequencyMhz) / spanMhz;
        double steps = Math.Min(Math.Abs(along), Math.Abs(along - 1));
        double bentKm =
            steps * double.Hypot(SlopeError * (upper.HeightKm - lower.HeightKm), BendKm * spanMhz / peak.FrequencyMhz);
        double varianceKm2 = (bentKm * bentKm) + Chain.VarianceKm2(peak, picture)
            + (along * along * Chain.VarianceKm2(upper, picture)) + (Math.Pow(1 - along, 2) * Chain.VarianceKm2(lower, picture));
        double offKm = peak.HeightKm - double.Lerp(lower.HeightKm, upper.HeightKm, along);
        return offKm * offKm < GateSigmas * GateSigmas * varianceKm2 ? PairScorer.Density(offKm, varianceKm2) : 0;
    }
}
