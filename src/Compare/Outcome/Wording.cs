using IonoHil.Compare.Models;
using IonoHil.Compare.Search;
using IonoHil.Compare.Verdict;
using IonoHil.Core;
using IonoHil.Scaling;
using static System.FormattableString;

namespace IonoHil.Compare.Outcome;

/// <summary>
/// A ruling in words. They are made here and not with the reports, because <see cref="Comparison.Statement"/> is public.
/// </summary>
internal sealed class Wording(
    Ruling ruling, Evidence evidence, ScaledSounding scaled, Echo[] extra, IReadOnlyList<(double FromKm, double ToKm)> seenKm)
{
    public const string FoldedCaveat = "One sounding does not tell a wave from a front for certain, nor a front's sign, "
        + "and shows no motion: the heading takes it to be sinking, as most do. `ionohil track` on a sequence tells these. The "
        + "profile and its peaks are those of a layered fit to the main traces.";

    /// <summary>A range of heights thinner than this is left out of a sentence.</summary>
    private const double ThinnestNamedKm = 3;

    /// <summary>A doubt in frequency under this changes no printed digit.</summary>
    private const double NoticeableMhz = 0.005;

    /// <summary>A Gaussian shows once it is clear of the least share that counts. Null if no height is well seen.</summary>
    public Sensitivity? Detectable => evidence.Check.Sensitivity is { Share: < double.PositiveInfinity } own
        ? own with { Share = own.Share + Odds.LeastShare(evidence.Rivals[0].Origin) }
        : null;

    /// <summary>Of the F echoes, extra traces included.</summary>
    public double ExplainedShare => evidence.Check.ExplainedShare * Regular / (Regular + extra.Length);

    private double Regular => scaled.Overhead.Count(FirstHop.IsFRegion);

    private string Near => Invariant($"near {ruling.NearKm:F0} km");

    public static string Folded(TravellingEvent one, FoldedTraces traces) =>
        $"The sky is disturbed: a tilted {one.Kind.ToString().ToLowerInvariant()}"
        + (one.Sizes["relative_amplitude"]?.Value is { } share ? Invariant($" of about {Math.Abs(share):0%}") : "")
        + " explains the extra traces, which no layered ionosphere can."
        + string.Concat(traces.Kinds.Skip(1).Select(kind => $" A {kind.ToString().ToLowerInvariant()} follows them too, less "
            + "closely, and the intervals of amplitude and heading span both."));

    /// <summary>For the reasons that end a comparison before any fit.</summary>
    public static string Unfitted(Reason reason) => reason switch
    {
        Reason.NoTrace => "No echo: the sounding has no trace.",
        Reason.ObliquePath => "The trace looks oblique, and the path's length is not stated, so there are no vertical values.",
        Reason.RelativeHeights => "The heights are relative, so there is no profile to fit.",
        Reason.ModesUnknown => "Without heights, o cannot be told from x. Give every echo its mode.",
        Reason.ERegionOnly => "There are echoes from the E region only, so the F region is not seen.",
        _ => "There are too few echoes from the F region to fit.",
    };

    /// <summary>Whether amplitudes were used, and whether that deserves a warning.</summary>
    public static (string Sentence, bool IsCaveat) AmplitudeUse(Sounding sounding, FitQuality fit) => sounding switch
    {
        { AmplitudeScale: AmplitudeScale.UnknownUnit } =>
            ("Amplitudes were left out of the fit, because the file does not give their unit.", true),
        { AmplitudeScale: AmplitudeScale.SignalToNoise } =>
            ("Amplitudes were left out of the fit, because the file has only signal-to-noise ratios.", true),
        { Doubts.HasLostChannel: true } => ("Amplitudes were left out of the fit, because a channel was lost.", true),
        _ when fit.AmplitudeNoiseDb is null => ("There are no amplitudes to fit.", false),
        _ => ("Amplitudes were fitted in dB, with a free gain for each mode and a free absorption scale."
            + fit.AmplitudeNarrowing switch
            {
                null => "",
                0 => " They added nothing to the heights.",
                var share => Invariant($" They narrowed the density's interval by {share:0%}."),
            }, false),
    };

    public string Statement() => ruling.Reasons[0] switch
    {
        Reason.AmplitudeAlone =>
            "Amplitudes alone cannot tell a disturbance from the background. Give a background, or virtual heights.",
        Reason.ExtraTraces => ExtraTraces(),
        Reason.BackgroundMismatch or Reason.PoorFit or Reason.ModesDisagree =>
            $"The model does not fit: {Fault()}. No size is given.",
        Reason.Sized =>
            $"The sky is disturbed: the model explains the echoes with {string.Join(" and ", ruling.Sizes.Select(Describe))}.",
        Reason.WaveLike =>
            $"The sky is disturbed, most {Near}, by a wave or by structure that no separate Gaussian describes. "
            + "No size is given.",
        Reason.RivalsDisagree =>
            $"The sky is disturbed {Near}, but explanations of different kind or sign fit nearly alike. No size is given.",
        Reason.NotResolved when ruling.Status == SkyStatus.Undetermined =>
            $"The echoes show a feature {Near}, but too little of it to tell it from the background. No size is given.",
        Reason.NotResolved => $"The sky is disturbed {Near}, but the echoes do not resolve the feature. No size is given.",
        Reason.WeakEvidence => $"The echoes hint at a disturbance {Near}, too weakly to claim or to size it.",
        Reason.Insensitive => "The echoes are too few or too noisy to show a disturbance, or to rule one out.",
        Reason.PathTooLong => $"The echoes show a feature {Near}, but this path is too long to judge or size it.",
        Reason.SweepIncomplete => "The part of the sweep that was heard shows no disturbance, but the rest is missing.",
        _ => Quiet(),
    };

    public IEnumerable<string> Warnings()
    {
        (bool Holds, string Sentence)[] all =
        [
            (scaled.LabelsSwapped,
                "The o and x labels are swapped in the input: the trace labelled x has the lower critical frequency. "
                + "They were exchanged."),
            (!ruling.IsAdequate,
                $"The model does not fit as a layered sky ({Fault()}), so that gives no size and its values are only a guide."),
            (ruling.IsAdequate
                && evidence.HasExtraTrace, "There are further traces, probably oblique echoes. They were left out of the fit."),
            (scaled.Values.HasSpreadF == true,
                "There is spread F. The trace is the lower edge of the scatter, and its "
                + "amplitudes are not those of a single ray."),
            (ruling.Sizes.Any(one => one.Size.HorizontalHalfWidthKm is not null),
                "The density is that above the sounder. A disturbance that is off to a side is denser at its centre, "
                + "and narrower than its horizontal size if overhead; the lower bound allows for that."),
        ];
        return all.Where(one => one.Holds).Select(one => one.Sentence).Concat(ruling.Reasons.Select(Caveat).OfType<string>());
    }

    private static string Describe((int Index, DisturbanceEstimate Size) one) =>
        (one.Size.RelativeDensity > 0 ? "an enhancement" : "a depletion")
        + Invariant($" of {Math.Abs(one.Size.RelativeDensity):0%} of the local density at {one.Size.HeightKm.Value:F0} km");

    private string? Caveat(Reason reason) => reason switch
    {
        Reason.PeakNotReached => "The trace ends too far below the critical frequency to give foF2 or hmF2.",
        Reason.ModeUncertain =>
            "Only one trace is seen and the input has no polarization flag, so its mode is a guess; "
            + "foF2 may be off by half the gyrofrequency.",
        Reason.BackgroundAdjusted =>
            "The given background is slightly off. The sizes are from a fit in which it was allowed to adjust.",
        Reason.BackgroundRefitted => "The earlier quiet background no longer fits, so the background was fitted afresh.",
        Reason.FieldFallDiffers =>
            "The x trace fits best with falls_with_height the other way than stated, and was fitted so. A real field falls.",
        Reason.TimingDoubt when evidence.Doubts.FrequencyMhz > NoticeableMhz =>
            (evidence.Doubts.PathKm > 0 ? "The reduced frequencies are" : "The sweep's start is")
                + Invariant($" known to {evidence.Doubts.FrequencyMhz * 1e3:0.#} kHz. The intervals allow for that."),
        Reason.CalibrationDoubt =>
            (evidence.Doubts.PathKm > 0 ? "The reduction is not exact." : "The instrument's delay is not calibrated.")
                + Invariant($" Heights allow {evidence.Doubts.HeightKm:0.#} km for it."),
        _ => null,
    };

    private string Fault() => ruling.Reasons[0] switch
    {
        Reason.BackgroundMismatch => "the given background does not match this sounding; fit the background instead",
        Reason.ModesDisagree when evidence.Check.ModesApartKm > Thresholds.FurthestApartKm =>
            Invariant($"the upper o and x traces lie {evidence.Check.ModesApartKm:0} km apart from any one profile, ")
            + "so the sky is tilted or their modes are mixed up",
        Reason.ModesDisagree =>
            Invariant($"the o and x traces agree only if the field is off by {Math.Abs(evidence.Check.FieldError):0%}, ")
            + "so the sky is tilted or the field is wrong",
        _ when ExplainedShare < Thresholds.LeastExplainedShare || evidence.HasExtraTrace =>
            Invariant($"{1 - ExplainedShare:0%} of the first-hop echoes lie on neither fitted curve"),
        _ when evidence.HasHeights && evidence.Check.MissedMhz >= Thresholds.WidestMissedMhz =>
            "a stretch of the trace lies on neither fitted curve",
        _ => Invariant(
            $"the echoes miss it by a median of {evidence.Check.MedianMisfit:F1} {(evidence.HasHeights ? "km" : "dB")}"),
    };

    private string ExtraTraces() =>
        (ruling.Status == SkyStatus.Disturbed ? "The sky is disturbed in a way that the model cannot size. "
            : "The sky may be disturbed. ")
        + Invariant($"A layered ionosphere cannot explain the extra traces at {extra.Min(echo => echo.FrequencyMhz):F1}-")
        + Invariant($"{extra.Max(echo => echo.FrequencyMhz):F1} MHz and {extra.Min(echo => echo.VirtualHeightKm):F0}-")
        + Invariant($"{extra.Max(echo => echo.VirtualHeightKm):F0} km. A travelling disturbance or a tilt gives such traces.");

    private string Quiet()
    {
        string heights = string.Join(" and ", seenKm.Where(range => range.ToKm - range.FromKm > ThinnestNamedKm)
            .Select(range => Invariant($"{range.FromKm:F0}-{range.ToKm:F0}")).DefaultIfEmpty("a few"));
        return $"No disturbance: the background alone explains the echoes, which came from {heights} km. "
            + Invariant($"Above {Detectable?.FromKm:F0} km, one {Sensitivity.ProbeHalfWidthKm} km in half-width would have shown ")
            + Invariant($"from about {Detectable?.Share:0%} of the local density, at most heights. A wave longer than about ")
            + Invariant($"{Ripple.LongestKm} km in height, and anything lower or outside those heights, cannot be excluded.");
    }
}
