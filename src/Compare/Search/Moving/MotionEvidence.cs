using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Compare.Models.Moving;
using IonoHil.Core;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Search.Moving;

/// <summary>One of the leader's movers, in the terms that a verdict needs.</summary>
/// <param name="Mover">Its hypothesis.</param>
/// <param name="Values">Its unknowns.</param>
/// <param name="Gain">By how much it lowers the deviance.</param>
/// <param name="Draws">Its sizes, drawn from the posterior of the rivals that take it for the same kind.</param>
internal sealed record MoverEvidence(Mover Mover, double[] Values, double Gain, Size[][] Draws)
{
    /// <summary>The probability that it is of this kind, and not of another.</summary>
    public double KindChance { get; init; } = 1;

    /// <summary>The draws from heights alone, where more was measured.</summary>
    public Size[][]? HeightDraws { get; init; }
}

/// <summary>All that a window's verdict rests on.</summary>
internal sealed record MotionEvidence(params MoverEvidence[] Movers)
{
    /// <summary>
    /// A mode counts if it has this share of the echoes, and a range of heights needs this ratio of plasma frequencies.
    /// </summary>
    private const double LeastModeShare = 0.12, LeastRatio = 1.3;

    /// <summary>It also needs so many bands of this width.</summary>
    private const int FewestBands = 6;
    private const double BandMhz = 0.25;

    /// <summary>Past this the residuals of neighbouring soundings are as good as one.</summary>
    private const double MostMemory = 0.75;

    /// <summary>The sizes' doubts hold for a lasting misfit of this much, and grow with it up to the second number.</summary>
    private const double UsualLastingKm = 1.2, MostDoubtRatio = 3;

    /// <summary>What the echoes offer, apart from the time between them.</summary>
    public Needs Offered { get; init; } = Needs.Heights | Needs.Baseline;

    public bool HasDirections { get; init; }

    /// <summary>Multiplies each size's <see cref="Size.Doubt"/>.</summary>
    public double DoubtRatio { get; init; } = 1;

    /// <summary>The share of the echoes that lie on the fitted curves.</summary>
    public double ExplainedShare { get; init; } = 1;

    public double MedianMisfitKm { get; init; }

    /// <summary>The standard deviation of the misfit that lasts from one sounding to the next.</summary>
    public double LastingMisfitKm { get; init; }

    public static MotionEvidence Of(MotionRivals rivals)
    {
        MovingFit leader = rivals.Leader;
        var (sky, data, misfit) = (leader.Prediction.Sky, leader.Prediction.Data, leader.Misfits[Observable.Height]);
        var (memory, lastingKm) = Memory(leader);

        // The noise model takes soundings as independent. A misfit that lasts makes this many of them count as one.
        double inflation = Weighing.Calibration * (1 + memory) / (1 - memory);
        MovingFit[] best = rivals.Joint.Length > 0 ? rivals.Joint : rivals.Rivals;
        MoverEvidence Weighed(Mover mover, int k) =>
            new(mover, sky.ValuesOf(k), rivals.Gains[k] / inflation, Draw(best, k, mover.Kind, inflation))
            {
                KindChance =
                    best.Zip(Weights(best, inflation)).Where(one => one.First.Prediction.Sky.Movers[k].Kind == mover.Kind)
                .Sum(one => one.Second),
                HeightDraws = rivals.Joint.Length > 0 ? Draw(rivals.Rivals, k, mover.Kind, inflation) : null,
            };
        return new([.. sky.Movers.Select(Weighed)])
        {
            Offered = OfferedBy(data, sky.Field),
            HasDirections = data.HasDirections,
            ExplainedShare =
                Enumerable.Range(0, data.Count).Average(i => misfit.IsOutlier(i) || !leader.Prediction.Rays[i].Turned ? 0 : 1),
            MedianMisfitKm = Robust.Median(misfit.Residuals.Select(Math.Abs)),
            LastingMisfitKm = lastingKm,
            DoubtRatio = Math.Clamp(lastingKm / UsualLastingKm, 1, MostDoubtRatio),
        };
    }

    /// <summary>Draws of one mover's sizes from the fits that take it for one kind, by their weights.</summary>
    private static Size[][] Draw(MovingFit[] fits, int mover, MoverKind kind, double inflation)
    {
        MovingFit[] alike = Array.FindAll(fits, fit => fit.Prediction.Sky.Movers[mover].Kind == kind);
        Random random = new(1);
        return [.. alike.Zip(Weights(alike, inflation)).SelectMany(one =>
            MoverDraws.Of(one.First.Prediction.Sky, one.First.Posterior, mover, inflation, random)
                .Take((int)Math.Round(MoverDraws.Count * one.Second)))];
    }

    private static double[] Weights(MovingFit[] fits, double inflation) =>
        fits.Length == 0 ? [] : Mixture.Weights([.. fits.Select(fit => fit.Deviance / inflation)]);

    private static Needs OfferedBy(Sequence data, GeomagneticField field)
    {
        double[] plasmaMhz = [.. data.Echoes.Select(one => one.Echo.PlasmaMhz(field))];
        bool hasRange = plasmaMhz.Max() > LeastRatio * plasmaMhz.Min()
            && data.Echoes.DistinctBy(one => (int)(one.Echo.FrequencyMhz / BandMhz)).Count() >= FewestBands;
        bool hasBothModes = WaveModes.Both.All(mode => data.Echoes.Count(one => one.Mode == mode) > LeastModeShare * data.Count);
        return (hasRange ? Needs.Heights : Needs.Nothing) | (hasBothModes || data.HasDirections ? Needs.Baseline : Needs.Nothing);
    }

    /// <summary>
    /// The correlation of the residual in each band from one sounding to the next, and the size of what lasts so.
    /// </summary>
    private static (double Correlation, double LastingKm) Memory(MovingFit fit)
    {
        Misfit misfit = fit.Misfits[Observable.Height];
        var bands = fit.Prediction.Data.Echoes.Index().Where(one => !misfit.IsOutlier(one.Index))
            .GroupBy(one => (one.Item.Frame, one.Item.Mode, Band: (int)(one.Item.Echo.FrequencyMhz / (4 * BandMhz))))
            .ToDictionary(band => band.Key, band =>
                band.Average(one => misfit.Residuals[one.Index] / misfit.Whitener.Sigma(one.Index)));
        (double One, double Next)[] pairs =
        [
            .. from band in bands
               let next = band.Key with { Frame = band.Key.Frame + 1 }
               where bands.ContainsKey(next)
               select (band.Value, bands[next]),
        ];
        double shared = Math.Max(pairs.Sum(pair => pair.One * pair.Next), 0);
        return pairs.Length == 0 ? default : (
            Math.Min(shared / (pairs.Sum(pair => pair.One * pair.One) + 1e-9), MostMemory),
            fit.Assumptions.Noise[Observable.Height].White * Math.Sqrt(shared / pairs.Length));
    }
}
