using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Compare.Search;

/// <summary>
/// Starts for the neighbours of a fit to the echoes: one part fewer, one Gaussian more, or one of the other sign.
/// </summary>
internal static class Neighbours
{
    private const int MostGaussians = 3, GaussianStarts = 2;

    /// <summary>A Gaussian that lowers χ² by less could not pay for its three unknowns.</summary>
    private const double LeastGain = 9;

    /// <summary>A delay that stands this many standard deviations above the fit marks a cusp that it lacks.</summary>
    private const double CuspSigmas = 5;

    /// <summary>The share of the peak's density that a depletion there is first taken to have.</summary>
    private const double SplittingShare = 0.12;

    private static readonly double[] Deepenings = [1.6, 2.6, -1.5];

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

    /// <summary>
    /// The strongest Gaussian made stronger, or turned over, with its shelf kept. A fit cannot pass by itself from a shelf to a
    /// cusp
    /// with a hidden valley behind it, and the two can differ threefold in density.
    /// </summary>
    public static IEnumerable<Sky> Deepened(Fit fit)
    {
        if (fit.Sky.Gaussians.MaxBy(part => Math.Abs(fit.Sky.ValuesOf(part)[0])) is not { } strongest)
        {
            return [];
        }

        Disturbance own = Gaussian.Of(fit.Sky.ValuesOf(strongest));
        Sky rest = fit.Sky.Without(strongest);
        SkyProfile profile = new(rest);
        return Deepenings.Select(factor => Shelves.Like(profile.Grid, own, own with { DensityCm3 = factor * own.DensityCm3 }))
            .OfType<Disturbance>().Select(other => rest.With(other, profile.BackgroundCm3(other.HeightKm)));
    }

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
        return data.Rows.Count(IsMissedNearTop) < 2 || fit.Sky.Gaussians.Length >= MostGaussians ? []
            : from halfWidthKm in BumpScan.HalfWidthsKm
              from depth in (double[])[0, 1]
              let dip = new Disturbance(-SplittingShare * peakCm3, peakKm - (depth * halfWidthKm), halfWidthKm)
              select Inverter.Reaching(Added(fit, dip), marks);
    }

    /// <summary>From a matched filter.</summary>
    public static IEnumerable<Sky> Richer(Fit fit, double lowestKm) => fit.Sky.Gaussians.Length >= MostGaussians ? []
        : BumpScan.Distinct(BumpScan.Run(fit, lowestKm, BumpScan.HalfWidthsKm), GaussianStarts)
            .Where(bump => bump.Gain > LeastGain).Select(bump => bump.AddedTo(fit).Sky);

    public static Sky Added(Fit fit, Disturbance added) => fit.Sky.With(added, fit.Profile.BackgroundCm3(added.HeightKm));

    /// <summary>
    /// A cusp is too sharp for the filter, so Gaussians of each sign are tried with their shelf at the highest delay.
    /// </summary>
    public static IEnumerable<Sky> AtDelayPeak(Fit fit, Observations data, double lowestKm)
    {
        Misfit misfit = fit.Misfits[Observable.Height];
        double[] residualsKm = misfit.Residuals;
        var (index, excessKm) = data.Rows.Skip(1).SkipLast(1).Where(i => fit.Prediction.SourceKm(i) > lowestKm)
            .Select(i => (Index: i, ExcessKm: Math.Min(residualsKm[i], Math.Max(residualsKm[i - 1], residualsKm[i + 1]))))
            .Where(point => point.ExcessKm > CuspSigmas * fit.Assumptions.Noise[Observable.Height].White)
            .DefaultIfEmpty().MaxBy(point => point.ExcessKm);
        if (excessKm == 0 || fit.Sky.Gaussians.Length >= MostGaussians)
        {
            return [];
        }

        IEnumerable<Disturbance> shelves = Shelves.At(fit.Profile.Grid, Plasma.DensityCm3(data.PlasmaFrequencyMhz(index)));
        return Concurrent.Each(shelves.Where(shelf => shelf.HeightKm > lowestKm), shelf => fit.Of(Added(fit, shelf)))
            .GroupBy(trial => trial.Sky.Disturbances[^1].DensityCm3 > 0)
            .Select(sameSign => sameSign.MinBy(trial => trial.Cost)!.Sky);
    }
}
