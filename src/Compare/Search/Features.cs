using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core.Numerics;
using IonoHil.Sim;

namespace IonoHil.Compare.Search;

/// <summary>Reads a Gaussian's size, and how far to trust it, off a fit.</summary>
internal static class Features
{
    /// <summary>On a fitted background, a Gaussian of a smaller half-width may be drawing one of its corners.</summary>
    private const double CornerKm = 3.8;

    /// <summary>From this half-width on, Gaussians are found that draw the strata of real quiet profiles.</summary>
    private const double StratumKm = 17;

    /// <summary>
    /// On a fitted background a share must be this many standard deviations from zero. A looser Gaussian can be imitated by one
    /// of the other sign on its flank.
    /// </summary>
    private const double SignSigmas = 3;

    /// <summary>
    /// A size that is tightly bound stays where the fit is linear. On a fitted background the calibration factor sets in with its
    /// variance, and is whole from these standard errors: of the density as a share of it, of the height, and of ln(width).
    /// </summary>
    private const double LooseShare = 0.15, LooseKm = 2.5, LooseLog = 0.05;

    /// <summary>A Gaussian is resolved by this many echoes, within and beyond this many half-widths of its centre.</summary>
    private const int FewestEchoes = 3;
    private const double ReachHalfWidths = 2, CentreHalfWidths = 0.5;

    /// <param name="fit">The fit.</param>
    /// <param name="part">One of its Gaussians.</param>
    /// <param name="gain">By what deviance it leads the best rival without that; NaN if there is none.</param>
    public static Feature Of(Fit fit, Gaussian part, double gain)
    {
        int first = fit.Sky.IndexOf(part);
        var (densityCm3, heightKm, halfWidthKm) = Gaussian.Of(fit.Sky.ValuesOf(part));
        double overlap = OverlapShare(fit.Sky, part), birge = BirgeRatio(fit, part), inflation = DensityInflation(fit, part);
        Normal Own(int unknown, double factor) =>
            new(fit.Sky.Values[unknown], factor * Math.Sqrt(fit.Posterior.Precision.Variance(unknown)));
        Normal Placed(int unknown, double loose) => Own(unknown, birge * Calibrated(fit, unknown, loose));
        double Offset(int i) => (fit.Prediction.SourceKm(i) - heightKm) / halfWidthKm;
        int[] followed = [.. Weighing.Followed(fit)];

        // On a known background echoes need only reach it. On a fitted one they must turn at its centre, and F echoes under that.
        bool isKnown = fit.Sky.Marks is null;
        bool IsUnder(int i) => Offset(i) < 0 && fit.Profile.DensityCm3(fit.Prediction.SourceKm(i)) > fit.Sky.Marks!.FirstCm3;
        bool isReached = isKnown ? followed.Count(i => Offset(i) > -ReachHalfWidths) >= 2 * FewestEchoes
            : followed.Count(IsUnder) >= FewestEchoes;
        bool isSampled = isReached && (isKnown || followed.Count(i => Offset(i) > -CentreHalfWidths) >= FewestEchoes);
        bool hasEchoUnder = followed.Any(i => Offset(i) < 0 && (Offset(i) > -ReachHalfWidths || !fit.Samples.IsRough[i]));
        bool hasOwnWidth = halfWidthKm > (isKnown ? 1.01 * Gaussian.NarrowestKm : CornerKm)
            && halfWidthKm < (isKnown || fit.Sky.IsChapman ? 0.99 * Gaussian.WidestKm : StratumKm);

        HiddenGap gap = new(fit);
        double LevelCm3(int halfWidths) =>
            Math.Max(fit.Profile.BackgroundCm3(heightKm + (halfWidths * halfWidthKm)), fit.Sky.Marks?.FirstCm3 ?? 1);
        Normal share = ShareOf(fit, part);

        // Near a cusp the linearised error tells how much stronger it may be. How much weaker is limited by what it gains.
        double weakerShare = double.MinNumber(share.Sigma, Weighing.Calibration * Math.Abs(share.Mean) / Math.Sqrt(gain));

        // Over the last echo a fitted layer may take any shape, so only the skirt that reaches down to the echoes counts.
        double seenShare = isKnown ? 1 : Math.Exp(-Math.Pow(Math.Min(followed.Select(Offset).DefaultIfEmpty().Max(), 0), 2));
        Normal size = share.Scaled(inflation / Math.Sqrt(Weighing.Calibration)).Widened(overlap * share.Mean);
        Normal height = Placed(first + 1, LooseKm).Widened(gap.SigmaKm(LevelCm3(0))).Widened(overlap * halfWidthKm);
        Normal width = Placed(first + 2, LooseLog).Widened(gap.StretchKm(LevelCm3(-1), LevelCm3(1)) / (2 * halfWidthKm))
            .Widened(overlap / 2);
        return new(Own(first, inflation).Widened(overlap * densityCm3), height, width, size)
        {
            Strength = new(seenShare * share.Mean, seenShare * weakerShare),
            Significance = gain + Gaussian.PriorDeviance,
            IsInValley = !isKnown && (heightKm < Weighing.LowestFittedKm || !hasEchoUnder),
            HasSign = (isKnown ? Mixture.Sigmas95 : SignSigmas) * size.Sigma < Math.Abs(size.Mean),
            LogAside = fit.Sky.Parts.OfType<Offset>().FirstOrDefault(offset => offset.Gaussian == part) is { } aside
                ? Own(fit.Sky.IndexOf(aside), birge * Math.Sqrt(Weighing.Calibration)) : null,
            MayBeBackground = !hasOwnWidth || !isReached,
            IsResolved = isSampled && hasOwnWidth && !IsMerged(fit, part),
        };
    }

