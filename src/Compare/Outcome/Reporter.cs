using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Compare.Search;
using IonoHil.Compare.Verdict;
using IonoHil.Core;
using IonoHil.Scaling;
using IonoHil.Scaling.Values;
using IonoHil.Sim;

namespace IonoHil.Compare.Outcome;

/// <summary>Gathers an inversion, its verdict and its estimates into a result.</summary>
internal sealed class Reporter(Inversion inversion, ScaledSounding scaled, SoundingDoubts doubts, AntennaPattern pattern)
{
    private Observations Data => inversion.Data;

    /// <param name="inverter">Is asked what amplitudes alone find, which the verdict does not depend on.</param>
    /// <param name="hadEarlier">Whether an earlier background took part.</param>
    public Comparison Report(Inverter inverter, bool hadEarlier)
    {
        Evidence evidence = Gather();
        Ruling ruling = Judge.Decide(evidence);
        Fit best = inversion.Rivals[0].Fit;
        Fit fit = Data.HasAmplitudes && best.Samples.Measured[Observable.Amplitude] == 0 ? AmplitudeStage.Levelled(best, Data)
            : best;
        Gaussian[] sized = [.. ruling.Sizes.Select(one => fit.Sky.Gaussians[one.Index])];
        bool isHeld = fit.Sky.Origin.IsGiven();
        Fit plain = fit.Of(fit.Sky.Without(isHeld ? fit.Sky.Disturbing : sized));
        Disturbance[] found =
            [.. ruling.Sizes.Select(one =>
                fit.Sky.Disturbances[one.Index] with { HorizontalHalfWidthKm = one.Size.HorizontalHalfWidthKm?.Value })];

        FitPoint[] points = FitSummary.Points(Data, fit, plain, pattern);
        var (minima, rejected) =
            MinimumFinder.Find(Data, [.. points.Select(point => point.AmplitudeDb - point.BackgroundAmplitudeDb ?? double.NaN)]);
        Profiles profiles = new(inversion, doubts);
        var (foE, foF2, hmF2) = Peaks(profiles, ruling, isHeld);
        Reason[] further =
        [
            .. foF2 is { Value: null } ? [Reason.PeakNotReached] : (Reason[])[],
            .. fit.Sky.HasOtherFall ? [Reason.FieldFallDiffers] : (Reason[])[],
            .. hadEarlier && fit.Sky.Origin == Origin.Fitted && ruling.Status != SkyStatus.Quiet ? [Reason.BackgroundRefitted]
                : (Reason[])[],
        ];
        ruling = ruling with { Reasons = [.. ruling.Reasons, .. further] };
        bool hasProfile = ruling.Reasons[0] != Reason.AmplitudeAlone;
        Wording words = new(ruling, evidence, scaled, inversion.Extra.Echoes, profiles.SeenKm);
        IonosphereModel background = isHeld ? fit.Sky.Given! with { Field = fit.Sky.Field } : plain.Profile.AsBackground();
        return new(ruling.Status, words.Statement())
        {
            Reasons = ruling.Reasons,
            DisturbedChance = ruling.DisturbedChance,
            Detectable = hasProfile ? words.Detectable : null,
            SeenKm = hasProfile ? profiles.SeenKm : [],
            Profile = hasProfile ? profiles.Rows() : [],
            FoEMhz = foE,
            FoF2Mhz = foF2,
            HmF2Km = hmF2,
            Disturbances = [.. ruling.Sizes.Select(one => one.Size)],
            Minima = minima,
            RejectedMinima = rejected,
            FirstEstimates = FirstEstimates(minima, plain, found.Length),
            AmplitudeOnly = hasProfile && ruling.IsAdequate ? AmplitudeOnly(inverter, plain.Sky, found, ruling) : null,
            Model = background with { Disturbances = found },
            BackgroundWasFitted = !isHeld,
            Fit = FitSummary.Quality(fit, points) with
            {
                IsAdequate = ruling.IsAdequate,
                ExplainedShare = words.ExplainedShare,
                LabelsSwapped = scaled.LabelsSwapped,
                AmplitudeNarrowing = found.Length > 0 ? inversion.AmplitudeNarrowing : null,
            },
            Points = points,
            Warnings = [.. words.Warnings()],
        };
    }

