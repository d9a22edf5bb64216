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

    /// <summary>A Gaussian is resolved by this many echoes, within and beyond this many half-widths of its centre.</summary>
    private const int FewestEchoes = 3;
    private const double ReachHalfWidths = 2, CentreHalfWidths = 0.5;

    /// <summary>An echo's delay is linear in the unknowns only while its trace is less steep than this.</summary>
    private const double LinearKmPerMhz = 15;

    /// <summary>
    /// The less surely the gentle echoes alone hold a density, the further the truth lies beyond the linearised interval. That is
    /// twice as wide where their standard error is the first share of the density, and widens no more past the second. Both were
    /// found on the tuning seeds of the `real` studies.
    /// </summary>
    private const double DoublingShare = 0.15, LoosestShare = 0.3;

    public static Feature Of(Fit fit, Gaussian part)
    {
        int first = fit.Sky.IndexOf(part);
        double widening = Widening(fit, first), overlap = OverlapShare(fit.Sky, part);
        Normal Own(int offset) =>
            new(fit.Sky.Values[first + offset], widening * Math.Sqrt(fit.Posterior.Precision.Variance(first + offset)));
        var (densityCm3, heightKm, halfWidthKm) = Gaussian.Of(fit.Sky.ValuesOf(part));
        double Offset(int i) => (fit.Prediction.SourceKm(i) - heightKm) / halfWidthKm;
        int[] followed = [.. Weighing.Followed(fit)];

        // On a known background echoes need only reach it. On a fitted one they must turn at its centre, and, in the F
        // region, under its flank. For a depletion that is under the enhancement which would imitate it.
        double flank = densityCm3 > 0 ? -1 : -Math.Sqrt(2);
        bool isKnown = fit.Sky.Marks is null;
        bool isSampled = isKnown ? followed.Count(i => Offset(i) > -ReachHalfWidths) >= 2 * FewestEchoes
            : followed.Count(i =>
                fit.Profile.DensityCm3(fit.Prediction.SourceKm(i)) > fit.Sky.Marks!.FirstCm3 && Offset(i) < flank) >= FewestEchoes
                && followed.Count(i => Offset(i) > -CentreHalfWidths) >= FewestEchoes;
        bool hasEchoUnder = followed.Any(i => Offset(i) < 0 && (Offset(i) > -ReachHalfWidths || !fit.Samples.IsRough[i]));

        // A hidden gap lifts its lower flank more than its upper, so it changes the width too.
        HiddenGap gap = new(fit);
        double LiftKm(double offset) => gap.SigmaKm(
            Math.Max(fit.Profile.BackgroundCm3(heightKm + (offset * halfWidthKm)), fit.Sky.Marks?.FirstCm3 ?? 0));
        double squeeze = (LiftKm(-1) - LiftKm(1)) / (2 * halfWidthKm);
        Normal share = ShareOf(fit, part);
        return new(
            Own(0).Widened(overlap * densityCm3), Own(1).Widened(LiftKm(0)).Widened(overlap * halfWidthKm),
            Own(2).Widened(squeeze).Widened(overlap / 2), share.Scaled(widening).Widened(overlap * share.Mean))
        {
            IsInValley = !isKnown && (heightKm < Weighing.LowestFittedKm || !hasEchoUnder),
            IsResolved = isSampled && halfWidthKm > (isKnown ? 1.01 * Gaussian.NarrowestKm : CornerKm)
                && halfWidthKm < (isKnown || fit.Assumptions.IsExact ? 0.99 * Gaussian.WidestKm : StratumKm),
        };
    }

    /// <summary>ΔN/N₀(h), which moves with the background and with the height too. It is not widened.</summary>
    public static Normal ShareOf(Fit fit, Gaussian part)
    {
        var (densityCm3, heightKm, _) = Gaussian.Of(fit.Sky.ValuesOf(part));
        double localCm3 = Math.Max(fit.Profile.BackgroundCm3(heightKm), 1), share = densityCm3 / localCm3;
        IEnumerable<bool> isBackground = fit.Sky.Parts.SelectMany(one => one.Parameters.Select(_ => one.Role != Role.Excess));
        double[] gradient =
            [.. fit.Profile.Changes().Zip(isBackground, (change, counts) => counts ? -share * change.At((int)heightKm) : 0)];
        int first = fit.Sky.IndexOf(part) - Instrument.Count;
        gradient[first] = 1;
        gradient[first + 1] = share * (fit.Profile.BackgroundCm3(heightKm - 0.5) - fit.Profile.BackgroundCm3(heightKm + 0.5));
        return new(share, Weighing.Sigma(fit, gradient) / Weighing.Calibration / localCm3);
    }

    /// <summary>The factor on the standard errors of one Gaussian, whose density is the unknown with this index.</summary>
    private static double Widening(Fit fit, int density)
    {
        if (fit.Sky.Marks is null || fit.Assumptions.IsExact)
        {
            return Weighing.Calibration;
        }

        Noise noise = fit.Assumptions.Noise[Observable.Height] with { SteepSlope = LinearKmPerMhz };
        double variance = fit.With(fit.Assumptions.WithNoise(Observable.Height, noise)).Posterior.Precision.Variance(density);
        return 1 + (Math.Min(Math.Sqrt(variance) / Math.Abs(fit.Sky.Values[density]), LoosestShare) / DoublingShare);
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
