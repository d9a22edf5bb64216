using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>A fit, with the evidence for each of its disturbances: −2 ln of the Bayes factor against it.</summary>
internal sealed record Finding(Fit Fit, IReadOnlyList<double> Significances);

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
            300)
        { LowFactor = Math.Min(fit.Assumptions.Noise[k].LowFactor, 3.5) };
        return fit.Assumptions with { Noise = [Widened(Observable.Height, 2), Widened(Observable.Amplitude, 0.4)], Sizes = fit.Assumptions.TypicalSizes };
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

        Observations thinned = fit.Data.Thinned(ThinnedEchoes);
        Assumptions tolerant = Tolerant(fit);
        Fit[] ranked = Proposals.Ranked(new Fit(fit.Sky, thinned, tolerant).Descend(6, 1), lowestKm, hints, sky => sky);
        List<Fit> finalists = [.. ranked.Where((trial, place) => place == 0 || (trial.Cost < ranked[0].Cost + 10 && !Proposals.IsSame(trial, ranked[0]))).Take(2)];
        if (fit.Sky is { Given: null, DisturbanceCount: 0 } && isUneasy)
        {
            // Left free, the F1 layer or the corrections may have taken the disturbance's place and bent the rest to suit.
            cancellation.ThrowIfCancellationRequested();
            Sky loose = fit.Sky.WithCorrections([]);
            Fit stiff = BackgroundSearch.Stiff(fit, thinned, tolerant);
            finalists.AddRange(Proposals.Ranked(stiff, lowestKm, [], sky => sky.WithPriorsOf(loose)).Take(1)
                .Select(trial => trial.With(trial.Sky.WithCorrections(fit.Sky.Corrections))));
        }

        cancellation.ThrowIfCancellationRequested();
        finalists = [.. finalists.Select(trial => trial.With(fit.Data))];
        finalists.AddRange(fine.Where(bump => bump.Gain > LeastGain).Take(1).Select(bump => Proposals.Placed(fit, bump)));
        Fit[] started = [.. Concurrent.Each(finalists, trial => trial.Settle(1)).Where(IsAllowed).OrderBy(trial => trial.Deviance)];
        IEnumerable<Fit> hopeful = started.Where((trial, place) => trial.Deviance < fit.Deviance + Hopeless
            && (place == 0 || (trial.Deviance < started[0].Deviance + Hopeless && !Proposals.IsSame(trial, started[0]))));
        return Concurrent.Each(hopeful.Take(2), trial => trial.Settle(4)).Where(IsAllowed).MinBy(trial => trial.Deviance);
    }

    private bool IsAllowed(Fit fit) => double.IsFinite(fit.Cost) && fit.Sky.Disturbances[^1].HeightKm > lowestKm - 10;
}
