using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Sim;

namespace IonoHil.Compare.Search;

/// <summary>
/// Adds amplitudes to rivals that were weighed by their heights. Fading and antennas can imitate anything, so amplitudes only
/// narrow a Gaussian that the heights favour, and tell its horizontal size.
/// </summary>
internal sealed class AmplitudeStage(Observations data, IProgress<string>? progress, CancellationToken cancellation)
{
    /// <summary>With fewer amplitudes their noise cannot be estimated.</summary>
    public const int FewestAmplitudes = 20;

    /// <summary>A lighter rival is not worth the cost.</summary>
    private const double LeastWeight = 0.1;

    /// <summary>Nor is a Gaussian under this share of the local density, which bends no ray noticeably.</summary>
    private const double WeakestShare = 0.015;

    /// <summary>Amplitudes that would narrow a density's interval by a smaller share add risk and nothing else.</summary>
    private const double LeastNarrowing = 0.05;

    /// <summary>Rays are traced through one trial at a time, which leaves an error of about this share of their effect.</summary>
    private const double TracingShare = 0.5;

    /// <summary>The gains, absorption and amplitude noise under a profile that is left as it is.</summary>
    public static Fit Levelled(Fit fit, Observations data)
    {
        Sky frozen = Backgrounds.Frozen(fit.Sky, fit.Profile);
        Fit levels = SkyFits.Start(frozen, Approach.Usual.Thinned(data), fit.Assumptions)
            .Descend(3, 1).Retune(2, 2);
        Sky sky = fit.Sky.With([.. levels.Sky.Values[..Instrument.Field], .. fit.Sky.Values[Instrument.Field..]]);
        Noise noise = levels.Assumptions.Noise[Observable.Amplitude];
        return new(BlobPrediction.For(sky, data), fit.Assumptions.WithNoise(Observable.Amplitude, noise));
    }

    /// <param name="fits">To the heights, the likeliest first.</param>
    /// <param name="aside">Those with a blob off to one side, whose amplitudes are not modelled.</param>
    /// <param name="lowestKm">The height from which Gaussians were looked for.</param>
    public Inversion Run(Fit[] fits, (Fit Fit, double Deviance)[] aside, double lowestKm)
    {
        Weighed[] byHeights = Weighing.Of(fits.Select(fit => (fit, fit.Deviance)));
        if (data.Measured[Observable.Amplitude] < FewestAmplitudes || !byHeights[0].Rival.Features.Any(IsWorthTracing))
        {
            return new(data, Weighing.Of(fits.Select(fit => (fit, fit.Deviance)).Concat(aside)), lowestKm);
        }

        Fit?[] joint = Concurrent.Each(
            fits.Index(),
            entry => entry.Index == 0 || byHeights[entry.Index].Rival is { Weight: > LeastWeight, Features.Length: > 0 }
                ? Joint(entry.Item)
                : null);

        // The joint fit may have moved to another rival, or to where heights too are sharper. That is no merit of the amplitudes.
        double Narrowing(int k) => joint[k] is { } both && Kinship.AreSame(both.Sky, fits[k].Sky)
            && 1 - (DensitySigma(both) / Math.Min(DensitySigma(fits[k]), DensitySigma(fits[k].Of(both.Sky))))
                is > LeastNarrowing and var share ? share : 0;
        double[] narrowings = [.. fits.Select((_, k) => Narrowing(k))];
        List<(Fit Fit, double Deviance)> entries =
            [.. fits.Select((fit, k) => (narrowings[k] > 0 ? joint[k]! : fit, fit.Deviance))];

        progress?.Report("Tracing rays for the horizontal size");
        int plainest = Plainest(fits);
        Fit flat = joint[plainest] ?? Joint(fits[plainest]);
        int strongest = Strongest(flat);
        var (size, blob) = new HorizontalSearch(data, strongest, cancellation).Run(flat);
        bool IsTraced(Disturbance one) => Kinship.AreSame(one, flat.Sky.Disturbances[strongest]);
        if (size?.Value is not null)
        {
            // The blob takes the flat Gaussian's place and odds: amplitudes add nothing to the odds that there is one.
            entries = [(blob, fits[0].Deviance), .. entries.Skip(1).Where(entry => !entry.Fit.Sky.Disturbances.Any(IsTraced))];
        }
        else if (aside.Any(one => one.Deviance < fits[0].Deviance))
        {
            // The bound was found about a flat sky, which the heights speak against.
            size = null;
        }

        entries.AddRange(aside);
        double[] before = flat.Sky.ValuesOf(flat.Sky.Gaussians[strongest]);
        Weighed WithSize(Weighed one)
        {
            double doubtShare = size?.Value is not null && one.Fit.Prediction == blob.Prediction ? TracingShare : 0;
            Normal Widened(Normal own, int k) => own.Widened(doubtShare * (own.Mean - before[k]));
            IEnumerable<Feature> features =
                one.Rival.Features.Zip(one.Fit.Sky.Disturbances, (own, it) => !IsTraced(it) ? own : own with
                {
                    DensityCm3 = Widened(own.DensityCm3, 0),
                    HeightKm = Widened(own.HeightKm, 1),
                    LogHalfWidth = Widened(own.LogHalfWidth, 2),
                    OverheadHalfWidthKm = size,
                });
            return one with { Rival = one.Rival with { Features = [.. features] } };
        }

        return new(data, [.. Weighing.Of(entries).Select(WithSize)], lowestKm) { AmplitudeNarrowing = narrowings[0] };
    }

    private static bool IsWorthTracing(Feature feature) => !feature.IsInValley && Math.Abs(feature.Share.Mean) > WeakestShare;

    private static int Strongest(Fit fit) => fit.Sky.Disturbances.Index().MaxBy(entry => Math.Abs(entry.Item.DensityCm3)).Index;

    private static double DensitySigma(Fit fit) =>
        Math.Sqrt(fit.Posterior.Precision.Variance(fit.Sky.IndexOf(fit.Sky.Gaussians[Strongest(fit)])));

    /// <summary>
    /// The rival with the leader's strongest Gaussian alone, if any: a flat model may need more to mimic a blob.
    /// </summary>
    private static int Plainest(Fit[] fits) => Math.Max(0, Array.FindIndex(fits, fit => !fit.Sky.Has<Ripple>()
        && fit.Sky.Disturbances is [var one] && Kinship.AreSame(one, fits[0].Sky.Disturbances[Strongest(fits[0])])));

    private Fit Joint(Fit fit) => Levelled(fit, data).Descend(4, 1).Retune(2, 4);
}
