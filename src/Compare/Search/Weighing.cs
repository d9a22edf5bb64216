using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core.Numerics;
using IonoHil.Sim;

namespace IonoHil.Compare.Search;

/// <summary>Weighs fits, and reads off each what a verdict needs.</summary>
internal static class Weighing
{
    /// <summary>
    /// The one calibration factor, found on the tuning seeds of the `real` studies. Laplace's approximation takes the noise and
    /// the model's shapes on trust, so differences of deviance are divided by this, which widens a posterior by its root.
    /// </summary>
    public const double Calibration = 2;

    /// <summary>Below this, sporadic and intermediate layers cannot be told from a fitted E region and valley.</summary>
    public const double LowestFittedKm = 138;

    /// <summary>The standard deviation of a quantity with this gradient by the unknowns after the instrument's.</summary>
    public static double Sigma(Fit fit, IEnumerable<double> gradient) =>
        Math.Sqrt(Calibration * fit.Posterior.Precision.Variance([.. new double[Instrument.Count], .. gradient]));

    /// <summary>The likeliest first.</summary>
    /// <param name="entries">Each fit, with its deviance on the samples that all of them share.</param>
    public static Weighed[] Of(IEnumerable<(Fit Fit, double Deviance)> entries)
    {
        (Fit Fit, double Deviance)[] all = [.. entries.OrderBy(entry => entry.Deviance)];

        // A disturbance is flat or lies to one side. Each kind has half the prior odds, whether or not the other was tried.
        double[] weights = Mixture.Weights(
            [.. all.Select(entry => (entry.Deviance + (entry.Fit.Sky.IsCalm ? 0 : 2 * Math.Log(2))) / Calibration)]);
        double Without(Disturbance one) =>
            all.Where(entry => !entry.Fit.Sky.Disturbances.Any(other => Kinship.AreSame(one, other)))
            .Select(entry => entry.Deviance).DefaultIfEmpty(double.NaN).Min();
        Fit? held = all.Select(entry => entry.Fit).FirstOrDefault(fit => fit.Sky.Origin == Origin.Held);
        Weighed[] alone =
        [
            .. all.Select((entry, k) =>
            {
                var (fit, deviance) = entry;
                (Normal Share, double HeightKm)[] crests = [.. Crests(fit)];
                IEnumerable<Feature> features = fit.Sky.Gaussians.Zip(
                    fit.Sky.Disturbances, (part, one) => Features.Of(fit, part, Without(one) - deviance));
                Rival rival = new(weights[k], fit.Sky.Origin, [.. features])
                {
                    Crests = [.. crests.Select(crest => crest.Share)],
                    RippleKm = crests.DefaultIfEmpty().MaxBy(crest => crest.Share.Mean).HeightKm,
                    GivenWay = held is null || fit.Sky.Origin == Origin.Held ? 0 : GivenWay(fit, held),
                };
                return new Weighed(rival, fit);
            }),
        ];
        double[] shared = Mixture.Shared(weights, (i, j) => Kinship.Overlap(alone[i], alone[j]));
        return [.. alone.Zip(shared, (one, weight) => one with { Rival = one.Rival with { Weight = weight } })];
    }

    /// <summary>The true heights of the samples that a fit follows, rising.</summary>
    public static double[] SourcesKm(Fit fit) => [.. Followed(fit).Select(fit.Prediction.SourceKm).Order()];

    public static IEnumerable<int> Followed(Fit fit) => Enumerable.Range(0, fit.Samples.Count)
        .Where(i => !fit.Misfits[Observable.Height].IsOutlier(i) && double.IsFinite(fit.Prediction.SourceKm(i)));

    /// <summary>Those above the valley. A known background has no valley to be unsure of.</summary>
    private static double[] UpperSourcesKm(Fit fit) =>
        [.. SourcesKm(fit).Where(heightKm => heightKm > LowestFittedKm || fit.Sky.Origin.IsGiven())];

    /// <summary>The share of the density that the wave and the fine field make, at each crest where echoes come from.</summary>
    private static IEnumerable<(Normal Share, double HeightKm)> Crests(Fit fit)
    {
        // A fine term counts for less where the profile is steep, as its prior has it.
        double[] Counts(IPart part) =>
            Array.ConvertAll(part.Parameters, prior => part is Ripple ? 1 : part == fit.Sky.FineField ? 1 / prior.Sigma : 0);
        double[] logFactors = new double[fit.Profile.Heights];
        foreach (IPart part in fit.Sky.Parts.Where(part => part is Ripple || part == fit.Sky.FineField))
        {
            part.AddTo(logFactors, [.. fit.Sky.ValuesOf(part).Zip(Counts(part), (value, count) => value * count)]);
        }

        var changes = fit.Profile.Changes().Zip(fit.Sky.Parts.SelectMany(Counts)).ToArray();
        double SigmaAt(int z) =>
            Sigma(fit, changes.Select(one => one.Second * one.First.At(z))) / Math.Max(fit.Profile.BackgroundCm3(z), 1);
        int[] seenKm = [.. UpperSourcesKm(fit).Select(heightKm => (int)heightKm).Distinct()];
        double Size(int k) => k < 0 || k == seenKm.Length ? 0 : Math.Abs(logFactors[seenKm[k]]);
        return Enumerable.Range(0, seenKm.Length).Where(k => Size(k) > Size(k - 1) && Size(k) >= Size(k + 1))
            .Select(k => (new Normal(Size(k), SigmaAt(seenKm[k])), (double)seenKm[k]));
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
