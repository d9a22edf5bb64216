using IonoHil.Compare.Models.Moving;
using IonoHil.Compare.Search.Moving;

namespace IonoHil.Compare.Verdict.Moving;

/// <summary>From a window's weighed movers to its events and reasons. It fits nothing.</summary>
internal static class MotionJudge
{
    /// <summary>A mover must lower the deviance by this much, beyond its unknowns and its prior odds.</summary>
    private const double LeastGain = 14;

    /// <summary>A real sky is never stiller than this share of its density.</summary>
    private const double LeastShare = 0.015;

    /// <summary>Beside a wave, something under this share of its strength may be its own harmonic or distortion.</summary>
    private const double CompanionRatio = 0.4;

    /// <summary>Waves that differ by fewer cycles than this in a window can cancel, so neither's own sizes are known.</summary>
    private const double ApartCycles = 0.5;

    /// <summary>A period of fewer soundings than this cannot be told from its alias.</summary>
    private const double AliasedSoundings = 3;

    /// <summary>A size needs this much weight behind its kind.</summary>
    private const double AgreeingWeight = 0.9;

    /// <summary>A sky whose misfit lasts from sounding to sounding by more than this is not called quiet.</summary>
    private const double StillKm = 2;

    /// <summary>A moving sky must follow this share of the echoes, to a median of so many km.</summary>
    private const double LeastExplainedShare = 0.7, WorstMisfitKm = 10;

    /// <param name="evidence">The window's.</param>
    /// <param name="middle">Its middle; null for a sounding without a time.</param>
    /// <returns>The deciding reason comes first.</returns>
    public static (TravellingEvent[] Events, MotionReason[] Reasons) Decide(MotionEvidence evidence, DateTimeOffset? middle)
    {
        if (evidence.ExplainedShare < LeastExplainedShare || evidence.MedianMisfitKm > WorstMisfitKm)
        {
            return ([], [MotionReason.PoorFit]);
        }

        MoverEvidence[] standing = [.. evidence.Movers.Where(one => one.Gain > LeastGain && Share(one) > LeastShare)];
        standing = Array.FindAll(standing, one => !Array.Exists(standing, other => Overshadows(other, one)));
        if (standing.Length == 0)
        {
            return ([], [evidence.LastingMisfitKm > StillKm ? MotionReason.Unexplained : MotionReason.DriftSuffices]);
        }

        (bool Holds, MotionReason Reason)[] reasons =
        [
            (true, MotionReason.Moves),
            (!evidence.Offered.HasFlag(Needs.Baseline), MotionReason.OneMode),
            (!evidence.Offered.HasFlag(Needs.Heights), MotionReason.FewFrequencies),
            (standing.Any(IsAliased), MotionReason.Aliased),
            (standing.Any(one => !IsAliased(one) && HasAlias(one, 1)), MotionReason.MayBeAliased),
            (standing.Any(one => one.KindChance < AgreeingWeight), MotionReason.KindUncertain),
            (standing.Any(one => IsBlended(one, evidence)), MotionReason.Blended),
            (evidence.LastingMisfitKm > StillKm, MotionReason.Unexplained),
        ];
        return ([.. standing.Select(one => Event(one, evidence, middle))],
            [.. reasons.Where(one => one.Holds).Select(one => one.Reason)]);
    }

    private static double Share(MoverEvidence one) => one.Mover.Share(one.Values);

    /// <summary>Whatever else a wave leaves unexplained is more likely another wave than a front or a blob.</summary>
    private static bool Overshadows(MoverEvidence wave, MoverEvidence one) =>
        wave.Mover.Kind == MoverKind.Wave && wave.Gain > one.Gain
        && (Beat(wave, one)
            || Share(one) < (one.Mover.Kind == MoverKind.Wave ? CompanionRatio : 1 / CompanionRatio) * Share(wave));

