using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>A fit, with the evidence for each of its disturbances: −2 ln of the Bayes factor against it.</summary>
internal sealed record Finding(Fit Fit, IReadOnlyList<double> Significances)
{
    /// <summary>A quite different disturbance explains the data about as well as the one found.</summary>
    public bool HasRival { get; init; }

    /// <summary>A further disturbance that the data favour, but too weakly to claim it.</summary>
    public Disturbance? Hint { get; init; }
}

/// <summary>Adds disturbances to a fit, one at a time, for as long as the evidence rises by a clear margin.</summary>
internal sealed class DisturbanceSearch(double lowestKm, CancellationToken cancellation)
{
    /// <summary>Set by the study of quiet skies, whose false alarms it holds under one in a hundred.</summary>
    public const double LeastSignificance = 10;

    private const int ThinnedEchoes = 180;

    /// <summary>A matched-filter gain under this is not worth a fit, unless there are outliers that it could not see.</summary>
    private const double LeastGain = 11;

    /// <summary>A fit that is this much less likely than another after its first round does not catch up.</summary>
    private const double Hopeless = 25;

    /// <summary>A known background has no shape to be wrong about, so less evidence will do.</summary>
    public const double LeastSignificanceIfKnown = 7;

    private const double HintSignificance = 3;

    /// <summary>Odds of ten to one.</summary>
    private const double RivalMargin = 4.6;

    private double rivalDeviance = double.PositiveInfinity;

    public int MostDisturbances { get; init; } = 4;

    public double Threshold { get; init; } = LeastSignificance;

