using IonoHil.Core;
using IonoHil.Sim;
using static System.FormattableString;

namespace IonoHil.Compare;

/// <summary>Decides what may be claimed from an inversion, and says it.</summary>
internal sealed class Reporter
{
    /// <summary>A sounding that would miss a disturbance this strong cannot call the sky quiet.</summary>
    private const double BluntestShare = 0.35;

    /// <summary>With this much evidence a feature is there, even where the model cannot size it.</summary>
    private const double PlainSignificance = 60;

    private readonly Inversion inversion;
    private readonly Finding finding;
    private readonly Fit fit;
    private readonly Adequacy adequacy;
    private readonly ILookup<Standing, int> standings;
    private readonly List<string> warnings = [];
    private readonly string? fault;

    public Reporter(Inversion inversion)
    {
        (this.inversion, finding, fit) = (inversion, inversion.Finding, inversion.Finding.Fit);
        adequacy = new(fit, inversion.Hop);
        standings = Enumerable.Range(0, finding.Significances.Count).ToLookup(i => Sizing.Judge(finding, i));
        fault = HeldBackground.Fault(inversion) ?? adequacy.Fault;
    }

    public bool IsAdequate => fault is null;

    public Comparison Report()
    {
        int[] sized = IsAdequate ? [.. standings[Standing.Sized].OrderByDescending(i => Math.Abs(fit.Sky.Disturbances[i].DensityCm3))] : [];
        Sky background = fit.Sky is { Given: not null, Drifts: false } ? fit.Sky.WithoutDisturbances() : fit.Sky.WithoutDisturbances(sized);
        Fit plain = fit.With(background);
        DisturbanceEstimate[] disturbances = [.. sized.Select(Estimate)];
        var (status, statement) = Verdict(disturbances);
        FitPoint[] points = FitSummary.Points(fit, plain, inversion.Pattern);
        var (minima, rejected) = MinimumFinder.Find(fit.Data, [.. points.Select(point => point.AmplitudeDb - point.BackgroundAmplitudeDb ?? double.NaN)]);
        var (foE, foF2, hmF2) = Peaks.Of(fit, background);
        bool hasHeights = fit.Data.Measured[Observable.Height] > 0, hasAmplitudes = fit.Data.Measured[Observable.Amplitude] >= 20;
        Disturbance[] found = [.. sized.Select(i => fit.Sky.Disturbances[i] with { HorizontalHalfWidthKm = Horizontal(i)?.Value })];
        Warn(disturbances, foF2);
        return new(status, statement)
        {
            FoEMhz = inversion.Drifting is not null ? foE : inversion.CanSize ? Peaks.Bracketed(foE, inversion.Hop) : null,
            FoF2Mhz = foF2,
            HmF2Km = inversion.CanSize ? hmF2 : null,
            Disturbances = disturbances,
            Minima = minima,
            RejectedMinima = rejected,
            FirstEstimates = disturbances.Length == 0 ? []
                : [.. minima.Where(minimum => minimum is { Mode: WaveMode.Ordinary, PartnerFrequencyMhz: not null }).Take(found.Length).SelectMany(minimum => FirstEstimate.Of(minimum, plain).Take(1))],
            AmplitudeOnly = !IsAdequate || !hasAmplitudes || !inversion.CanSize ? null : hasHeights ? AmplitudeOnly(background, found) : disturbances,
            Model = plain.Prediction.Profile.AsBackground(fit.Data.Field) with { Disturbances = found },
            BackgroundWasFitted = inversion.Drifting is null,
            Fit = FitSummary.Quality(fit, points) with { IsAdequate = IsAdequate, ExplainedShare = adequacy.ExplainedShare, LabelsSwapped = inversion.LabelsSwapped },
            Points = points,
            Warnings = warnings,
        };
    }

    private static string Describe(DisturbanceEstimate one) => Invariant(
        $"{(one.RelativeDensity > 0 ? "an enhancement" : "a depletion")} of {Math.Abs(one.RelativeDensity):0%} of the local density at {one.HeightKm.Value:F0} km");

    private Estimate? Horizontal(int index) => inversion.Horizontal is { } tried && tried.Index == index ? tried.Size : null;

    private DisturbanceEstimate Estimate(int index) =>
        Sizing.WithHorizontal(HeldBackground.Widened(inversion, index, Sizing.Estimate(finding, index)), Horizontal(index));

    private DisturbanceEstimate[] AmplitudeOnly(Sky background, Disturbance[] found)
    {
        Finding alone = inversion.AmplitudeOnly(background, [.. found.Select(one => one with { HorizontalHalfWidthKm = null })]);
        return [.. Enumerable.Range(0, alone.Significances.Count).Where(i => Sizing.Judge(alone, i) == Standing.Sized).Select(i => Sizing.Estimate(alone, i))];
    }