    private static bool Beat(MoverEvidence one, MoverEvidence other) =>
        !ReferenceEquals(one, other) && one.Mover is WaveMover && other.Mover is WaveMover
        && Math.Abs(
            (1 / WaveMover.PeriodMin(one.Values)) - (1 / WaveMover.PeriodMin(other.Values))) * one.Mover.Stage.HalfSpanS / 30
            < ApartCycles;

    /// <summary>Whether a wave shares its echoes with a twin that is no mere companion.</summary>
    private static bool IsBlended(MoverEvidence one, MotionEvidence evidence) =>
        Array.Exists(evidence.Movers, other => Beat(one, other) && Share(other) > CompanionRatio * Share(one));

    /// <summary>A gravity wave's crests descend, and those of its first alias seem to rise.</summary>
    private static bool IsAliased(MoverEvidence one) => one.Mover is WaveMover { Stage.CadenceS: var cadenceS }
        && (60 * WaveMover.PeriodMin(one.Values) < AliasedSoundings * cadenceS
            || (WaveMover.CrestsRise(one.Values) && HasAlias(one, -1)));

    /// <summary>Whether a wave slow enough to exist would look like it: one of frequency 1/Δt ± 1/T.</summary>
    private static bool HasAlias(MoverEvidence one, int side) => one.Mover is WaveMover { Stage.CadenceS: > 0 and var cadenceS }
        && (60 / cadenceS) + (side / WaveMover.PeriodMin(one.Values)) < 1 / WaveMover.ShortestPeriodMin;

    private static TravellingEvent Event(MoverEvidence one, MotionEvidence evidence, DateTimeOffset? middle)
    {
        Stage stage = one.Mover.Stage;
        Needs offered = evidence.Offered | (IsAliased(one) || stage.HalfSpanS == 0 ? Needs.Nothing : Needs.Motion);

        // An alias turns the wave round, and another kind has other horizontal sizes.
        offered &= IsAliased(one) || one.KindChance < AgreeingWeight ? ~Needs.Baseline : offered;
        offered &= IsBlended(one, evidence) ? Needs.Motion : offered;
        Size[] sizes = [.. one.Mover.Sizes(one.Values).Select(size => size with { Doubt = evidence.DoubtRatio * size.Doubt })];
        OrderedDictionary<string, Estimate?> Estimates(Size[][] draws) => new(sizes.Select((size, k) => KeyValuePair.Create(
            size.Key, offered.HasFlag(size.Needs)
                ? MotionSizing.Of(
                    size, [.. draws.Select(draw => draw[k].Value).Where(double.IsFinite)], stage.Field,
                    evidence.HasDirections)
                : null)));
        OrderedDictionary<string, Estimate?> estimates = Estimates(one.Draws);
        var (fromS, toS) = one.Mover.Passage(one.Values);
        DateTimeOffset? At(double timeS) => middle?.AddSeconds(timeS);
        return new(one.Mover.Kind, At(-stage.HalfSpanS), At(fromS), At(toS), estimates)
        {
            WindowEndUtc = At(stage.HalfSpanS),
            MirrorAzimuthDeg = evidence.HasDirections || estimates["azimuth_deg"]?.Value is not { } azimuthDeg ? null
                : MotionSizing.Wrapped((2 * stage.Field.DeclinationDeg) - azimuthDeg),
            ApparentPeriodMin = one.Mover is WaveMover && stage.HalfSpanS > 0 ? WaveMover.PeriodMin(one.Values) : null,
            IsAliased = IsAliased(one),
            Share = Share(one),
            Significance = one.Gain,
            Narrowing = one.HeightDraws is { Length: > 0 } alone ? Narrowing(estimates, Estimates(alone)) : null,
        };
    }

    private static OrderedDictionary<string, double> Narrowing(
        OrderedDictionary<string, Estimate?> joint, OrderedDictionary<string, Estimate?> alone) => new(
        from size in joint
        let share = 1 - ((size.Value?.High - size.Value?.Low) / (alone[size.Key]?.High - alone[size.Key]?.Low))
        where double.IsFinite(share ?? double.NaN)
        select KeyValuePair.Create(size.Key, Math.Round(share ?? 0, 3)));
}
