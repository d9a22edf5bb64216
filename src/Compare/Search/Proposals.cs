using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>Starts for one more disturbance. A cusp makes the cost rugged, so they come from several kinds of clue.</summary>
internal static class Proposals
{
    public static double[] ScanWidthsKm { get; } = [4, 7, 12, 20];

    /// <summary>The fits that the starts lead to from a rough fit, best first.</summary>
    public static Fit[] Ranked(Fit rough, double lowestKm, IReadOnlyList<Disturbance> hints, Func<Sky, Sky> release)
    {
        List<Bump> bumps = BumpScan.Distinct(BumpScan.Run(rough, lowestKm, ScanWidthsKm), 3);
        List<Fit> starts = [.. bumps.Where(bump => bump.Gain > 4).Select(bump => Placed(rough, bump))];
        starts.AddRange(hints.Select(hint => With(rough, rough.Sky, hint)));
        if (DelayPeakMhz(rough) is { } peakMhz)
        {
            IEnumerable<Disturbance> ledges = Ledges.At(rough.Prediction.Profile.Grid, Plasma.DensityCm3(peakMhz));
            Fit[] trials = Concurrent.Each(
                ledges.Where(ledge => ledge.HeightKm > lowestKm), ledge => With(rough, rough.Sky, ledge));
            var bySign = trials.GroupBy(trial => trial.Sky.Disturbances[^1].DensityCm3 > 0);
            starts.AddRange(bySign.Select(sameSign => sameSign.MinBy(trial => Promise(rough, trial))!));
        }

        Fit[] leaders = [.. Concurrent.Each(starts, start => start.Descend(4, 1)).OrderBy(trial => trial.Cost)];
        bool IsNew(Fit trial, int place) => !leaders[..place].Any(better => IsSame(trial, better));
        Fit[] released = Concurrent.Each(leaders.Where(IsNew).Take(3), trial => trial.With(release(trial.Sky)).Descend(8, 1));
        return [.. released.Where(trial => trial.Cost < rough.Cost - 5).OrderBy(trial => trial.Cost)];
    }

    /// <summary>The bump with the other unknowns moved to suit, or left alone where that move was not linear.</summary>
    public static Fit Placed(Fit fit, Bump bump) =>
        new[] { fit.Sky.Moved(bump.Step()), fit.Sky }.Select(sky => With(fit, sky, bump.Disturbance)).MinBy(trial => trial.Cost)!;

    /// <summary>Whether two fits added much the same disturbance.</summary>
    public static bool IsSame(Fit a, Fit b) =>
        a.Sky.Disturbances[^1] is var first && b.Sky.Disturbances[^1] is var second
        && first.DensityCm3 * second.DensityCm3 > 0 && Math.Abs(first.HeightKm - second.HeightKm) < first.HalfWidthKm / 2;

    private static Fit With(Fit fit, Sky sky, Disturbance added) =>
        fit.With(sky.WithDisturbance(added, fit.Prediction.Profile.BackgroundCm3(added.HeightKm)));

    /// <summary>The plasma frequency at which the measured delay stands highest above the fit, if it clearly does.</summary>
    private static double? DelayPeakMhz(Fit fit)
    {
        double[] residualsKm = fit.Misfits[Observable.Height].Residuals;
        double topMhz = fit.Data.Rows.Max(fit.Data.PlasmaFrequencyMhz);
        var (index, excessKm) = Enumerable.Range(1, Math.Max(fit.Data.Count - 2, 0))
            .Where(i => fit.Prediction.ReflectionKm(i) > 140 && fit.Data.PlasmaFrequencyMhz(i) < 0.992 * topMhz)
            .Select(i => (Index: i, ExcessKm: Math.Min(residualsKm[i], Math.Max(residualsKm[i - 1], residualsKm[i + 1]))))
            .Where(point => point.ExcessKm > 0).DefaultIfEmpty().MaxBy(point => point.ExcessKm);
        return excessKm > 5 * fit.Assumptions.Noise[Observable.Height].White ? fit.Data.PlasmaFrequencyMhz(index) : null;
    }

    /// <summary>A trial's cost once the unknowns of <paramref name="basis"/> have moved, to first order, to suit it.</summary>
    private static double Promise(Fit basis, Fit trial)
    {
        static double[] Weighted(Misfit misfit) =>
            [.. misfit.Residuals.Select((residual, i) => residual * Math.Sqrt(misfit.Weights[i]))];
        return trial.Cost - basis.Posterior.Precision.Variance(basis.Project([.. trial.Misfits.Select(Weighted)]));
    }
}
