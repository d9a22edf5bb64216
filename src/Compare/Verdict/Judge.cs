using IonoHil.Compare.Models;
using IonoHil.Compare.Search;
using IonoHil.Core;
using IonoHil.Scaling.Paths;

namespace IonoHil.Compare.Verdict;

/// <summary>From weighed rivals to a status, its reasons and the sizes. It fits nothing.</summary>
internal static class Judge
{
    public static Ruling Decide(Evidence evidence)
    {
        Ruling ruling = Limited(Decided(evidence), evidence.Doubts);
        (bool Holds, Reason Reason)[] caveats =
        [
            (evidence.ModeIsGuess, Reason.ModeUncertain),
            (evidence.Rivals[0].Origin == Origin.Loosened && ruling.IsAdequate, Reason.BackgroundAdjusted),
            (evidence.Doubts.FrequencyMhz > 0, Reason.TimingDoubt),
            (evidence.Doubts.HeightKm > 0, Reason.CalibrationDoubt),
            (evidence.Doubts.HasLostChannel, Reason.ChannelDoubt),
        ];
        return ruling with { Reasons = [.. ruling.Reasons, .. caveats.Where(one => one.Holds).Select(one => one.Reason)] };
    }

    /// <summary>The Gaussians that are more likely disturbances than not.</summary>
    public static IEnumerable<Feature> Standing(Rival rival) =>
        rival.Features.Where(feature => Odds.Standing(feature, rival.Origin) > 0.5);

    /// <summary>What the sounding itself rules out saying, whatever the fit found.</summary>
    private static Ruling Limited(Ruling ruling, SoundingDoubts doubts) => ruling.Status switch
    {
        SkyStatus.Disturbed when doubts.PathKm > Midpoint.ShortPathKm =>
            new(SkyStatus.Undetermined, ruling.IsAdequate ? Reason.PathTooLong : Reason.PoorFit) { NearKm = ruling.NearKm },
        SkyStatus.Quiet when doubts.Flaws.HasFlag(SoundingFlaws.WentSilent) =>
            new(SkyStatus.Undetermined, Reason.SweepIncomplete),
        _ => ruling,
    };

    private static Ruling Decided(Evidence evidence)
    {
        Rival leader = evidence.Rivals[0];
        if (!evidence.HasHeights && leader.Origin == Origin.Fitted)
        {
            return new(SkyStatus.Undetermined, Reason.AmplitudeAlone);
        }

        if (evidence.HasUpperExtraTrace)
        {
            return new(SkyStatus.Disturbed, Reason.ExtraTraces);
        }

        if (Weight(evidence, rival => rival.GivenWay > Thresholds.ToleratedGivingWay) > 0.5)
        {
            return new(SkyStatus.Undetermined, Reason.BackgroundMismatch);
        }

        if (!Follows(evidence))
        {
            return new(SkyStatus.Undetermined, Reason.PoorFit);
        }

        if (Math.Abs(evidence.Check.FieldError) > Thresholds.LargestFieldError
            || evidence.Check.ModesApartKm > Thresholds.FurthestApartKm)
        {
            return new(SkyStatus.Undetermined, Reason.ModesDisagree);
        }

        double chance = Odds.Pooled(evidence.Surveys, Odds.Disturbed), unquiet = Odds.Pooled(evidence.Surveys, Odds.Unquiet);
        bool isMostlyHidden = 2 * Odds.Chance(evidence.Rivals, Odds.Hidden) > Odds.Chance(evidence.Rivals, Odds.Unquiet);
        Ruling ruling = chance >= Odds.SureChance ? Disturbed(evidence)
            : unquiet >= Thresholds.QuietChance
                ? new(SkyStatus.Undetermined, isMostlyHidden ? Reason.NotResolved : Reason.WeakEvidence)
            : evidence.HasExtraTrace ? new(SkyStatus.Undetermined, Reason.ExtraTraces)
            : evidence.Check.Sensitivity.Share < Thresholds.BluntestShare ? new(SkyStatus.Quiet, Reason.BackgroundSuffices)
            : new(SkyStatus.Undetermined, Reason.Insensitive);
        Rival? suspect = evidence.Rivals.MaxBy(rival => rival.Weight * Odds.Unquiet(rival));
        return ruling with
        {
            DisturbedChance = chance,
            NearKm = suspect?.Features.MaxBy(feature => Math.Abs(feature.Share.Mean))?.HeightKm.Mean ?? suspect?.RippleKm,
        };
    }

