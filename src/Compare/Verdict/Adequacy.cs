using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling;
using static System.FormattableString;

namespace IonoHil.Compare;

/// <summary>Whether a fit describes the sounding, and what it leaves unexplained.</summary>
internal sealed class Adequacy
{
    private const double LeastExplainedShare = 0.8;
    private const double WorstScatterKm = 12;
    private const double WorstMisfitKm = 4;
    private const double WorstRipple = 0.045;
    private const double WorstAmplitudeMisfitDb = 10;

    /// <summary>An echo this near to a curve belongs to it.</summary>
    private const double NearKm = 15;

    public Adequacy(Fit fit, FirstHop hop)
    {
        Misfit misfit = fit.Misfits[fit.Data.MainObservable];
        int[] rows = [.. fit.Data.Rows.Where(i => !(fit.Data.Values[Observable.Height][i] < FirstHop.FRegionKm))];
        rows = rows.Length > 0 ? rows : [.. fit.Data.Rows];
        bool IsMissed(int i) => misfit.IsOutlier(i) && !(fit.Data.HasHeights && Math.Abs(misfit.Residuals[i]) < NearKm);
        Echo[] missed = [.. rows.Where(IsMissed).Select(i => fit.Data.Echoes[i])];
        double hitShare = 1 - ((double)missed.Length / rows.Length);
        double upperMhz = UpperTraceMhz(fit.Data);
        Echo[] extra = [.. hop.Scaled.Echoes.Where(echo => echo.Kind == EchoKind.Extra)];
        (Unexplained, ExplainedShare) = ([.. missed, .. extra], hitShare * rows.Length / (rows.Length + extra.Length));
        HasOtherEchoes = extra.Length > 0;
        bool isDisplaced = fit.Data.HasHeights && HasDisplacedRun(fit);
        HasExtraTraces = extra.Count(echo => echo.FrequencyMhz > upperMhz) > extra.Length / 2;
        IsLumpy = Ripple(fit) > WorstRipple;
        if (HasExtraTraces || hitShare < LeastExplainedShare)
        {
            Fault = Invariant($"{1 - Math.Min(ExplainedShare, hitShare):0%} of the first-hop echoes lie on neither fitted curve");
        }
        else if (isDisplaced)
        {
            Fault = "a stretch of the upper trace lies on neither fitted curve";
        }
        else if (IsLumpy)
        {
            Fault = "the F region has more structure than a few Gaussians describe";
        }
        else
        {
            double medianMisfit = Robust.Median(rows.Select(i => Math.Abs(misfit.Residuals[i])));
            Fault = fit.Data.HasHeights ? HeightFault(fit, medianMisfit) : AmplitudeFault(medianMisfit);
        }
    }

    /// <summary>Why the model does not fit; null if it does.</summary>
    public string? Fault { get; }

    /// <summary>Further traces stand beside the two that a layered sky can give.</summary>
    public bool HasOtherEchoes { get; }

    /// <summary>One of them stands where the model has a main trace, so it is not just an oblique echo.</summary>
    public bool HasExtraTraces { get; }

    /// <summary>The background follows the echoes only by bending, on a disturbance's scale, more than a quiet sky.</summary>
    public bool IsLumpy { get; }

    public double ExplainedShare { get; }

    public IReadOnlyList<Echo> Unexplained { get; }

    /// <summary>The frequency above which echoes count as the upper trace, where extra traces are looked for.</summary>
    public static double UpperTraceMhz(Observations data) => 0.7 * data.FrequenciesMhz.Max();

    private static string? AmplitudeFault(double medianMisfitDb) => medianMisfitDb < WorstAmplitudeMisfitDb
        ? null
        : Invariant($"the amplitudes miss the model by a median of {medianMisfitDb:F0} dB");

    private static string? HeightFault(Fit fit, double medianMisfitKm)
    {
        double scatterKm = fit.Assumptions.Noise[Observable.Height].White;
        if (scatterKm > WorstScatterKm)
        {
            return Invariant($"the heights scatter by {scatterKm:F0} km");
        }

        double worstKm = Math.Max(Sizing.AnyStands(fit) ? WorstMisfitKm / 2 : WorstMisfitKm, 1.5 * scatterKm);
        return medianMisfitKm < worstKm ? null : Invariant($"the heights miss the model by a median of {medianMisfitKm:F1} km");
    }

    /// <summary>Whether many of one mode's echoes in a row, high on the trace and no second hop, miss its curve.</summary>
    private static bool HasDisplacedRun(Fit fit)
    {
        Observations data = fit.Data;
        Misfit misfit = fit.Misfits[Observable.Height];
        double upperMhz = UpperTraceMhz(data);
        for (int i = 0, first = 0; i < data.Count; i++)
        {
            double heightKm = data.Values[Observable.Height][i], hops = heightKm / fit.Prediction.Values[Observable.Height][i];
            bool isUpper = data.FrequenciesMhz[i] > upperMhz && heightKm > FirstHop.FRegionKm;
            bool isNear = Math.Abs(misfit.Residuals[i]) < Math.Max(NearKm, 4 * misfit.Whitener.Sigma(i));
            bool isSecondHop = Math.Abs(hops - 2) < 0.1;
            if (!isUpper || isNear || isSecondHop)
            {
                first = i + 1;
            }
            else if (data.Modes[first] != data.Modes[i])
            {
                first = i;
            }

            if (i - first >= 7 && data.FrequenciesMhz[i] - data.FrequenciesMhz[first] > 0.17)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The largest of the fine corrections to the logarithm of the density.</summary>
    private static double Ripple(Fit fit) => fit.Sky.Corrections
        .Select((term, k) => term.Family == Family.Fine ? Math.Abs(fit.Sky.Values[fit.Sky.CorrectionIndex + k]) : 0)
        .DefaultIfEmpty().Max();
}
