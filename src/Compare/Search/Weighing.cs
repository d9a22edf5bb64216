using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core.Numerics;
using IonoHil.Sim;

namespace IonoHil.Compare.Search;

/// <summary>Reads weights and sizes off fits.</summary>
internal static class Weighing
{
    /// <summary>
    /// The one calibration factor, found on the tuning seeds of the `real` studies. Laplace's approximation takes the noise and
    /// the model's shapes on trust, so differences of deviance are divided by this. That widens a posterior by its root, which
    /// suits the usual error. Real errors have longer tails, so intervals are widened by the whole of it, and a size's once more on
    /// the side of its longer tail.
    /// </summary>
    public const double Calibration = 1.45;

    /// <summary>Below this, sporadic and intermediate layers cannot be told from a fitted E region and valley.</summary>
    public const double LowestFittedKm = 138;

    /// <summary>On a fitted background, a Gaussian of a smaller half-width may be drawing one of its corners.</summary>
    private const double CornerKm = 3.8;

    /// <summary>A Gaussian is resolved by this many echoes, within and beyond this many half-widths of its centre.</summary>
    private const int FewestEchoes = 3;
    private const double ReachHalfWidths = 2, CentreHalfWidths = 0.5;

    /// <summary>The standard deviation of a quantity with this gradient by the unknowns after the instrument's.</summary>
    public static double Sigma(Fit fit, IEnumerable<double> gradient) =>
        Calibration * Math.Sqrt(fit.Posterior.Precision.Variance([.. new double[Instrument.Count], .. gradient]));

    /// <summary>The likeliest first.</summary>
    /// <param name="entries">Each fit, with its deviance on the samples that all of them share.</param>
    public static Weighed[] Of(IEnumerable<(Fit Fit, double Deviance)> entries)
    {
        (Fit Fit, double Deviance)[] all = [.. entries.OrderBy(entry => entry.Deviance)];

        // A Gaussian that was also tried as a blob is flat or not, and has its prior odds only once.
        Sky[] blobs = [.. all.Select(entry => entry.Fit.Sky).Where(sky => sky.Has<Offset>())];
        bool IsHalved(Sky sky) => Array.Exists(blobs, blob => sky.Disturbances.Any(one => blob.Disturbances.Any(
            other => Kinship.AreSame(one, other))));
        double[] weights = Mixture.Weights(
            [.. all.Select(entry => (entry.Deviance / Calibration) + (IsHalved(entry.Fit.Sky) ? 2 * Math.Log(2) : 0))]);
        double Without(Disturbance one) =>
            all.Where(entry => !entry.Fit.Sky.Disturbances.Any(other => Kinship.AreSame(one, other)))
            .Select(entry => entry.Deviance).DefaultIfEmpty(double.NaN).Min();
        Fit? held = all.Select(entry => entry.Fit).FirstOrDefault(fit => fit.Sky.Origin == Origin.Held);
        return
        [
            .. all.Select((entry, k) =>
            {
                Fit fit = entry.Fit.With(entry.Fit.Assumptions.Unsure(entry.Fit.Sky.Parameters));
                var (share, heightKm) = LargestRipple(fit);
                IEnumerable<Feature> features = fit.Sky.Gaussians.Zip(fit.Sky.Disturbances, (part, one) =>
                    FeatureOf(fit, part) with
                    {
                        Strength = Usual(ShareOf(entry.Fit, part)),
                        Significance = Without(one) - entry.Deviance + Gaussian.PriorDeviance,
                    });
                Rival rival = new(weights[k], fit.Sky.Origin, [.. features])
                {
                    RippleShare = share,
                    RippleSigma = RippleSigma(entry.Fit, heightKm),
                    RippleKm = heightKm,
                    GivenWay = held is null || fit.Sky.Origin == Origin.Held ? 0 : GivenWay(fit, held),
                };
                return new Weighed(rival, fit);
            }),
        ];
    }

    /// <summary>The true heights of the samples that a fit follows, rising.</summary>
    public static double[] SourcesKm(Fit fit) => [.. Followed(fit).Select(fit.Prediction.SourceKm).Order()];

    private static IEnumerable<int> Followed(Fit fit) => Enumerable.Range(0, fit.Samples.Count)
        .Where(i => !fit.Misfits[Observable.Height].IsOutlier(i) && double.IsFinite(fit.Prediction.SourceKm(i)));

    /// <summary>Those above the valley. A known background has no valley to be unsure of.</summary>
    private static double[] UpperSourcesKm(Fit fit) =>
        [.. SourcesKm(fit).Where(heightKm => heightKm > LowestFittedKm || fit.Sky.Origin.IsGiven())];

    private static Normal Usual(Normal widened) => widened with { Sigma = widened.Sigma / Math.Sqrt(Calibration) };

    private static Feature FeatureOf(Fit fit, Gaussian part)
    {
        int first = fit.Sky.IndexOf(part);
        Normal Own(int offset) =>
            new(fit.Sky.Values[first + offset], Calibration * Math.Sqrt(fit.Posterior.Precision.Variance(first + offset)));
        var (densityCm3, heightKm, halfWidthKm) = Gaussian.Of(fit.Sky.ValuesOf(part));
        double Offset(int i) => (fit.Prediction.SourceKm(i) - heightKm) / halfWidthKm;
        int[] followed = [.. Followed(fit)];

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
        return new(Own(0), Own(1).Widened(LiftKm(0)), Own(2).Widened(squeeze), ShareOf(fit, part))
        {
            IsInValley = !isKnown && (heightKm < LowestFittedKm || !hasEchoUnder),
            IsResolved = isSampled && halfWidthKm > (isKnown ? 1.01 * Gaussian.NarrowestKm : CornerKm)
                && halfWidthKm < 0.99 * Gaussian.WidestKm,
        };
    }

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
        return new(share, Sigma(fit, gradient) / localCm3);
    }

    private static (double Share, double HeightKm) LargestRipple(Fit fit)
    {
        double[] logFactors = new double[fit.Profile.Heights];
        foreach (IPart part in fit.Sky.Parts.Where(part => part is Ripple || part == fit.Sky.FineField))
        {
            // A fine term counts for less where the profile is steep, as its prior has it.
            part.AddTo(logFactors,
                [.. fit.Sky.ValuesOf(part).Zip(part.Parameters, (value, prior) => part is Ripple ? value : value / prior.Sigma)]);
        }

        return UpperSourcesKm(fit).Select(heightKm => (Math.Abs(logFactors[(int)heightKm]), heightKm)).DefaultIfEmpty().Max();
    }

    private static double RippleSigma(Fit fit, double heightKm)
    {
        IEnumerable<double> counts = fit.Sky.Parts.SelectMany(
            part => part.Parameters.Select(prior => part is Ripple ? 1 : part == fit.Sky.FineField ? 1 / prior.Sigma : 0));
        return Sigma(fit, fit.Profile.Changes().Zip(counts, (change, count) => count * change.At((int)heightKm)))
            / Math.Max(fit.Profile.BackgroundCm3(heightKm), 1) / Math.Sqrt(Calibration);
    }

    private static double GivenWay(Fit loose, Fit held)
    {
        int observable = loose.Samples.Measured[Observable.Height] > 0 ? Observable.Height : Observable.Amplitude;

        // An echo that only the loose sky returns counts as far off.
        static double Gap(double own, double given) =>
            double.IsNaN(own) ? 0 : double.MinNumber(Math.Abs(own - given), Robust.Farthest);
        return Robust.Quantile(loose.Prediction.Values[observable].Zip(held.Prediction.Values[observable], Gap), 0.75);
    }
}
