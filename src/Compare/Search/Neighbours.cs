using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Compare.Search;

/// <summary>
/// Starts for the neighbours of a fit to the echoes: one part fewer, one Gaussian more, or one of the other sign.
/// </summary>
internal static class Neighbours
{
    private const int MostGaussians = 3, GaussianStarts = 2;

    /// <summary>A Gaussian that lowers χ² by less could not pay for its three unknowns.</summary>
    public const double LeastGain = 9;

    /// <summary>A delay that stands this many standard deviations above the fit marks a cusp that it lacks.</summary>
    private const double CuspSigmas = 5;

    /// <summary>The share of the peak's density that a depletion there is first taken to have.</summary>
    private const double SplittingShare = 0.12;

    /// <summary>With a kilometre of noise, doubling its variance at this steepness means an error of 10 kHz.</summary>
    private const double DoubtingKmPerMhz = 100;

    /// <summary>Without each part that a sky may lack. A gain may only mean that the simpler fit was stuck.</summary>
    public static IEnumerable<Sky> Simpler(Fit fit) => fit.Sky.Parts.Where(IsOptional).Select(fit.Sky.Without);

    public static bool IsOptional(IPart part) => part is Gaussian or Ripple or Ledge;

    /// <summary>
    /// An enhancement flattens the profile above it as a depletion does below, so each has a twin on either side.
    /// </summary>
    public static IEnumerable<Sky> Mirrored(Fit fit) =>
        from part in fit.Sky.Gaussians
        let one = Gaussian.Of(fit.Sky.ValuesOf(part))
        from side in (int[])[-1, 1]
        let twin = one with { DensityCm3 = -one.DensityCm3, HeightKm = one.HeightKm + (side * Math.Sqrt(2) * one.HalfWidthKm) }
        select fit.Sky.Without(part).With(twin, fit.Profile.BackgroundCm3(twin.HeightKm));

    /// <summary>With the ledge on each flank of a Gaussian, where the two trade against each other.</summary>
    public static IEnumerable<Sky> LedgeWithin(Fit fit, Landmarks marks) =>
        from one in fit.Sky.Disturbances.OrderByDescending(one => Math.Abs(one.DensityCm3)).Take(1)
        from side in (double[])[-0.7, 0.7]
        let cornerKm = one.HeightKm + (side * one.HalfWidthKm)
        where Ledge.MayLieAt(marks, fit.Profile.BackgroundCm3(cornerKm))
        select fit.Sky.Without(fit.Sky.Parts.OfType<Ledge>()).With(new Ledge(marks, cornerKm));

    /// <summary>
    /// With the peak split by a depletion, where the last echoes lie off the fit. They then come from its upper half, and no small
    /// change reaches them.
    /// </summary>
    public static IEnumerable<Sky> SplitPeak(Fit fit, Observations data, Landmarks marks)
    {
        bool IsMissedNearTop(int i) => fit.Misfits[Observable.Height].IsOutlier(i)
            && Plasma.DensityCm3(data.PlasmaFrequencyMhz(i)) > (1 - SplittingShare) * marks.TopCm3;
        var (peakKm, peakCm3) = fit.Profile.Peak;
        bool isSuspect = data.Rows.Count(IsMissedNearTop) >= 2 || DoubtsSteepEchoes(fit);
        return !isSuspect || fit.Sky.Gaussians.Length >= MostGaussians ? []
            : from halfWidthKm in BumpScan.HalfWidthsKm
              from depth in (double[])[0, 1]
              let dip = new Disturbance(-SplittingShare * peakCm3, peakKm - (depth * halfWidthKm), halfWidthKm)
              select Backgrounds.Reaching(Added(fit, dip), marks);
    }

    /// <summary>Whether it has put more misfit down to steepness than a sounder's frequency step explains.</summary>
    public static bool DoubtsSteepEchoes(Fit fit) => fit.Samples.Measured[Observable.Height] > 0
        && fit.Assumptions.Noise[Observable.Height].SteepSlope <= DoubtingKmPerMhz;

    /// <summary>From a matched filter.</summary>
    public static IEnumerable<Sky> Richer(Fit fit, double lowestKm) => fit.Sky.Gaussians.Length >= MostGaussians ? []
        : BumpScan.Distinct(BumpScan.Run(fit, lowestKm, BumpScan.HalfWidthsKm), GaussianStarts)
            .Where(bump => bump.Gain > LeastGain).Select(bump => bump.AddedTo(fit).Sky);

    public static Sky Added(Fit fit, Disturbance added) => fit.Sky.With(added, fit.Profile.BackgroundCm3(added.HeightKm));

    /// <summary>With a fit's Gaussians, each moved to where this sky has the same density, unless that is too far.</summary>
    public static Sky WithGaussiansOf(Sky sky, Fit fit, double furthestKm = double.PositiveInfinity)
    {
        DensityGrid grid = new SkyProfile(sky).Grid;
        return fit.Sky.Disturbances.Aggregate(sky, (all, one) =>
        {
            double localCm3 = fit.Profile.BackgroundCm3(one.HeightKm), heightKm = grid.FirstHeightKm(localCm3) ?? one.HeightKm;
            return all.With(Math.Abs(heightKm - one.HeightKm) < furthestKm ? one with { HeightKm = heightKm } : one, localCm3);
        });
    }

    /// <summary>
    /// A cusp is too sharp for the filter, so Gaussians of each sign are tried with their shelf at the highest delay.
    /// </summary>
    public static IEnumerable<Sky> AtDelayPeak(Fit fit, Observations data, double lowestKm)
    {
        if (DelayPeak(fit, data, lowestKm) is not { } index || fit.Sky.Gaussians.Length >= MostGaussians)
        {
            return [];
        }

        IEnumerable<Disturbance> shelves = Shelves.At(fit.Profile.Grid, Plasma.DensityCm3(data.PlasmaFrequencyMhz(index)));
        return Concurrent.Each(shelves.Where(shelf => shelf.HeightKm > lowestKm), shelf => fit.Of(Added(fit, shelf)))
            .GroupBy(trial => trial.Sky.Disturbances[^1].DensityCm3 > 0)
            .Select(sameSign => sameSign.MinBy(trial => trial.Cost)!.Sky);
    }

    /// <summary>The echo that, with a neighbour, stands highest over the fit; null if none marks a cusp.</summary>
    private static int? DelayPeak(Fit fit, Observations data, double lowestKm)
    {
        double[] residualsKm = fit.Misfits[Observable.Height].Residuals;
        double ExcessKm(int i) => Math.Min(residualsKm[i], Math.Max(residualsKm[i - 1], residualsKm[i + 1]));
        return data.Rows.Skip(1).SkipLast(1).Where(i => fit.Prediction.SourceKm(i) > lowestKm
                && ExcessKm(i) > CuspSigmas * fit.Assumptions.Noise[Observable.Height].White)
            .Select(i => (int?)i).MaxBy(i => ExcessKm(i!.Value));
    }
}
