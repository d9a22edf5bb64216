using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>A fit, with the evidence for each of its disturbances: −2 ln of the Bayes factor against it.</summary>
internal sealed record Finding(Fit Fit, IReadOnlyList<double> Significances);

/// <summary>Adds disturbances to a fit, one at a time, for as long as the evidence rises by a clear margin.</summary>
internal sealed class DisturbanceSearch(double lowestKm, CancellationToken cancellation)
{
    /// <summary>Set by the study of quiet skies, whose false alarms it holds under one in a hundred.</summary>
    public const double LeastSignificance = 18;

    private const int ThinnedEchoes = 220;

    /// <summary>A matched-filter gain under this is not worth a fit, unless there are outliers that it could not see.</summary>
    private const double LeastGain = 11;

    private static readonly double[] ScanWidthsKm = [4, 7, 12, 20];

    public int MostDisturbances { get; init; } = 4;

    public Finding Run(Fit quiet, IReadOnlyList<Disturbance> hints)
    {
        Fit current = quiet;
        List<double> significances = [];
        for (int round = 0; round <= MostDisturbances && significances.Count < MostDisturbances; round++)
        {
            if (Grown(current, round == 0 ? hints : []) is not { } grown || !(grown.Deviance < current.Deviance - LeastSignificance))
            {
                break;
            }

            significances.Add(current.Deviance - grown.Deviance);
            current = grown;

            // A gain may only mean that the simpler fit was stuck. Each disturbance must also survive being taken out again.
            for (int i = significances.Count - 1; i >= 0; i--)
            {
                if (significances.Count > 1 || current.Sky.Given is null)
                {
                    Fit without = Without(current, i);
                    double significance = without.Deviance - current.Deviance;
                    significances[i] = i == significances.Count - 1 ? Math.Min(significances[i], significance) : significance;
                    if (significance < LeastSignificance)
                    {
                        significances.RemoveAt(i);
                        current = without;
                    }
                }
            }
        }

        return new(current, significances);
    }

    /// <summary>Noise wide enough that a disturbance's own mark is not written off as outliers, on a stiff background.</summary>
    private static Assumptions Tolerant(Fit fit)
    {
        Noise Widened(int k, double least) => new(
            double.MaxNumber(Math.Max(least, fit.Assumptions.Noise[k].White), Robust.Quantile(fit.Misfits[k].Residuals.Select(Math.Abs), 0.8) / 2),
            k == Observable.Amplitude && fit.Data.Measured[Observable.Height] > 0 ? fit.Assumptions.Noise[k].Ratio : 0,
            fit.Assumptions.Noise[k].CorrelationMhz,
            300);
        return fit.Assumptions with { Noise = [Widened(Observable.Height, 2), Widened(Observable.Amplitude, 0.4)], Sizes = fit.Assumptions.TypicalSizes };
    }

    private static Sky Added(Fit fit, Sky sky, Disturbance disturbance) =>
        sky.WithDisturbance(disturbance, fit.Prediction.Profile.BackgroundCm3(disturbance.HeightKm));

    /// <summary>The bump with the other unknowns moved to suit, or left alone where that move was too long to be linear.</summary>
    private static Fit Placed(Fit fit, Bump bump) =>
        new[] { fit.Sky.Moved(bump.Step()), fit.Sky }.Select(sky => fit.With(Added(fit, sky, bump.Disturbance))).MinBy(trial => trial.Cost)!;

    /// <summary>The plasma frequency at which the measured delay stands highest above the fit, if it clearly does.</summary>
    private static double? DelayPeakMhz(Fit fit)
    {
        double[] residualsKm = fit.Misfits[Observable.Height].Residuals;
        double topMhz = Enumerable.Range(0, fit.Data.Count).Max(fit.Data.PlasmaFrequencyMhz);
        var (index, excessKm) = Enumerable.Range(1, Math.Max(fit.Data.Count - 2, 0))
            .Where(i => fit.Prediction.ReflectionKm(i) > 140 && fit.Data.PlasmaFrequencyMhz(i) < 0.992 * topMhz)
            .Select(i => (Index: i, ExcessKm: Math.Min(residualsKm[i], Math.Max(residualsKm[i - 1], residualsKm[i + 1]))))
            .Where(point => point.ExcessKm > 0).DefaultIfEmpty().MaxBy(point => point.ExcessKm);
        return excessKm > 3 * fit.Assumptions.Noise[Observable.Height].White ? fit.Data.PlasmaFrequencyMhz(index) : null;
    }

