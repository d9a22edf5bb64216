using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>Turns a fit's Gaussians into estimates, and decides which of them may be reported.</summary>
internal static class Sizing
{
    /// <summary>Quiet skies show bumps and kinks of up to this share of the density against a smooth fitted background.</summary>
    public const double WeakestShare = 0.05;

    /// <summary>A fitted background cannot be told from anything broader than this.</summary>
    public const double BroadestKm = 28;

    /// <summary>Under this height a fitted background's valley may take any shape.</summary>
    public const double ValleyTopKm = 152;

    /// <summary>
    /// Laplace's intervals ignore the doubt in the estimated assumptions and the curvature of the model. These factors bring
    /// their coverage to about 95% in the seeded studies.
    /// </summary>
    private const double BackgroundWidening = 1.15, BentWidening = 1.6, AmplitudeWidening = 1.35;

    /// <summary>The corners of an F1 ledge, as reference models draw it, look like Gaussians of up to this share.</summary>
    private const double F1Share = 0.095;

    private const double WeakestShareIfKnown = 0.015;
    private const double SignificanceIfDoubtful = 18;
    private const int FewestEchoes = 6;

    public static DisturbanceEstimate Estimate(Finding finding, int index)
    {
        Fit fit = finding.Fit;
        Disturbance found = fit.Sky.Disturbances[index];
        double widening = Widening(fit);
        int first = fit.Sky.DisturbanceIndex + (3 * index);
        double Spread(int offset) => widening * Peaks.Sigmas95 * Math.Sqrt(fit.Posterior.Precision.Variance(first + offset));
        double densityCm3 = Spread(0), heightKm = Spread(1), logWidth = Spread(2);
        double localCm3 = LocalCm3(fit, found.HeightKm);
        if (fit.Sky.Given is null && (IsInRoughF1(found, fit) || fit.Sky.DisturbanceCount > 1))
        {
            // Part of the quiet sky's own structure may have been counted as disturbance, or the reverse.
            double share = IsInRoughF1(found, fit) ? 0.7 * F1Share : 0.5 * WeakestShare;
            double doubt = share * localCm3 / Math.Abs(found.DensityCm3);
            densityCm3 = double.Hypot(densityCm3, share * localCm3);
            heightKm = double.Hypot(heightKm, 0.7 * doubt * found.HalfWidthKm);
            logWidth = double.Hypot(logWidth, 0.5 * doubt);
        }

        double widthFactor = Math.Exp(logWidth);
        return new(
            new(found.DensityCm3, found.DensityCm3 - densityCm3, found.DensityCm3 + densityCm3),
            new(found.HeightKm, found.HeightKm - heightKm, found.HeightKm + heightKm),
            new(found.HalfWidthKm, found.HalfWidthKm / widthFactor, found.HalfWidthKm * widthFactor))
        {
            RelativeDensity = found.DensityCm3 / localCm3,
            Significance = finding.Significances[index],
        };
    }

    /// <summary>
    /// With a horizontal size or a bound on it. Rays are traced through one trial disturbance at a time, which leaves an error
    /// that the fit cannot see: a few per cent, and more under a depletion, which focuses them.
    /// </summary>
    public static DisturbanceEstimate WithHorizontal(DisturbanceEstimate flat, Estimate? size)
    {
        if (size?.Value is null)
        {
            return flat with { HorizontalHalfWidthKm = size };
        }

        static Estimate Padded(Estimate own, double by) => own with { Low = own.Low - by, High = own.High + by };
        double share = flat.RelativeDensity > 0 ? 0.02 : 0.12;
        return new(
            Padded(flat.DensityCm3, share * Math.Abs(flat.DensityCm3.Value ?? 0)),
            Padded(flat.HeightKm, 0.3 * share * flat.HalfWidthKm.Value ?? 0),
            Padded(flat.HalfWidthKm, 0.5 * share * flat.HalfWidthKm.Value ?? 0))
        {
            HorizontalHalfWidthKm = Padded(size, share * size.Value.Value),
            RelativeDensity = flat.RelativeDensity,
            Significance = flat.Significance,
        };
    }

    /// <summary>Whether a Gaussian is strong, narrow and high enough not to be counted as part of the background.</summary>
    public static bool Stands(Disturbance found, Fit fit)
    {
        double share = Math.Abs(found.DensityCm3) / LocalCm3(fit, found.HeightKm);
        return fit.Sky.IsHeld
            ? share >= WeakestShareIfKnown
            : share >= WeakestShare && found.HalfWidthKm <= BroadestKm && !IsInValley(found, share, fit)
                && !(IsInRoughF1(found, fit) && NetShare(found, fit) < F1Share);
    }

    public static bool AnyStands(Fit fit) => fit.Sky.Disturbances.Any(found => Stands(found, fit));

    /// <summary>Whether a fitted background needs large corrections to its layers.</summary>
    public static bool IsBent(Fit fit) => fit.Sky.Given is null
        && (fit.Assumptions.Sizes[(int)Family.Broad] > 0.05 || fit.Assumptions.Sizes[(int)Family.Fine] > 0.005);

