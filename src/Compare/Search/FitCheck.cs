using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Search;

/// <summary>How closely the likeliest rival follows the echoes, and what it could have missed.</summary>
internal sealed record FitCheck
{
    /// <summary>The half-width for which the least share that would have shown is stated.</summary>
    public const double ProbeHalfWidthKm = 10;

    /// <summary>A Gaussian must lower χ² by about this much to pay for its unknowns and its prior odds, and be claimed.</summary>
    private const double ClaimedGain = 35;

    /// <summary>The stated sensitivity holds at this share of the heights that reflect.</summary>
    private const double MostHeights = 0.7;

    /// <summary>An echo this near to a curve belongs to it, however small the noise.</summary>
    private const double NearKm = 15;

    /// <summary>The share of the F echoes that lie on its curves.</summary>
    public double ExplainedShare { get; init; } = 1;

    /// <summary>The widest stretch of one F trace that lies off them throughout.</summary>
    public double MissedMhz { get; init; }

    /// <summary>The median distance of the F echoes from them, in km, or in dB without heights.</summary>
    public double MedianMisfit { get; init; }

    /// <summary>The white noise of the same.</summary>
    public double Scatter { get; init; }

    /// <summary>The share by which the field had to change to bring the x trace into line with the o trace.</summary>
    public double FieldError { get; init; }

    /// <summary>The share of the local density from which a Gaussian would have shown, at most heights.</summary>
    public double DetectableShare { get; init; }

    public static FitCheck Of(Inversion inversion)
    {
        var (data, fit) = (inversion.Data, inversion.Rivals[0].Fit);
        Misfit misfit = fit.Misfits[data.MainObservable];
        int[] rows = [.. data.Rows.Where(data.IsFRegion)];
        bool IsMissed(int i) => misfit.IsOutlier(i) && !(data.HasHeights && Math.Abs(misfit.Residuals[i]) < NearKm);
        double missedMhz = 0;
        for (int k = 0, first = 0; k < rows.Length; k++)
        {
            first = !IsMissed(rows[k]) ? k + 1 : data.Modes[rows[first]] != data.Modes[rows[k]] ? k : first;
            missedMhz = k - first < 2 ? missedMhz
                : Math.Max(missedMhz, data.FrequenciesMhz[rows[k]] - data.FrequenciesMhz[rows[first]]);
        }

        double[] sourcesKm = Weighing.SourcesKm(fit);
        IEnumerable<double> shares = BumpScan.Run(fit, inversion.LowestKm, ProbeHalfWidthKm)
            .Where(bump =>
                Array.Exists(sourcesKm, heightKm => Math.Abs(heightKm - bump.Disturbance.HeightKm) < ProbeHalfWidthKm / 2))
            .Select(bump => bump.SigmaCm3 / Math.Max(fit.Profile.BackgroundCm3(bump.Disturbance.HeightKm), 1));
        return new()
        {
            ExplainedShare = 1 - ((double)rows.Count(IsMissed) / rows.Length),
            FieldError = fit.Sky.Values[Instrument.Field],
            MissedMhz = missedMhz,
            MedianMisfit = Robust.Median(rows.Select(i => Math.Abs(misfit.Residuals[i]))),
            Scatter = fit.Assumptions.Noise[data.MainObservable].White,
            DetectableShare = Math.Sqrt(ClaimedGain) * Robust.Quantile(shares, MostHeights),
        };
    }
}