    /// <summary>The cost that is left once the unknowns of <paramref name="basis"/> have moved, to first order, to suit a trial.</summary>
    private static double Promise(Fit basis, Fit trial)
    {
        double[] gradient = new double[basis.Sky.Values.Length], whitened = new double[basis.Data.Count];
        for (int k = 0; k < Observable.Count; k++)
        {
            if (basis.Equations[k] is { } equations)
            {
                Misfit misfit = trial.Misfits[k];
                basis.Misfits[k].Whitener.Apply([.. misfit.Residuals.Select((residual, i) => double.IsNaN(residual) ? 0 : residual * Math.Sqrt(misfit.Weights[i]))], whitened);
                gradient = [.. gradient.Zip(equations.Project(whitened), (a, b) => a + b)];
            }
        }

        return trial.Cost - basis.Posterior.Precision.Variance(gradient);
    }

    private Fit Without(Fit fit, int index)
    {
        cancellation.ThrowIfCancellationRequested();
        Sky rest = fit.Sky.WithoutDisturbance(index);
        List<Sky> starts = [rest];
        if (fit.Sky.Given is null && fit.Sky.Disturbances[index] is { DensityCm3: > 0, HalfWidthKm: > 12 } broad)
        {
            starts.Add(rest.WithF1(new(broad.DensityCm3 + rest.Layers[1].At(broad.HeightKm).Value, broad.HeightKm, 0.8 * broad.HalfWidthKm)));
        }

        return BackgroundSearch.Each(starts, sky => new Fit(sky, fit.Data, Tolerant(fit)).Settle(5)).MinBy(trial => trial.Deviance)!;
    }

    private Fit? Grown(Fit fit, IReadOnlyList<Disturbance> hints)
    {
        cancellation.ThrowIfCancellationRequested();
        List<Bump> fine = BumpScan.Distinct(BumpScan.Run(fit, lowestKm, ScanWidthsKm), 2);
        Misfit heights = fit.Misfits[Observable.Height];
        bool isUneasy = fit.Assumptions.Deviance() > 3 || fit.Assumptions.Noise[fit.Data.Measured[Observable.Height] > 0 ? 0 : 1].Ratio > 0.3
            || Enumerable.Range(0, fit.Data.Count).Count(heights.IsOutlier) > 2 || fit.Assumptions.Noise[Observable.Height].SteepKmPerMhz < 300;
        if (!isUneasy && hints.Count == 0 && !fine.Exists(bump => bump.Gain > LeastGain))
        {
            return null;
        }

        Fit rough = new Fit(fit.Sky, fit.Data.Thinned(ThinnedEchoes), Tolerant(fit)).Descend(8, 1);
        List<Fit> starts = [.. BumpScan.Distinct(BumpScan.Run(rough, lowestKm, ScanWidthsKm), 3).Where(bump => bump.Gain > 4).Select(bump => Placed(rough, bump))];
        starts.AddRange(hints.Select(hint => rough.With(Added(rough, rough.Sky, hint))));
        if (DelayPeakMhz(rough) is { } peakMhz)
        {
            Fit[] trials = BackgroundSearch.Each(
                Ledges.At(rough.Prediction.Profile.Grid, Plasma.DensityCm3(peakMhz)).Where(ledge => ledge.HeightKm > lowestKm),
                ledge => rough.With(Added(rough, rough.Sky, ledge)));
            starts.AddRange(trials.GroupBy(trial => trial.Sky.Disturbances[^1].DensityCm3 > 0).Select(sign => sign.MinBy(trial => Promise(rough, trial))!));
        }

        cancellation.ThrowIfCancellationRequested();
        Fit[] ranked = [.. BackgroundSearch.Each(starts, start => start.Descend(10, 1)).Where(IsAllowed).OrderBy(trial => trial.Cost)];
        List<Fit> finalists = [.. fine.Where(bump => bump.Gain > LeastGain).Take(1).Select(bump => Placed(fit, bump))];
        finalists.AddRange(ranked.Where(trial => trial.Cost < rough.Cost - 5)
            .Where((trial, place) => place == 0 || (trial.Cost < ranked[0].Cost + 15 && !IsSame(trial, ranked[0]))).Take(2).Select(trial => trial.With(fit.Data)));
        return BackgroundSearch.Each(finalists, trial => trial.Settle(5)).Where(IsAllowed).MinBy(trial => trial.Deviance);
    }

    private static bool IsSame(Fit a, Fit b) =>
        a.Sky.Disturbances[^1] is var first && b.Sky.Disturbances[^1] is var second
        && first.DensityCm3 * second.DensityCm3 > 0 && Math.Abs(first.HeightKm - second.HeightKm) < first.HalfWidthKm / 2;

    private bool IsAllowed(Fit fit) => double.IsFinite(fit.Cost) && fit.Sky.Disturbances[^1].HeightKm > lowestKm - 10;
}