    public static Standing Judge(Finding finding, int index)
    {
        Fit fit = finding.Fit;
        Disturbance found = fit.Sky.Disturbances[index];
        if (!Stands(found, fit))
        {
            return Standing.Background;
        }

        DisturbanceEstimate estimate = Estimate(finding, index);

        // Where misfit outweighs the white noise, the evidence rests on a noise model that is only roughly right. Gaussians on
        // top of each other may together be drawing some other shape.
        bool isStacked = fit.Sky.Disturbances.Count(other => Math.Abs(other.HeightKm - found.HeightKm) < found.HalfWidthKm) > 1;
        if ((IsMisfitted(fit) || isStacked) && estimate.Significance < SignificanceIfDoubtful)
        {
            return Standing.Unresolved;
        }

        // Only a known background lets two that overlap be told apart.
        bool Overlaps(Disturbance other) => other != found && Stands(other, fit)
            && Math.Abs(other.HeightKm - found.HeightKm) < other.HalfWidthKm + found.HalfWidthKm;
        if (fit.Sky.Given is null && fit.Sky.Disturbances.Any(Overlaps))
        {
            return Standing.Unresolved;
        }

        bool isUnderPeak = fit.Sky.IsHeld || found.HeightKm < PeakKm(fit);
        bool isInside = found.HalfWidthKm > 1.01 * Sky.NarrowestKm && found.HalfWidthKm < 0.99 * Sky.WidestKm;
        bool hasSign = estimate.DensityCm3.Low * estimate.DensityCm3.High > 0;
        bool isSized = IsSampled(found, fit) && !finding.HasRival && isUnderPeak && isInside && hasSign;
        return isSized ? Standing.Sized : Standing.Unresolved;
    }

    /// <summary>The share of the local density that a disturbance 10 km wide would need to be found, at most heights.</summary>
    public static double DetectableShare(Fit fit, double lowestKm)
    {
        double sigmas = Math.Sqrt(DisturbanceSearch.LeastSignificance + 25); // 25 is a typical price of its three unknowns.
        double[] reachedKm = [.. fit.Data.Rows.Select(fit.Prediction.ReflectionKm)];
        IEnumerable<double> shares = BumpScan.Run(fit, Math.Max(lowestKm, ValleyTopKm), 10)
            .Where(bump => Array.Exists(reachedKm, heightKm => Math.Abs(heightKm - bump.Disturbance.HeightKm) < 5))
            .Select(bump => bump.SigmaCm3 / LocalCm3(fit, bump.Disturbance.HeightKm));
        return Math.Max(fit.Sky.IsHeld ? WeakestShareIfKnown : WeakestShare, sigmas * Robust.Quantile(shares, 0.7));
    }

    /// <summary>
    /// Whether a Gaussian may be the valley's own shape. A strong one just under the valley's top is not, if the valley is
    /// otherwise plain; and one somewhat over it is, if the echoes there show structure that the model lacks.
    /// </summary>
    private static bool IsInValley(Disturbance found, double share, Fit fit)
    {
        bool isPlain = fit.Assumptions.Sizes[(int)Family.Valley] < 0.1 && fit.Assumptions.Sizes[(int)Family.Broad] < 0.04;
        bool isStrong = share > 0.075 && found.HalfWidthKm < 17;
        return found.HeightKm < ValleyTopKm + (isPlain && isStrong ? -7 : HasRoughValley(fit) ? 13 : 0);
    }

    private static bool HasRoughValley(Fit fit) =>
        fit.Assumptions.Noise[Observable.Height].LowFactor > 1 && fit.Assumptions.Sizes[(int)Family.Valley] > 0.15;

    /// <summary>Whether a Gaussian lies where the daytime F1 ledge does, in a fit that needs other structure there too.</summary>
    private static bool IsInRoughF1(Disturbance found, Fit fit)
    {
        bool IsInF1(Disturbance one) =>
            one.HeightKm < 235 && Plasma.FrequencyMhz(fit.Prediction.Profile.BackgroundCm3(one.HeightKm)) is > 2.8 and < 6.3;
        return fit.Sky.Given is null && IsInF1(found) && (IsBent(fit) || fit.Sky.Disturbances.Count(IsInF1) > 1);
    }

    /// <summary>The largest share of the density that all the Gaussians together make across this one.</summary>
    private static double NetShare(Disturbance found, Fit fit) => Enumerable.Range(-4, 9)
        .Select(step => found.HeightKm + (step * found.HalfWidthKm / 6))
        .Max(z => Math.Abs(fit.Sky.Disturbances.Sum(one => one.At(z).Value)) / LocalCm3(fit, z));

    /// <summary>The background's density, kept above zero so that a share of it is finite.</summary>
    private static double LocalCm3(Fit fit, double heightKm) => Math.Max(fit.Prediction.Profile.BackgroundCm3(heightKm), 1);

    private static double Widening(Fit fit) => fit switch
    {
        { Data.HasHeights: false } => AmplitudeWidening,
        { Sky.IsHeld: true } => 1,
        _ when IsBent(fit) || HasRoughValley(fit) => BentWidening,
        _ => BackgroundWidening,
    };

    /// <summary>Echoes must turn on both flanks, or on a known background at least reach the disturbance.</summary>
    private static bool IsSampled(Disturbance found, Fit fit)
    {
        IEnumerable<int> kept = fit.Data.Rows.Where(i => !fit.Misfits[Observable.Height].IsOutlier(i));
        double[] offsets = [.. kept.Select(i => (fit.Prediction.ReflectionKm(i) - found.HeightKm) / found.HalfWidthKm)];
        if (fit.Sky.IsHeld)
        {
            return offsets.Count(offset => offset > -1.5) >= FewestEchoes;
        }

        return offsets.Count(offset => offset is > -3 and < 0) >= FewestEchoes / 2
            && offsets.Count(offset => offset > -0.5) >= FewestEchoes / 2
            && offsets.Count(offset => Math.Abs(offset) < 3) >= FewestEchoes;
    }

    private static bool IsMisfitted(Fit fit) => fit.Data.HasHeights && fit.Assumptions.Noise[Observable.Height].Ratio >= 1;

    private static double PeakKm(Fit fit) =>
        Enumerable.Range(0, fit.Prediction.Profile.Heights).MaxBy(z => fit.Prediction.Profile.BackgroundCm3(z)) + 10;
}
