using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>Gathers an inversion's estimates and its <see cref="Assessment"/> into a result.</summary>
internal sealed class Reporter(Inversion inversion)
{
    private const int FewestAmplitudesAlone = 20;

    public Comparison Report()
    {
        Assessment assessment = new(inversion);
        Fit fit = inversion.Finding.Fit;
        int[] sized = assessment.Sized;
        Sky background = fit.Sky.IsHeld ? fit.Sky.WithoutDisturbances() : fit.Sky.WithoutDisturbances(sized);
        Fit plain = fit.With(background);
        DisturbanceEstimate[] disturbances = [.. sized.Select(Estimate)];
        Disturbance[] found = [.. sized.Select(i => fit.Sky.Disturbances[i] with { HorizontalHalfWidthKm = Size(i)?.Value })];
        var (status, statement) = assessment.Verdict(disturbances);

        FitPoint[] points = FitSummary.Points(fit, plain, inversion.Pattern);
        double[] residualsDb = [.. points.Select(point => point.AmplitudeDb - point.BackgroundAmplitudeDb ?? double.NaN)];
        var (minima, rejected) = MinimumFinder.Find(fit.Data, residualsDb);
        var (foE, foF2, hmF2) = Peaks.Of(fit, background);
        if (inversion.Drifting is null && fit.Data.HasHeights
            && (foF2?.Value is null || !assessment.IsAdequate || disturbances.Length == 0))
        {
            foF2 = Peaks.Checked(foF2, inversion.Hop.Scaled.Values.FoF2Mhz);
            hmF2 = foF2?.Value is null ? null : hmF2;
        }

        return new(status, statement)
        {
            FoEMhz = FoE(foE),
            FoF2Mhz = foF2,
            HmF2Km = inversion.CanSize ? hmF2 : null,
            Disturbances = disturbances,
            Minima = minima,
            RejectedMinima = rejected,
            FirstEstimates = FirstEstimates(minima, plain, found.Length),
            AmplitudeOnly = assessment.IsAdequate ? AmplitudeOnly(background, found, disturbances) : null,
            Model = plain.Prediction.Profile.AsBackground(fit.Data.Field) with { Disturbances = found },
            BackgroundWasFitted = inversion.Drifting is null,
            Fit = FitSummary.Quality(fit, points) with
            {
                IsAdequate = assessment.IsAdequate,
                ExplainedShare = assessment.ExplainedShare,
                LabelsSwapped = inversion.LabelsSwapped,
            },
            Points = points,
            Warnings = [.. assessment.Warnings(disturbances, foF2)],
        };
    }

    /// <summary>What each of the deepest pairs of minima says by itself.</summary>
    private static Disturbance[] FirstEstimates(List<ResidualMinimum> minima, Fit plain, int count)
    {
        var paired = minima.Where(minimum => minimum is { Mode: WaveMode.Ordinary, PartnerFrequencyMhz: not null });
        return [.. paired.Take(count).SelectMany(minimum => FirstEstimate.Of(minimum, plain).Take(1))];
    }

    /// <summary>A held background's foE stands as given. A fitted one is checked against the traces.</summary>
    private Estimate? FoE(Estimate? own) => inversion switch
    {
        { Drifting: not null } => own,
        { CanSize: true } => Peaks.Checked(own, inversion.Hop.Scaled.Values.FoEMhz),
        _ => null,
    };

    /// <summary>A disturbance's horizontal size or the bound on it, if that was looked for.</summary>
    private Estimate? Size(int index) => inversion.Horizontal is { } tried && tried.Index == index ? tried.Size : null;

    private DisturbanceEstimate Estimate(int index) =>
        Sizing.WithHorizontal(HeldBackground.Widened(inversion, index, Sizing.Estimate(inversion.Finding, index)), Size(index));

    /// <summary>What amplitudes alone give; null where they cannot be asked.</summary>
    private DisturbanceEstimate[]? AmplitudeOnly(Sky background, Disturbance[] found, DisturbanceEstimate[] joint)
    {
        Observations data = inversion.Finding.Fit.Data;
        if (data.Measured[Observable.Amplitude] < FewestAmplitudesAlone || !inversion.CanSize)
        {
            return null;
        }

        if (!data.HasHeights)
        {
            return joint;
        }

        Finding alone = inversion.AmplitudeOnly(background, [.. found.Select(one => one with { HorizontalHalfWidthKm = null })]);
        var sized = Enumerable.Range(0, alone.Significances.Count).Where(i => Sizing.Judge(alone, i) == Standing.Sized);
        return [.. sized.Select(i => Sizing.Estimate(alone, i))];
    }
}
