using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Sim;

namespace IonoHil.Compare.Search;

/// <summary>Starts for each kind of rival, found on a stand-in for the echoes that has no cusps.</summary>
internal static class SmoothProposals
{
    private const int Iterations = 8, GaussianStarts = 5, MostRetuned = 12;

    /// <summary>A proposal that fits the levels this much worse than the best is not worth a fit to the echoes.</summary>
    public const double HopelessDeviance = 45;

    /// <summary>A Gaussian that lowers χ² by less is not proposed.</summary>
    private const double LeastGain = 3;

    /// <summary>Proposals are first fitted with this multiple of the leader's white noise.</summary>
    private const double Tolerance = 1.4;

    private static readonly double[] WavelengthsKm = [36, 54, 80, 115];

    /// <summary>The densities at which a ledge is tried, over the usual one.</summary>
    private static readonly double[] LedgeRatios = [0.72, 0.85, 1, 1.18, 1.4];

    /// <summary>On the levels of a lamination. The background alone comes first.</summary>
    public static Fit[] First(Sky background, Lamination lamination, double lowestKm)
    {
        Fit plain = Plain(background, lamination);
        Fit[] all = Kinship.Distinct(Kinds(plain, lamination.Marks, lowestKm));
        return [plain, .. all.Where(fit => fit != plain && fit.Deviance < all[0].Deviance + HopelessDeviance)];
    }

    public static Fit Plain(Sky background, Lamination lamination)
        => new Fit(new LevelPrediction(background, lamination.Levels), Lamination.Errors).Descend(3 * Iterations, 0.5);

    /// <summary>
    /// On the echoes, linearised about the leader: every kind afresh, and the leader's neighbours. The likeliest first.
    /// </summary>
    public static Fit[] About(Fit leader, Landmarks marks, double lowestKm, bool afresh)
    {
        Fit anchored = leader.Anchored();

        // Stiff and tolerant at first, so that a feature is neither bent around nor written off as outliers.
        Noise wide = Observable.Tolerant.Noise[Observable.Height];
        double whiteKm = Math.Min(wide.White, Tolerance * leader.Assumptions.Noise[Observable.Height].White);
        Fit stiff = anchored.With(Observable.Tolerant.WithNoise(Observable.Height, wide with { White = whiteKm }));
        Fit Fitted(Sky sky) => stiff.Of(sky).Descend(Iterations, 1);
        Fit[] rough = Kinship.Distinct(
        [
            .. afresh ? Kinds(Fitted(leader.Sky.Without(leader.Sky.Parts.Where(Neighbours.IsOptional))), marks, lowestKm) : [],
            .. afresh ? Broad(stiff, lowestKm) : [],
            .. Concurrent.Each(
                [.. Neighbours.Simpler(leader), .. Neighbours.Mirrored(leader), .. Neighbours.LedgeWithin(leader, marks)],
                Fitted),
            .. leader.Sky.Has<Ledge>() ? [] : WithLedge(stiff, marks),
        ]);
        IEnumerable<Fit> starts = rough.Where(fit => fit.Deviance < rough[0].Deviance + HopelessDeviance).Take(MostRetuned)
            .Concat(Neighbours.Richer(anchored, lowestKm).Select(anchored.Of));
        Fit[] near = Concurrent.Each(starts, fit => fit.With(new Assumptions(leader.Assumptions.Noise)).Descend(3, 1));
        return Kinship.Distinct(Concurrent.Each(
            near.Where(fit => !Kinship.AddsNothing(fit, near)).Concat(afresh ? InMisfit(anchored, lowestKm) : []),
            fit => fit.Retune(2)));
    }

    /// <summary>Gaussians for what the leader has taken for correlated noise or for the background's own roughness.</summary>
    public static Fit[] InMisfit(Fit leader, double lowestKm)
    {
        const int Starts = 2;
        Noise[] noise = [.. leader.Assumptions.Noise.Select(one => one with { Ratio = 0 })];
        Fit white = leader.Of(leader.Sky.Without(leader.Sky.Disturbing)).With(new Assumptions(noise)).Descend(3, 1);
        return Concurrent.Each(
            BumpScan.Distinct(BumpScan.Run(white, lowestKm, BumpScan.HalfWidthsKm), Starts)
                .Where(bump => bump.Gain > Neighbours.LeastGain),
            bump => bump.AddedTo(white).Descend(Iterations, 1));
    }