    public Finding Run(Fit quiet, IReadOnlyList<Disturbance> hints)
    {
        Fit current = quiet;
        Disturbance? hint = null;
        List<double> significances = [];
        for (int round = 0; round <= MostDisturbances && significances.Count < MostDisturbances; round++)
        {
            if (Grown(current, round == 0 ? hints : []) is not { } grown || !(grown.Deviance < current.Deviance - HintSignificance))
            {
                break;
            }

            if (grown.Deviance > current.Deviance - Threshold)
            {
                hint = grown.Sky.Disturbances[^1];
                break;
            }

            grown = Straightened(grown);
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
                    if (significance < Threshold)
                    {
                        significances.RemoveAt(i);
                        current = without;
                    }
                }
            }
        }

        return new(current, significances) { Hint = hint, HasRival = significances.Count == 1 && rivalDeviance < current.Deviance + RivalMargin };
    }

    /// <summary>Noise wide enough that a disturbance's own mark is not written off as outliers, on a stiff background.</summary>
    public static Assumptions Tolerant(Fit fit)
    {
        Noise Widened(int k, double least) => new(
            double.MaxNumber(Math.Max(least, fit.Assumptions.Noise[k].White), Robust.Quantile(fit.Misfits[k].Residuals.Select(Math.Abs), 0.8) / 2),
            k == Observable.Amplitude && fit.Data.Measured[Observable.Height] > 0 ? fit.Assumptions.Noise[k].Ratio : 0,
            fit.Assumptions.Noise[k].CorrelationMhz,
            300)
        { LowFactor = Math.Min(fit.Assumptions.Noise[k].LowFactor, 3.5) };
        double[] sizes = [.. fit.Assumptions.TypicalSizes];
        sizes[(int)Family.Valley] = Math.Max(sizes[(int)Family.Valley], fit.Assumptions.Sizes[(int)Family.Valley] / 2);
        sizes[(int)Family.Field] = fit.Assumptions.Sizes[(int)Family.Field];
        return fit.Assumptions with { Noise = [Widened(Observable.Height, 2), Widened(Observable.Amplitude, 0.4)], Sizes = sizes };
    }

    /// <summary>
    /// A background that is still bent hard may hold part of the newest disturbance. Starting it afresh, under a stronger and
    /// wider one, finds the plainer explanation if there is one.
    /// </summary>
    private Fit Straightened(Fit fit)
    {
        if (fit.Sky.Given is not null || !Sizing.Stands(fit.Sky.Disturbances[^1], fit) || !IsBent(fit))
        {
            return fit;
        }

        cancellation.ThrowIfCancellationRequested();
        Observations thinned = fit.Data.Sketch(ThinnedEchoes);
        Disturbance newest = fit.Sky.Disturbances[^1];
        Sky rest = fit.Sky.WithoutDisturbance(fit.Sky.DisturbanceCount - 1), loose = fit.Sky.KeepingCorrections(Family.Valley);
        Fit[] restarts = Concurrent.Each((double[])[1, 1.4], widening =>
        {
            Disturbance wider = newest with { DensityCm3 = newest.DensityCm3 * widening * widening, HalfWidthKm = newest.HalfWidthKm * widening };
            Fit start = fit.With(rest.WithDisturbance(wider, fit.Prediction.Profile.BackgroundCm3(newest.HeightKm)));
            Fit stiff = BackgroundSearch.Stiff(start, thinned, Tolerant(fit)).Descend(8, 1);
            return stiff.With(stiff.Sky.WithPriorsOf(loose)).Descend(6, 1);
        });
        Fit best = restarts.MinBy(trial => trial.Cost)!;
        best = new Fit(best.Sky.WithCorrections(fit.Sky.Corrections).WithLevelsOf(fit.Sky), fit.Data, best.Assumptions).Settle(5);
        return best.Deviance < fit.Deviance && IsAllowed(best) ? best : fit;
    }

    private static bool IsBent(Fit fit) =>
        fit.Assumptions.Sizes[(int)Family.Broad] > 0.05 || fit.Assumptions.Sizes[(int)Family.Fine] > 0.005
        || fit.Sky.Layers[1] is { HeightKm: > 218 } or { ScaleHeightKm: < 19 };

    private Fit Without(Fit fit, int index)
    {
        cancellation.ThrowIfCancellationRequested();
        Sky rest = fit.Sky.WithoutDisturbance(index);
        List<Sky> starts = [rest];
        if (fit.Sky.Given is null && fit.Sky.Disturbances[index] is { DensityCm3: > 0, HalfWidthKm: > 12 } broad)
        {
            starts.Add(rest.WithF1(new(broad.DensityCm3 + rest.Layers[1].At(broad.HeightKm).Value, broad.HeightKm, 0.8 * broad.HalfWidthKm)));
        }

        return Concurrent.Each(starts, sky => new Fit(sky, fit.Data, Tolerant(fit)).Settle(5)).MinBy(trial => trial.Deviance)!;
    }

    private Fit? Grown(Fit fit, IReadOnlyList<Disturbance> hints)
    {
        cancellation.ThrowIfCancellationRequested();
        List<Bump> fine = BumpScan.Distinct(BumpScan.Run(fit, lowestKm, Proposals.ScanWidthsKm), 2);
        Misfit heights = fit.Misfits[Observable.Height];
        bool isUneasy = fit.Assumptions.Deviance() > 3 || fit.Assumptions.Noise[fit.Data.Measured[Observable.Height] > 0 ? 0 : 1].Ratio > 0.3
            || Enumerable.Range(0, fit.Data.Count).Count(heights.IsOutlier) > 2 || fit.Assumptions.Noise[Observable.Height].SteepKmPerMhz < 300;
        if (!isUneasy && hints.Count == 0 && !fine.Exists(bump => bump.Gain > LeastGain))
        {
            return null;
        }

        Observations thinned = fit.Data.Sketch(ThinnedEchoes);
        Assumptions tolerant = Tolerant(fit);
        Fit[] ranked = Proposals.Ranked(new Fit(fit.Sky, thinned, tolerant).Descend(6, 1), lowestKm, hints, sky => sky);
        List<Fit> finalists = [.. ranked.Where((trial, place) => place == 0 || (trial.Cost < ranked[0].Cost + 10 && !Proposals.IsSame(trial, ranked[0]))).Take(2)];
        if (fit.Sky.Given is null && isUneasy && !fit.Sky.Disturbances.Any(found => Sizing.Stands(found, fit)))
        {
            // Left free, the F1 layer or the corrections may have taken the disturbance's place and bent the rest to suit.
            cancellation.ThrowIfCancellationRequested();
            Sky loose = fit.Sky.KeepingCorrections(Family.Valley);
            Fit stiff = BackgroundSearch.Stiff(fit, thinned, tolerant);
            finalists.AddRange(Proposals.Ranked(stiff, lowestKm, [], sky => sky.WithPriorsOf(loose)).Take(1)
                .Select(trial => trial.With(trial.Sky.WithCorrections(fit.Sky.Corrections))));
        }

        cancellation.ThrowIfCancellationRequested();
        finalists = [.. finalists.Select(trial => new Fit(trial.Sky.WithLevelsOf(fit.Sky), fit.Data, tolerant))];
        finalists.AddRange(fine.Where(bump => bump.Gain > LeastGain).Take(1).Select(bump => Proposals.Placed(fit, bump)));
        Fit[] started = [.. Concurrent.Each(finalists, trial => trial.Settle(1)).Where(IsAllowed).OrderBy(trial => trial.Deviance)];
        IEnumerable<Fit> hopeful = started.Where((trial, place) => trial.Deviance < fit.Deviance + Hopeless
            && (place == 0 || (trial.Deviance < started[0].Deviance + Hopeless && !Proposals.IsSame(trial, started[0]))));
        Fit[] settled = [.. Concurrent.Each(hopeful.Take(2), trial => trial.Settle(4)).Where(IsAllowed).OrderBy(trial => trial.Deviance)];
        if (fit.Sky.DisturbanceCount == 0)
        {
            rivalDeviance = settled is [var best, var second] && !Proposals.IsSame(best, second) ? second.Deviance : double.PositiveInfinity;
        }

        return settled.FirstOrDefault();
    }

    private bool IsAllowed(Fit fit) => double.IsFinite(fit.Cost) && fit.Sky.Disturbances[^1].HeightKm > lowestKm - 10;
}