    private static Ruling Disturbed(Evidence evidence)
    {
        FitCheck check = evidence.Check;
        if (evidence.HasHeights && check.MedianMisfit > double.Hypot(Thresholds.WorstClaimingMisfitKm, check.Scatter))
        {
            return new(SkyStatus.Undetermined, Reason.PoorFit);
        }

        if (Weight(evidence, IsLayerLike) > 0.5)
        {
            return new(SkyStatus.Undetermined, Reason.NotResolved);
        }

        if (Weight(evidence, IsWaveLike) > 0.5)
        {
            return new(SkyStatus.Disturbed, Reason.WaveLike);
        }

        Rival leader = evidence.Rivals[0];
        var agreed = (
            from feature in Standing(leader)
            let support = Support(evidence, feature)
            where !IsWaveLike(leader) && StandsApart(leader, feature)
                && support.Sum(one => one.Weight * Odds.Standing(one.Feature, leader.Origin)) >= Odds.SureChance
            orderby Math.Abs(feature.DensityCm3.Mean) descending
            select (Feature: feature, Support: support)).ToArray();
        bool IsMinor(Feature one) => !leader.Origin.IsGiven() && one.Significance < Thresholds.FurtherSignificance
            && agreed.Any(other => other.Feature.Significance > one.Significance);
        (int, DisturbanceEstimate)[] sizes =
        [
            .. agreed.Where(one => one.Feature is { IsResolved: true, HasSign: true } && !IsMinor(one.Feature))
                .Where(_ => !evidence.ModeIsGuess)
                .Select(one => (Array.IndexOf(leader.Features, one.Feature), Sizing.Of(one.Support, evidence.Doubts))),
        ];
        return sizes.Length > 0 ? new(SkyStatus.Disturbed, Reason.Sized) { Sizes = sizes }
            : Standing(leader).All(feature => feature.MayBeBackground) ? new(SkyStatus.Undetermined, Reason.NotResolved)
            : new(SkyStatus.Disturbed, agreed.Length > 0 ? Reason.NotResolved : Reason.RivalsDisagree);
    }

    /// <summary>The same feature in each rival that has it and takes it for a Gaussian.</summary>
    private static (double Weight, Feature Feature)[] Support(Evidence evidence, Feature feature) =>
    [
        .. from rival in evidence.Rivals
           where !IsWaveLike(rival)
           let same = rival.Features.Where(other => other.DensityCm3.Mean * feature.DensityCm3.Mean > 0)
               .MinBy(other => Math.Abs(other.HeightKm.Mean - feature.HeightKm.Mean))
           where same is not null && Math.Abs(same.HeightKm.Mean - feature.HeightKm.Mean) < same.HalfWidthKm + feature.HalfWidthKm
           select (rival.Weight, same),
    ];

    /// <summary>Whether its only disturbances are Gaussians so broad that they may be the layer's own shape.</summary>
    private static bool IsLayerLike(Rival rival) =>
        !HasCrest(rival) && Standing(rival).Any() && Standing(rival).All(one => IsBroad(rival, one));

    private static bool IsBroad(Rival rival, Feature one) => !rival.Origin.IsGiven() && one.HalfWidthKm > Thresholds.BroadestKm;

    private static bool HasCrest(Rival rival) => Array.Exists(rival.Crests, crest => crest.Mean > Odds.LeastFittedShare);

    /// <summary>Whether it holds structure that separate Gaussians do not describe.</summary>
    private static bool IsWaveLike(Rival rival) => HasCrest(rival)
        || (Standing(rival).MaxBy(feature => Math.Abs(feature.DensityCm3.Mean)) is { } strongest
            && !StandsApart(rival, strongest));

    /// <summary>
    /// Whether a Gaussian can be told from a fitted layer and from the neighbours that are surely there. On a given background
    /// only a stronger neighbour casts doubt on it.
    /// </summary>
    private static bool StandsApart(Rival rival, Feature one)
    {
        bool isGiven = rival.Origin.IsGiven();
        bool Overlaps(Feature other) => Math.Abs(other.HeightKm.Mean - one.HeightKm.Mean)
            < (isGiven ? other.HalfWidthKm : Thresholds.ApartHalfWidths * (other.HalfWidthKm + one.HalfWidthKm));
        bool Counts(Feature other) => isGiven
            ? Math.Abs(other.DensityCm3.Mean) > Math.Abs(one.DensityCm3.Mean)
            : !ReferenceEquals(other, one) && Math.Abs(other.Share.Mean) > Thresholds.LobeRatio * Math.Abs(one.Share.Mean);
        bool IsSure(Feature other) => Odds.Standing(other, rival.Origin) >= Odds.SureChance;
        return !IsBroad(rival, one) && !rival.Features.Where(IsSure).Where(Counts).Any(Overlaps);
    }

    private static bool Follows(Evidence evidence) =>
        evidence.Check is { ExplainedShare: >= Thresholds.LeastExplainedShare } check && (evidence.HasHeights
            ? check is { MissedMhz: < Thresholds.WidestMissedMhz, Scatter: < Thresholds.WorstScatterKm }
                && check.MedianMisfit < double.Hypot(Thresholds.WorstMisfitKm, check.Scatter)
            : check.MedianMisfit < Thresholds.WorstMisfitDb);

    private static double Weight(Evidence evidence, Func<Rival, bool> holds) =>
        evidence.Rivals.Where(holds).Sum(rival => rival.Weight);
}