    private Evidence Gather() => new([.. inversion.Rivals.Select(one => one.Rival)])
    {
        Surveys = inversion.Surveys,
        Check = FitCheck.Of(inversion),
        HasHeights = Data.HasHeights,
        HasExtraTrace = inversion.Extra.Echoes.Length > 0,
        HasUpperExtraTrace = inversion.Extra.AreUpper,
        ModeIsGuess = scaled.ModeIsGuess,
        Doubts = doubts,
    };

    /// <summary>A held background's peaks stand as given. A fitted one's are checked against the traces.</summary>
    private (Estimate? FoE, Estimate? FoF2, Estimate? HmF2) Peaks(Profiles profiles, Ruling ruling, bool isHeld)
    {
        if (isHeld)
        {
            Fit best = inversion.Rivals[0].Fit;
            Weighed held = new(new(1, Origin.Held), best.Of(Backgrounds.Held(best.Sky.Given!, best.Sky.Field)));
            Profiles given = new(inversion with { Rivals = [held] }, new());
            return (given.FoEMhz, given.FoF2Mhz, given.HmF2Km);
        }

        Misfit misfit = inversion.Rivals[0].Fit.Misfits[Data.MainObservable];
        double lastMhz = Data.Rows.Where(i => !misfit.IsOutlier(i)).Select(Data.PlasmaFrequencyMhz).DefaultIfEmpty().Max()
            - doubts.FrequencyMhz;
        if (ruling.Reasons[0] == Reason.AmplitudeAlone || profiles.FoF2Mhz is not { } fitted)
        {
            return (null, new(null, lastMhz, null), null);
        }

        // The scaler's interval allows for what one fit cannot: that the trace is another mode's or another layer's.
        Characteristic read = scaled.Values.FoF2Mhz;
        bool isDoubtful = !ruling.IsAdequate || scaled.ModeIsGuess || scaled.Values.IsCutOff
            || read.Descriptor is Letter.TooThin or Letter.Ambiguous;
        Estimate? foF2 = Data.HasHeights && (isDoubtful || (read.Value is null && ruling.Sizes.Count == 0))
            ? PeakRules.AsScaled(read)
            : PeakRules.Reached(fitted, lastMhz);
        foF2 = PeakRules.Overhead(foF2, ruling.Reasons[0]);
        if (scaled.Values.Edited?.Contains(CharacteristicField.FoF2.Name) == true && PeakRules.Checked(foF2, read) is var set
            && set != foF2)
        {
            // The person's value stands, and the height of another peak has no place beside it.
            return (PeakRules.Checked(profiles.FoEMhz, scaled.Values.FoEMhz), set, null);
        }

        return (PeakRules.Checked(profiles.FoEMhz, scaled.Values.FoEMhz), foF2,
            foF2?.Value is null || scaled.Values.IsCutOff ? null : profiles.HmF2Km);
    }

    /// <summary>What each of the deepest pairs of minima says by itself.</summary>
    private Disturbance[] FirstEstimates(List<ResidualMinimum> minima, Fit plain, int count)
    {
        var paired = minima.Where(minimum => minimum is { Mode: WaveMode.Ordinary, PartnerFrequencyMhz: not null });
        return [.. paired.Take(count).SelectMany(minimum => FirstEstimate.Of(minimum, plain, Data).Take(1))];
    }

    /// <summary>What amplitudes alone give; null where they cannot be asked.</summary>
    private DisturbanceEstimate[]? AmplitudeOnly(Inverter inverter, Sky background, Disturbance[] found, Ruling joint)
    {
        if (Data.Measured[Observable.Amplitude] < AmplitudeStage.FewestAmplitudes)
        {
            return null;
        }

        IEnumerable<Disturbance> hints = found.Select(one => one with { HorizontalHalfWidthKm = null });
        Ruling alone = !Data.HasHeights ? joint
            : Judge.Decide(new([.. inverter.AmplitudeOnly(inversion, background, hints).Select(one => one.Rival)])
            {
                HasHeights = false,
                Doubts = doubts,
            });
        return [.. alone.Sizes.Select(one => one.Size)];
    }
}