    /// <summary>With and without a ledge, and each with a Gaussian or a wave.</summary>
    private static Fit[] Kinds(Fit plain, Landmarks marks, double lowestKm)
    {
        Fit[] Disturbed(Fit quiet) => [.. WithGaussians(quiet, lowestKm), .. WithRipple(quiet, marks)];
        Fit[] ledged = WithLedge(plain, marks), disturbed = Disturbed(plain);
        return
        [
            plain, .. ledged, .. disturbed, .. ledged.SelectMany(Disturbed),
            .. disturbed.Where(fit => fit.Sky.Has<Gaussian>()).OrderBy(fit => fit.Deviance).Take(2)
                .SelectMany(fit => WithLedge(fit, marks)),
        ];
    }

    /// <summary>
    /// A broad, strong Gaussian in place of a fit's own disturbances, at every height. A background without it has bent so far to
    /// imitate it that the matched filter, which is linear, finds it weak or misplaces it.
    /// </summary>
    private static Fit[] Broad(Fit fit, double lowestKm)
    {
        const double HalfWidthKm = 12, Share = 0.17;
        const int FirstIterations = 5, Kept = 6;
        Sky calm = fit.Sky.Without(fit.Sky.Disturbing);
        double[] sourcesKm = Weighing.SourcesKm(fit);
        double fromKm = Math.Max(sourcesKm.FirstOrDefault(heightKm => heightKm > lowestKm), lowestKm);
        IEnumerable<Sky> starts =
            from step in Enumerable.Range(0, Math.Max((int)((sourcesKm.LastOrDefault() - fromKm) / HalfWidthKm) + 2, 0))
            from sign in (int[])[-1, 1]
            let heightKm = sourcesKm.LastOrDefault() + ((1 - step) * HalfWidthKm)
            let localCm3 = fit.Profile.DensityCm3(heightKm)
            select calm.With(new Disturbance(sign * Share * localCm3, heightKm, HalfWidthKm), localCm3);
        return Concurrent.Each(
            Kinship.Distinct(Concurrent.Each(starts, sky => fit.Of(sky).Descend(FirstIterations, 1))).Take(Kept),
            start => start.Descend(Iterations, 1));
    }

    public static Fit[] WithGaussians(Fit quiet, double lowestKm) => Concurrent.Each(
        BumpScan.Distinct(BumpScan.Run(quiet, lowestKm, BumpScan.HalfWidthsKm), GaussianStarts)
            .Where(bump => bump.Gain > LeastGain),
        bump => bump.AddedTo(quiet).Descend(Iterations, 1));

    private static Fit[] WithRipple(Fit quiet, Landmarks marks) =>
        Best(WavelengthsKm.Select(wavelengthKm => quiet.Of(quiet.Sky.With(new Ripple(marks, wavelengthKm)))));

    private static Fit[] WithLedge(Fit fit, Landmarks marks) => Best(
        from ratio in LedgeRatios
        let densityCm3 = ratio * Ledge.UsualCm3(marks)
        where densityCm3 > marks.FirstCm3 && densityCm3 < marks.TopCm3
        let cornerKm = fit.Profile.Grid.FirstHeightKm(densityCm3.Value)
        where cornerKm is not null
        select fit.Of(fit.Sky.With(new Ledge(marks, cornerKm.Value))));

    /// <summary>The start that is best after two steps, taken to its end; empty without a start.</summary>
    private static Fit[] Best(IEnumerable<Fit> starts) =>
        [.. Concurrent.Each(starts, start => start.Descend(2, 1)).OrderBy(fit => fit.Deviance).Take(1)
            .Select(fit => fit.Descend(Iterations, 1))];
}
