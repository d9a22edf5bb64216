using IonoHil.Core;

namespace IonoHil.Compare;

/// <summary>Whether a fit describes the sounding, and what it leaves unexplained.</summary>
internal sealed class Adequacy
{
    private const double LeastExplainedShare = 0.8;
    private const double WorstScatterKm = 12;
    private const double WorstMisfitKm = 4;
    private const double ShortestExtraMhz = 0.25;
    private const double WorstRipple = 0.045;
    private const double WorstAmplitudeMisfitDb = 10;

    /// <summary>An echo this near to a curve, in height or in frequency, belongs to it.</summary>
    private const double NearKm = 15, NearMhz = 0.04;

    public Adequacy(Fit fit, FirstHop hop)
    {
        bool hasHeights = fit.Data.Measured[Observable.Height] > 0;
        Misfit misfit = fit.Misfits[hasHeights ? Observable.Height : Observable.Amplitude];
        Noise noise = fit.Assumptions.Noise[hasHeights ? Observable.Height : Observable.Amplitude];
        int[] rows = [.. Enumerable.Range(0, fit.Data.Count).Where(i => !(fit.Data.Values[Observable.Height][i] < FirstHop.FRegionKm))];
        rows = rows.Length > 0 ? rows : [.. Enumerable.Range(0, fit.Data.Count)];
        double medianMisfit = Robust.Median(rows.Select(i => Math.Abs(misfit.Residuals[i])));
        Echo[] missed = [.. rows.Where(i => misfit.IsOutlier(i) && !(hasHeights && Math.Abs(misfit.Residuals[i]) < NearKm)).Select(i => fit.Data.Echoes[i])];
        double missedShare = (double)missed.Length / rows.Length;
        (Unexplained, ExplainedShare) = hop.IsTrace ? (missed, 1 - missedShare) : OffTheCurves(fit, hop);
        HasOtherEchoes = !hop.IsTrace && Unexplained.DistinctBy(echo => echo.FrequencyMhz).Count() * Tracking.StepMhz(hop.Candidates) >= ShortestExtraMhz;
        bool isDisplaced = hasHeights && HasDisplacedRun(fit);
        HasExtraTraces = isDisplaced && !hop.IsTrace;
        double worstMisfitKm = fit.Sky.Disturbances.Any(found => Sizing.Stands(found, fit)) ? WorstMisfitKm / 2 : WorstMisfitKm;
        IsLumpy = Ripple(fit) > WorstRipple;
        Fault = HasExtraTraces || 1 - missedShare < LeastExplainedShare ? FormattableString.Invariant($"{1 - ExplainedShare:0%} of the first-hop echoes lie on neither fitted curve")
            : isDisplaced ? "a stretch of the upper trace lies on neither fitted curve"
            : IsLumpy ? "the F region has more structure than a few Gaussians describe"
            : !hasHeights ? medianMisfit < WorstAmplitudeMisfitDb ? null : FormattableString.Invariant($"the amplitudes miss the model by a median of {medianMisfit:F0} dB")
            : noise.White > WorstScatterKm ? FormattableString.Invariant($"the heights scatter by {noise.White:F0} km")
            : !(medianMisfit < Math.Max(worstMisfitKm, 1.5 * noise.White)) ? FormattableString.Invariant($"the heights miss the model by a median of {medianMisfit:F1} km")
            : null;
    }

    /// <summary>Why the model does not fit; null if it does.</summary>
    public string? Fault { get; }

    /// <summary>Further traces stand beside the two that a layered sky can give.</summary>
    public bool HasOtherEchoes { get; }

    /// <summary>One of them stands where the model has a main trace, so it is not just an oblique echo beside a layered sky.</summary>
    public bool HasExtraTraces { get; }

    /// <summary>The background follows the echoes only by bending, on the scale of a disturbance, far more than a quiet sky does.</summary>
    public bool IsLumpy { get; }

    public double ExplainedShare { get; }

    public IReadOnlyList<Echo> Unexplained { get; }