    /// <summary>By what the standard error of its density is multiplied.</summary>
    public static double DensityInflation(Fit fit, Gaussian part) =>
        BirgeRatio(fit, part) * Calibrated(fit, fit.Sky.IndexOf(part), LooseShare * Math.Abs(fit.Sky.ValuesOf(part)[0]));

    /// <summary>
    /// For the heights that come from it. What the fit has put down to stray or correlated errors there may be this Gaussian's
    /// being wrong.
    /// </summary>
    private static double BirgeRatio(Fit fit, Gaussian part)
    {
        Misfit misfit = fit.Misfits[Observable.Height];
        double variance = Within(fit, part).Select(i => Math.Abs(misfit.Residuals[i]) / misfit.Whitener.Sigma(i))
            .Where(double.IsFinite).Select(z => Math.Pow(Math.Min(z, Robust.OutlierLimit), 2)).DefaultIfEmpty().Average();
        return Math.Sqrt(Math.Max(variance, 1));
    }

    /// <summary>The root of as much of the calibration factor as an unknown takes, by how near it is to being loose.</summary>
    private static double Calibrated(Fit fit, int unknown, double looseSigma) => Math.Sqrt(double.Lerp(1, Weighing.Calibration,
        fit.Sky.Marks is null ? 1 : double.MinNumber(fit.Posterior.Precision.Variance(unknown) / (looseSigma * looseSigma), 1)));

    /// <summary>The samples that turn within its reach.</summary>
    private static IEnumerable<int> Within(Fit fit, Gaussian part)
    {
        var (_, heightKm, halfWidthKm) = Gaussian.Of(fit.Sky.ValuesOf(part));
        return Enumerable.Range(0, fit.Samples.Count)
            .Where(i => Math.Abs(fit.Prediction.SourceKm(i) - heightKm) < ReachHalfWidths * halfWidthKm);
    }

    /// <summary>
    /// Whether most of its echoes were taken for both modes merged. They may as well be one mode alone, where the other's cusp
    /// was too faint or too steep to be traced.
    /// </summary>
    private static bool IsMerged(Fit fit, Gaussian part) =>
        Within(fit, part).Sum(i => fit.Prediction.IsMerged(i) ? 1 : -1) > 0;

    /// <summary>ΔN/N₀(h), which moves with the background and with the height too.</summary>
    private static Normal ShareOf(Fit fit, Gaussian part)
    {
        var (densityCm3, heightKm, _) = Gaussian.Of(fit.Sky.ValuesOf(part));
        double localCm3 = Math.Max(fit.Profile.BackgroundCm3(heightKm), 1), share = densityCm3 / localCm3;
        IEnumerable<bool> isBackground = fit.Sky.Parts.SelectMany(one => one.Parameters.Select(_ => one.Role != Role.Excess));
        double[] gradient =
            [.. fit.Profile.Changes().Zip(isBackground, (change, counts) => counts ? -share * change.At((int)heightKm) : 0)];
        int first = fit.Sky.IndexOf(part) - Instrument.Count;
        gradient[first] = 1;
        gradient[first + 1] = share * (fit.Profile.BackgroundCm3(heightKm - 0.5) - fit.Profile.BackgroundCm3(heightKm + 0.5));
        return new(share, Weighing.Sigma(fit, gradient) / localCm3);
    }

    /// <summary>What other Gaussians add where this one lies, as a share of it. Together they may draw one shape.</summary>
    private static double OverlapShare(Sky sky, Gaussian part)
    {
        Disturbance own = Gaussian.Of(sky.ValuesOf(part));
        return sky.Marks is null ? 0 : sky.Disturbances.Where(other => other != own)
            .Sum(other => Math.Abs(other.DensityCm3 / own.DensityCm3)
                * Math.Exp(-Math.Pow((other.HeightKm - own.HeightKm) / double.Hypot(other.HalfWidthKm, own.HalfWidthKm), 2) / 2));
    }
}
