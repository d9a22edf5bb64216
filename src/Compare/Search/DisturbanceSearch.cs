using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>Adds disturbances to a fit, one at a time, for as long as the evidence rises by a clear margin.</summary>
internal sealed class DisturbanceSearch(double lowestKm, CancellationToken cancellation)
{
    /// <summary>Set by the study of quiet skies, in which noise alone seldom gains more than 2.</summary>
    public const double LeastSignificance = 10;

    /// <summary>A known background has no shape to be wrong about, so less evidence will do.</summary>
    public const double LeastSignificanceIfKnown = 7;

    private const int ThinnedEchoes = 180;

    /// <summary>A matched-filter gain under this is not worth a fit, unless there are outliers that it could not see.</summary>
    private const double LeastGain = 11;

    /// <summary>A fit that is this much less likely than another after its first round does not catch up.</summary>
    private const double Hopeless = 25;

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
            Fit? grown = Grown(current, round == 0 ? hints : []);
            if (grown is null || !(grown.Deviance < current.Deviance - HintSignificance))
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
            current = Pruned(grown, significances);
        }

        bool hasRival = significances.Count == 1 && rivalDeviance < current.Deviance + RivalMargin;
        return new(current, significances) { Hint = hint, HasRival = hasRival };
    }

    /// <summary>
    /// A gain may only mean that the simpler fit was stuck, so each disturbance must also survive being taken out again.
    /// Those that do not are dropped from the fit and from <paramref name="significances"/>.
    /// </summary>
    private Fit Pruned(Fit fit, List<double> significances)
    {
        for (int i = significances.Count - 1; i >= 0; i--)
        {
            if (significances.Count > 1 || fit.Sky.Given is null)
            {
                Fit without = Without(fit, i);
                double significance = without.Deviance - fit.Deviance;
                significances[i] = i == significances.Count - 1 ? Math.Min(significances[i], significance) : significance;
                if (significance < Threshold)
                {
                    significances.RemoveAt(i);
                    fit = without;
                }
            }
        }

        return fit;
    }

    /// <summary>
    /// A background that is still bent hard may hold part of the newest disturbance. Starting it afresh, under a stronger and
    /// wider one, finds the plainer explanation if there is one.
    /// </summary>
    private Fit Straightened(Fit fit)
    {
        if (fit.Sky.Given is not null || !Sizing.Stands(fit.Sky.Disturbances[^1], fit) || !IsContorted(fit))
        {
            return fit;
        }

        cancellation.ThrowIfCancellationRequested();
        Observations thinned = fit.Data.Sketch(ThinnedEchoes);
        Disturbance newest = fit.Sky.Disturbances[^1];
        Sky rest = fit.Sky.WithoutDisturbance(fit.Sky.DisturbanceCount - 1), loose = fit.Sky.KeepingCorrections(Family.Valley);
        Fit[] restarts = Concurrent.Each((double[])[1, 1.4], widening =>
        {
            Disturbance wider = newest with
            {
                DensityCm3 = newest.DensityCm3 * widening * widening,
                HalfWidthKm = newest.HalfWidthKm * widening,
            };
            Fit start = fit.With(rest.WithDisturbance(wider, fit.Prediction.Profile.BackgroundCm3(newest.HeightKm)));
            Fit stiff = BackgroundSearch.Stiff(start, thinned, Tolerance.Of(fit)).Descend(8, 1);
            return stiff.With(stiff.Sky.WithPriorsOf(loose)).Descend(6, 1);
        });
        Fit best = restarts.MinBy(trial => trial.Cost)!;
        Sky flexible = best.Sky.WithCorrections(fit.Sky.Corrections).WithLevelsOf(fit.Sky);
        best = new Fit(flexible, fit.Data, best.Assumptions).Settle(5);
        return best.Deviance < fit.Deviance && IsAllowed(best) ? best : fit;
    }

    private static bool IsContorted(Fit fit) =>
        Sizing.IsBent(fit) || fit.Sky.Layers[1] is { HeightKm: > 218 } or { ScaleHeightKm: < 19 };

    private Fit Without(Fit fit, int index)
    {
        cancellation.ThrowIfCancellationRequested();
        Sky rest = fit.Sky.WithoutDisturbance(index);
        List<Sky> starts = [rest];
        if (fit.Sky.Given is null && fit.Sky.Disturbances[index] is { DensityCm3: > 0, HalfWidthKm: > 12 } broad)
        {
            // A broad enhancement may be no more than the F1 layer.
            double densityCm3 = broad.DensityCm3 + rest.Layers[1].At(broad.HeightKm).Value;
            starts.Add(rest.WithF1(new(densityCm3, broad.HeightKm, 0.8 * broad.HalfWidthKm)));
        }

        Fit[] trials = Concurrent.Each(starts, sky => new Fit(sky, fit.Data, Tolerance.Of(fit)).Settle(5));
        return trials.MinBy(trial => trial.Deviance)!;
    }

    /// <summary>The best fit with one more disturbance; null if nothing suggests one.</summary>
    private Fit? Grown(Fit fit, IReadOnlyList<Disturbance> hints)
    {
        cancellation.ThrowIfCancellationRequested();
        List<Bump> bumps = BumpScan.Distinct(BumpScan.Run(fit, lowestKm, Proposals.ScanWidthsKm), 2);
        Bump? strongest = bumps.Find(bump => bump.Gain > LeastGain);
        bool isUneasy = IsUneasy(fit);
        if (!isUneasy && hints.Count == 0 && strongest is null)
        {
            return null;
        }

        List<Fit> finalists = Finalists(fit, hints, isUneasy);
        if (strongest is not null)
        {
            finalists.Add(Proposals.Placed(fit, strongest));
        }

        Fit[] started = SettledBestFirst(finalists, 1);
        bool IsHopeful(Fit trial, int place) => trial.Deviance < fit.Deviance + Hopeless
            && (place == 0 || (trial.Deviance < started[0].Deviance + Hopeless && !Proposals.IsSame(trial, started[0])));
        Fit[] settled = SettledBestFirst(started.Where(IsHopeful).Take(2), 4);
        if (fit.Sky.DisturbanceCount == 0)
        {
            bool hasOther = settled.Length == 2 && !Proposals.IsSame(settled[0], settled[1]);
            rivalDeviance = hasOther ? settled[1].Deviance : double.PositiveInfinity;
        }

        return settled.FirstOrDefault();
    }

    /// <summary>Whether a fit gets by only with unusual corrections, correlated noise, outliers or loose steep echoes.</summary>
    private static bool IsUneasy(Fit fit) =>
        fit.Assumptions.Deviance() > 3
        || fit.Assumptions.Noise[fit.Data.MainObservable].Ratio > 0.3
        || fit.Data.Rows.Count(fit.Misfits[Observable.Height].IsOutlier) > 2
        || fit.Assumptions.Noise[Observable.Height].SteepKmPerMhz < 300;

    /// <summary>The proposals that do best on a sketch of the data, set against all of it.</summary>
    private List<Fit> Finalists(Fit fit, IReadOnlyList<Disturbance> hints, bool isUneasy)
    {
        Observations thinned = fit.Data.Sketch(ThinnedEchoes);
        Assumptions tolerant = Tolerance.Of(fit);
        Fit[] ranked = Proposals.Ranked(new Fit(fit.Sky, thinned, tolerant).Descend(6, 1), lowestKm, hints, sky => sky);
        bool IsContender(Fit trial, int place) =>
            place == 0 || (trial.Cost < ranked[0].Cost + 10 && !Proposals.IsSame(trial, ranked[0]));
        List<Sky> skies = [.. ranked.Where(IsContender).Take(2).Select(trial => trial.Sky)];
        if (fit.Sky.Given is null && isUneasy && !Sizing.AnyStands(fit))
        {
            // Left free, the F1 layer or the corrections may have taken the disturbance's place and bent the rest to suit.
            cancellation.ThrowIfCancellationRequested();
            Sky loose = fit.Sky.KeepingCorrections(Family.Valley);
            Fit stiff = BackgroundSearch.Stiff(fit, thinned, tolerant);
            if (Proposals.Ranked(stiff, lowestKm, [], sky => sky.WithPriorsOf(loose)) is [var best, ..])
            {
                skies.Add(best.Sky.WithCorrections(fit.Sky.Corrections));
            }
        }

        cancellation.ThrowIfCancellationRequested();
        return [.. skies.Select(sky => new Fit(sky.WithLevelsOf(fit.Sky), fit.Data, tolerant))];
    }

    private Fit[] SettledBestFirst(IEnumerable<Fit> trials, int rounds) =>
        [.. Concurrent.Each(trials, trial => trial.Settle(rounds)).Where(IsAllowed).OrderBy(trial => trial.Deviance)];

    private bool IsAllowed(Fit fit) => double.IsFinite(fit.Cost) && fit.Sky.Disturbances[^1].HeightKm > lowestKm - 10;
}