    /// <summary>Whether one mode's echoes, high on the trace, stay far from its curve over many frequencies, and are no second hop.</summary>
    private static bool HasDisplacedRun(Fit fit)
    {
        Observations data = fit.Data;
        Misfit misfit = fit.Misfits[Observable.Height];
        double upperMhz = 0.7 * data.FrequenciesMhz.Max();
        for (int i = 0, first = 0; i < data.Count; i++)
        {
            double residualKm = misfit.Residuals[i], hops = data.Values[Observable.Height][i] / fit.Prediction.Values[Observable.Height][i];
            bool isFar = data.FrequenciesMhz[i] > upperMhz && data.Values[Observable.Height][i] > FirstHop.FRegionKm
                && !(Math.Abs(residualKm) < Math.Max(NearKm, 4 * misfit.Whitener.Sigma(i))) && !(Math.Abs(hops - 2) < 0.1);
            first = !isFar ? i + 1 : data.Modes[first] != data.Modes[i] ? i : first;
            if (i - first >= 7 && data.FrequenciesMhz[i] - data.FrequenciesMhz[first] > 0.17)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The largest of the fine corrections to the logarithm of the density.</summary>
    private static double Ripple(Fit fit) => fit.Sky.Corrections
        .Select((term, k) => term.Family == Family.Fine ? Math.Abs(fit.Sky.Values[fit.Sky.CorrectionIndex + k]) : 0).DefaultIfEmpty().Max();

    private static (IReadOnlyList<Echo> Unexplained, double ExplainedShare) OffTheCurves(Fit fit, FirstHop hop)
    {
        Echo[] tracked = [.. hop.Tracks.SelectMany(track => track).Where(echo => echo.VirtualHeightKm > FirstHop.FRegionKm)];
        Echo[] probes = [.. tracked.SelectMany(echo => new[] { -NearMhz, 0, NearMhz }.Select(shift => echo with { FrequencyMhz = echo.FrequencyMhz + shift }))];
        var curves = Labelling.Curves(probes, fit.Sky, fit.Data.Field);
        bool IsNear(Echo echo, WaveMode mode)
        {
            double[] heightsKm = [.. new[] { -NearMhz, 0, NearMhz }.Select(shift => curves[(echo.FrequencyMhz + shift, mode)])];
            double highestKm = double.IsNaN(heightsKm[2]) ? double.PositiveInfinity : Robust.Quantile(heightsKm, 1);
            return echo.VirtualHeightKm > Robust.Quantile(heightsKm, 0) - NearKm && echo.VirtualHeightKm < highestKm + NearKm;
        }

        // From about twice the F trace's height on, and at twice sporadic E's, further hops cannot be told from extra traces.
        double[] fittedKm = [.. fit.Prediction.Values[Observable.Height].Where(heightKm => heightKm > FirstHop.FRegionKm)];
        double floorKm = Robust.Quantile(fittedKm, 0.02), ceilingKm = 1.9 * Robust.Median(fittedKm);
        int explained = 0;
        List<Echo> unexplained = [];
        foreach (Echo[] track in hop.Tracks.Select(track => track.Where(echo => echo.VirtualHeightKm > FirstHop.FRegionKm).ToArray()))
        {
            ILookup<bool, Echo> near = track.ToLookup(echo => WaveModes.Both.Any(mode => IsNear(echo, mode)));
            explained += near[true].DistinctBy(echo => (echo.FrequencyMhz, echo.Mode)).Count();
            if (near[false].Count() >= 8 && !(near[false].Min(echo => echo.VirtualHeightKm) > ceilingKm) && !(near[false].Max(echo => echo.VirtualHeightKm) < floorKm))
            {
                unexplained.AddRange(near[false].DistinctBy(echo => (echo.FrequencyMhz, echo.Mode)));
            }
        }

        return (unexplained, explained + unexplained.Count == 0 ? 1 : (double)explained / (explained + unexplained.Count));
    }
}