    private (SkyStatus Status, string Statement) Verdict(DisturbanceEstimate[] disturbances)
    {
        if (adequacy.HasExtraTraces)
        {
            Echo[] extra = [.. adequacy.Unexplained.Where(echo => echo.FrequencyMhz > 0.7 * fit.Data.FrequenciesMhz.Max()).DefaultIfEmpty(fit.Data.Echoes[^1])];
            var (frequenciesMhz, heightsKm) = (extra.Select(echo => echo.FrequencyMhz), extra.Select(echo => echo.VirtualHeightKm ?? double.NaN));
            return (SkyStatus.Disturbed,
                Invariant($"The sky is disturbed in a way that the model cannot size. A layered ionosphere explains {adequacy.ExplainedShare:0%} of the F-region echoes. ")
                + Invariant($"It cannot explain the extra traces at {Robust.Quantile(frequenciesMhz, 0.05):F1}-{Robust.Quantile(frequenciesMhz, 0.95):F1} MHz and ")
                + Invariant($"{Robust.Quantile(heightsKm, 0.05):F0}-{Robust.Quantile(heightsKm, 0.95):F0} km. A travelling disturbance or a tilt gives such traces."));
        }

        int[] plain = [.. standings[Standing.Sized].Concat(standings[Standing.Unresolved]).Where(i => finding.Significances[i] > PlainSignificance)];
        if (disturbances.Length == 0 && plain.Length > 0 && HeldBackground.Fault(inversion) is null)
        {
            return (SkyStatus.Disturbed,
                Invariant($"The sky is disturbed near {fit.Sky.Disturbances[plain[0]].HeightKm:F0} km, but no size is given. ")
                + Invariant($"The model follows {adequacy.ExplainedShare:0%} of the F-region echoes, with a feature there that no smooth background has; ")
                + $"{fault ?? "the echoes do not resolve that feature"}.");
        }

        if (adequacy.IsLumpy && HeldBackground.Fault(inversion) is null)
        {
            return (SkyStatus.Disturbed,
                Invariant($"The sky is disturbed, but no size is given. The model follows {adequacy.ExplainedShare:0%} of the F-region echoes only ")
                + "by bending the profile at several heights, by more than a quiet sky shows.");
        }

        if (!IsAdequate)
        {
            return (SkyStatus.Undetermined, $"The model does not fit: {fault}. No size is given.");
        }

        if (!inversion.CanSize)
        {
            return (SkyStatus.Undetermined, "Amplitudes alone cannot tell a disturbance from the background. Give a background, or virtual heights.");
        }

        if (disturbances.Length > 0)
        {
            return (SkyStatus.Disturbed, $"The sky is disturbed: the model explains the echoes with {string.Join(" and ", disturbances.Select(Describe))}.");
        }

        if (standings[Standing.Unresolved].Select(i => fit.Sky.Disturbances[i]).FirstOrDefault() is { } unresolved)
        {
            return (SkyStatus.Undetermined, Invariant($"The background misses something near {unresolved.HeightKm:F0} km, but the echoes cannot tell what it is or how large."));
        }

        if (finding.Hint is { HeightKm: > Sizing.ValleyTopKm + 20, HalfWidthKm: < Sizing.BroadestKm } hint
            && Math.Abs(hint.DensityCm3) > 1.2 * Sizing.WeakestShare * fit.Prediction.Profile.BackgroundCm3(hint.HeightKm))
        {
            return (SkyStatus.Undetermined, Invariant($"The echoes hint at a disturbance near {hint.HeightKm:F0} km, too weakly to claim or to size it."));
        }

        double share = Sizing.DetectableShare(fit, inversion.LowestKm);
        return share < BluntestShare
            ? (SkyStatus.Quiet, Invariant($"No disturbance: the background alone explains the echoes. One 10 km in half-width would have shown from about {share:0%} of the local density, at most of the heights that reflect."))
            : (SkyStatus.Undetermined, "The echoes are too few or too noisy to show a disturbance, or to rule one out.");
    }

    private void Warn(DisturbanceEstimate[] disturbances, Estimate? foF2)
    {
        void Add(bool applies, string warning) => warnings.AddRange(applies ? [warning] : []);

        Add(inversion.LabelsSwapped, "The o and x labels are swapped in the input: the trace labelled x has the lower critical frequency. They were exchanged.");
        Add(!IsAdequate, $"The model does not fit ({fault}), so no size is given and the background's values are only a guide.");
        Add(IsAdequate && adequacy.HasOtherEchoes, "There are further traces, probably oblique echoes. They were left out of the fit.");
        Add(foF2 is { Value: null }, "The trace ends too far below the critical frequency to give foF2 or hmF2.");
        Add(!inversion.Hop.IsLabelled && WaveModes.Both.Min(mode => fit.Data.Modes.Count(own => own == mode)) < fit.Data.Count / 10,
            "Only one trace is seen and the input has no polarization flag, so its mode is a guess; foF2 may be off by half the gyrofrequency.");
        Add(IsAdequate && HeldBackground.GivesWay(inversion), "The given background is slightly off. The intervals also cover a fit in which it was allowed to adjust.");
        Add(disturbances.Any(one => one.HorizontalHalfWidthKm is not null),
            "The horizontal size, or the bound on it, assumes that the disturbance is centred overhead. One that is off to a side is denser at its centre than reported.");
        foreach (int i in IsAdequate ? standings[Standing.Background].Concat(standings[Standing.Unresolved]) : [])
        {
            Add(true, standings[Standing.Background].Contains(i)
                ? $"The fit also has {Describe(Sizing.Estimate(finding, i))}, which cannot be told from the structure of a quiet sky."
                : Invariant($"The fit needs a feature near {fit.Sky.Disturbances[i].HeightKm:F0} km that the echoes do not resolve."));
        }
    }
}
