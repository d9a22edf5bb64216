using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>What a significant Gaussian in a fit amounts to.</summary>
internal enum Standing
{
    /// <summary>A disturbance whose size the data give.</summary>
    Sized,

    /// <summary>Too weak, too broad or too doubtful to be told from the structure of a quiet sky.</summary>
    Background,

    /// <summary>Something is there, but the echoes do not pin it down.</summary>
    Unresolved,
}

/// <summary>Turns a fit's Gaussians into estimates, and decides which of them may be reported.</summary>
internal static class Sizing
{
    /// <summary>Quiet real skies show bumps of up to this share of the density.</summary>
    public const double WeakestShare = 0.03;

    /// <summary>A fitted background cannot be told from anything broader than this.</summary>
    public const double BroadestKm = 28;

    private const double SignificanceOverMisfit = 30;
    private const int FewestEchoes = 6;

    public static DisturbanceEstimate Estimate(Finding finding, int index)
    {
        Fit fit = finding.Fit;
        Disturbance found = fit.Sky.Disturbances[index];
        double Spread(int offset) => Peaks.Sigmas95 * Math.Sqrt(fit.Posterior.Precision.Variance(fit.Sky.DisturbanceIndex + (3 * index) + offset));
        double densityCm3 = Spread(0), heightKm = Spread(1), widthFactor = Math.Exp(Spread(2));
        return new(
            new(found.DensityCm3, found.DensityCm3 - densityCm3, found.DensityCm3 + densityCm3),
            new(found.HeightKm, found.HeightKm - heightKm, found.HeightKm + heightKm),
            new(found.HalfWidthKm, found.HalfWidthKm / widthFactor, found.HalfWidthKm * widthFactor))
        {
            RelativeDensity = found.DensityCm3 / Math.Max(fit.Prediction.Profile.BackgroundCm3(found.HeightKm), 1),
            Significance = finding.Significances[index],
        };
    }

    public static Standing Judge(Finding finding, int index)
    {
        Fit fit = finding.Fit;
        Disturbance found = fit.Sky.Disturbances[index];
        DisturbanceEstimate estimate = Estimate(finding, index);
        bool isKnownBackground = fit.Sky is { Given: not null, Drifts: false };
        if (Math.Abs(estimate.RelativeDensity) < (isKnownBackground ? WeakestShare / 2 : WeakestShare) || (found.HalfWidthKm > BroadestKm && !isKnownBackground))
        {
            return Standing.Background;
        }

        // Where misfit outweighs the white noise, the evidence rests on a noise model that is only roughly right.
        if (fit.Data.Measured[Observable.Height] > 0 && fit.Assumptions.Noise[Observable.Height].Ratio >= 1 && estimate.Significance < SignificanceOverMisfit)
        {
            return Math.Abs(estimate.RelativeDensity) < 2 * WeakestShare ? Standing.Background : Standing.Unresolved;
        }

        // Echoes must turn on both flanks, or the background alone must be known.
        double[] offsets = [.. Enumerable.Range(0, fit.Data.Count).Where(i => !fit.Misfits[Observable.Height].IsOutlier(i))
            .Select(i => (fit.Prediction.ReflectionKm(i) - found.HeightKm) / found.HalfWidthKm)];
        bool isSampled = isKnownBackground ? offsets.Count(offset => offset > -1.5) >= FewestEchoes
            : offsets.Count(offset => offset is > -3 and < 0) >= FewestEchoes / 2 && offsets.Count(offset => offset > -0.5) >= FewestEchoes / 2
                && offsets.Count(offset => Math.Abs(offset) < 3) >= FewestEchoes;
        bool isUnderPeak = isKnownBackground || found.HeightKm < PeakKm(fit);
        bool isInside = found.HalfWidthKm > 1.01 * Sky.NarrowestKm && found.HalfWidthKm < 0.99 * Sky.WidestKm;
        return isSampled && isUnderPeak && isInside && estimate.DensityCm3.Low * estimate.DensityCm3.High > 0 ? Standing.Sized : Standing.Unresolved;
    }

    /// <summary>The share of the local density that a disturbance 10 km wide would need to be found, at most heights.</summary>
    public static double DetectableShare(Fit fit, double lowestKm)
    {
        double sigmas = Math.Sqrt(DisturbanceSearch.LeastSignificance + 25); // 25 is a typical price of its three unknowns.
        return Math.Max(WeakestShare, sigmas * Robust.Quantile(
            BumpScan.Run(fit, Math.Max(lowestKm, 150), 10).Select(bump => bump.SigmaCm3 / Math.Max(fit.Prediction.Profile.BackgroundCm3(bump.Disturbance.HeightKm), 1)), 0.7));
    }

    private static double PeakKm(Fit fit) => Enumerable.Range(0, fit.Prediction.Profile.Heights).MaxBy(z => fit.Prediction.Profile.BackgroundCm3(z)) + 10;
}
