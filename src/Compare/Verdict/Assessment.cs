using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Sim;
using static System.FormattableString;

namespace IonoHil.Compare;

/// <summary>Decides what may be claimed from an inversion, and puts the verdict and the warnings into words.</summary>
internal sealed class Assessment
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
    private readonly string? heldFault;

    public Assessment(Inversion inversion)
    {
        (this.inversion, finding, fit) = (inversion, inversion.Finding, inversion.Finding.Fit);
        adequacy = new(fit, inversion.Hop);
        standings = Enumerable.Range(0, finding.Significances.Count).ToLookup(i => Sizing.Judge(finding, i));
        heldFault = HeldBackground.Fault(inversion);
    }

    public bool IsAdequate => Fault is null;

    public double ExplainedShare => adequacy.ExplainedShare;

    /// <summary>The indices of the disturbances whose size may be given, strongest first.</summary>
    public int[] Sized =>
        IsAdequate ? [.. standings[Standing.Sized].OrderByDescending(i => Math.Abs(fit.Sky.Disturbances[i].DensityCm3))] : [];

    private string? Fault => heldFault ?? adequacy.Fault;

    public (SkyStatus Status, string Statement) Verdict(DisturbanceEstimate[] disturbances)
    {
        if (DisturbedWithoutSize(disturbances) is { } statement)
        {
            return (SkyStatus.Disturbed, statement);
        }

        if (!IsAdequate)
        {
            return (SkyStatus.Undetermined, $"The model does not fit: {Fault}. No size is given.");
        }

        if (!inversion.CanSize)
        {
            return (SkyStatus.Undetermined,
                "Amplitudes alone cannot tell a disturbance from the background. Give a background, or virtual heights.");
        }

        if (disturbances.Length > 0)
        {
            string found = string.Join(" and ", disturbances.Select(Describe));
            return (SkyStatus.Disturbed, $"The sky is disturbed: the model explains the echoes with {found}.");
        }

        if (Doubt() is { } doubt)
        {
            return (SkyStatus.Undetermined, doubt);
        }

        double share = Sizing.DetectableShare(fit, inversion.LowestKm);
        return share < BluntestShare
            ? (SkyStatus.Quiet, "No disturbance: the background alone explains the echoes. One 10 km in half-width would have "
                + Invariant($"shown from about {share:0%} of the local density, at most of the heights that reflect")
                + (fit.Sky.IsHeld ? "." : ", though less readily near the foot of the F trace."))
            : (SkyStatus.Undetermined, "The echoes are too few or too noisy to show a disturbance, or to rule one out.");
    }

    public IEnumerable<string> Warnings(DisturbanceEstimate[] disturbances, Estimate? foF2)
    {
        if (inversion.LabelsSwapped)
        {
            yield return "The o and x labels are swapped in the input: the trace labelled x has the lower critical frequency. "
                + "They were exchanged.";
        }

        if (!IsAdequate)
        {
            yield return $"The model does not fit ({Fault}), so no size is given and the background's values are only a guide.";
        }
        else if (adequacy.HasOtherEchoes)
        {
            yield return "There are further traces, probably oblique echoes. They were left out of the fit.";
        }

        if (foF2 is { Value: null })
        {
            yield return "The trace ends too far below the critical frequency to give foF2 or hmF2.";
        }

        if (inversion.Hop.Scaled.ModeIsGuess)
        {
            yield return "Only one trace is seen and the input has no polarization flag, so its mode is a guess; "
                + "foF2 may be off by half the gyrofrequency.";
        }

        if (IsAdequate && HeldBackground.GivesWay(inversion))
        {
            yield return "The given background is slightly off. "
                + "The intervals also cover a fit in which it was allowed to adjust.";
        }

        if (disturbances.Any(one => one.HorizontalHalfWidthKm is not null))
        {
            yield return "The horizontal size, or the bound on it, assumes that the disturbance is centred overhead. "
                + "One that is off to a side is denser at its centre than reported.";
        }

        if (!IsAdequate)
        {
            yield break;
        }

        foreach (int i in standings[Standing.Background])
        {
            DisturbanceEstimate own = Sizing.Estimate(finding, i);
            string feature = Math.Abs(own.RelativeDensity) < 1 ? Describe(own) : "a broad or a low feature";
            yield return $"The fit also has {feature}, which cannot be told from the structure of a quiet sky.";
        }

        foreach (int i in standings[Standing.Unresolved])
        {
            double heightKm = fit.Sky.Disturbances[i].HeightKm;
            yield return Invariant($"The fit needs a feature near {heightKm:F0} km that the echoes do not resolve.");
        }
    }

    private static string Describe(DisturbanceEstimate one)
    {
        string kind = one.RelativeDensity > 0 ? "an enhancement" : "a depletion";
        return Invariant($"{kind} of {Math.Abs(one.RelativeDensity):0%} of the local density at {one.HeightKm.Value:F0} km");
    }

    /// <summary>The statement for a sky that is plainly disturbed in a way that has no size; otherwise null.</summary>
    private string? DisturbedWithoutSize(DisturbanceEstimate[] disturbances)
    {
        if (adequacy.HasExtraTraces)
        {
            return ExtraTraces();
        }

        if (heldFault is not null)
        {
            return null;
        }

        string follows = Invariant($"The model follows {ExplainedShare:0%} of the F-region echoes");
        IEnumerable<int> standing = standings[Standing.Sized].Concat(standings[Standing.Unresolved]);
        int[] plain = [.. standing.Where(i => finding.Significances[i] > PlainSignificance)];
        if (disturbances.Length == 0 && plain.Length > 0)
        {
            return Invariant($"The sky is disturbed near {fit.Sky.Disturbances[plain[0]].HeightKm:F0} km, but no size is given. ")
                + $"{follows}, with a feature there that no smooth background has; "
                + $"{Fault ?? "the echoes do not resolve that feature"}.";
        }

        return adequacy.IsLumpy
            ? $"The sky is disturbed, but no size is given. {follows} only "
                + "by bending the profile at several heights, by more than a quiet sky shows."
            : null;
    }

    private string ExtraTraces()
    {
        double upperMhz = Adequacy.UpperTraceMhz(fit.Data);
        Echo[] extra = [.. adequacy.Unexplained.Where(echo => echo.FrequencyMhz > upperMhz).DefaultIfEmpty(fit.Data.Echoes[^1])];
        double Mhz(double share) => Robust.Quantile(extra.Select(echo => echo.FrequencyMhz), share);
        double Km(double share) => Robust.Quantile(extra.Select(echo => echo.VirtualHeightKm ?? double.NaN), share);
        return "The sky is disturbed in a way that the model cannot size. "
            + Invariant($"A layered ionosphere explains {ExplainedShare:0%} of the F-region echoes. ")
            + Invariant($"It cannot explain the extra traces at {Mhz(0.05):F1}-{Mhz(0.95):F1} MHz and ")
            + Invariant($"{Km(0.05):F0}-{Km(0.95):F0} km. A travelling disturbance or a tilt gives such traces.");
    }

    /// <summary>What keeps a sky with no sized disturbance from being called quiet; null if nothing does.</summary>
    private string? Doubt()
    {
        if (standings[Standing.Unresolved].Select(i => fit.Sky.Disturbances[i]).FirstOrDefault() is { } unresolved)
        {
            return Invariant($"The background misses something near {unresolved.HeightKm:F0} km, ")
                + "but the echoes cannot tell what it is or how large.";
        }

        IEnumerable<Disturbance> setAside = standings[Standing.Background].Select(i => fit.Sky.Disturbances[i]);
        if (setAside.FirstOrDefault(IsCredible) is { } feature)
        {
            return Invariant($"There is a weak feature near {feature.HeightKm:F0} km. ")
                + "The echoes cannot tell whether it is a disturbance or the F1 ledge.";
        }

        if (fit.Assumptions.IsStrained)
        {
            return "The background fits only when bent as far as is allowed, so it may hide a disturbance.";
        }

        return finding.Hint is { } hint && IsCredible(hint)
            ? Invariant($"The echoes hint at a disturbance near {hint.HeightKm:F0} km, too weakly to claim or to size it.")
            : null;
    }

    private bool IsCredible(Disturbance hint) =>
        hint is { HeightKm: > Sizing.ValleyTopKm + 20, HalfWidthKm: < Sizing.BroadestKm }
        && Math.Abs(hint.DensityCm3) > 1.2 * Sizing.WeakestShare * fit.Prediction.Profile.BackgroundCm3(hint.HeightKm);
}
