using IonoHil.Compare.Models;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Compare.Search;

/// <summary>
/// A disturbance flattens the profile on one flank: above the centre of an enhancement, below that of a depletion. Delay
/// peaks and amplitude dips for the wave that reflects on that shelf, so the shelf is what a trace locates.
/// </summary>
internal static class Shelves
{
    /// <summary>A Gaussian's steepest slope, in ΔN/w: √(2/e).</summary>
    private const double SteepestSlope = 0.8578;

    private static readonly double[] HalfWidthsKm = [4.5, 7, 10.5, 16];

    /// <summary>Its steepest slope over the background's; from 1 on it makes a cusp.</summary>
    private static readonly double[] Strengths = [0.35, 0.65, 1, 1.6, 2.6, 4.5];

    /// <summary>Disturbances of each sign and of many widths and strengths that all have their shelf at this density.</summary>
    public static IEnumerable<Disturbance> At(DensityGrid grid, double densityCm3)
    {
        if (grid.FirstHeightKm(densityCm3) is not { } levelKm)
        {
            return [];
        }

        return ((int[])[1, -1]).SelectMany(sign => HalfWidthsKm.SelectMany(halfWidthKm => Strengths.Select(strength =>
            Place(grid, densityCm3, levelKm, sign * strength, halfWidthKm)))).OfType<Disturbance>();
    }

    /// <summary>The one with this share of the shelf's density; null where there can be none.</summary>
    public static Disturbance? At(DensityGrid grid, double densityCm3, double share, double halfWidthKm) =>
        grid.FirstHeightKm(densityCm3) is { } levelKm
            ? Moved(grid, densityCm3, levelKm, new(share * densityCm3, levelKm, halfWidthKm)) : null;

    /// <summary>A changed sky, with a Gaussian moved so that its shelf has the density it had; null where it cannot be.</summary>
    public static Sky? Kept(Sky before, Sky changed, Gaussian part)
    {
        Disturbance own = Gaussian.Of(before.ValuesOf(part));
        double shelfCm3 = ShelfCm3(new SkyProfile(before.Without(part)).Grid, own);
        return Moved(new SkyProfile(changed.Without(part)).Grid, shelfCm3, own.HeightKm, Gaussian.Of(changed.ValuesOf(part)))
            is { } moved ? changed.With(changed.IndexOf(part) + 1, moved.HeightKm) : null;
    }

    /// <summary>The highest density up to the flank where it flattens the profile most.</summary>
    private static double ShelfCm3(DensityGrid grid, Disturbance one)
    {
        double flankKm = one.HeightKm + (Math.Sign(one.DensityCm3) * one.HalfWidthKm / Math.Sqrt(2)), shelfCm3 = 0;
        for (double z = flankKm; z > flankKm - (2 * one.HalfWidthKm); z -= one.HalfWidthKm / 6)
        {
            shelfCm3 = Math.Max(shelfCm3, grid.DensityCm3(Math.Clamp(z, 0, grid.Cells * grid.StepKm)) + one.At(z).Value);
        }

        return shelfCm3;
    }

    private static Disturbance? Place(DensityGrid grid, double densityCm3, double levelKm, double strength, double halfWidthKm)
    {
        double excessCm3 = strength * halfWidthKm * grid.SlopePerKm(levelKm) / SteepestSlope;
        return Moved(grid, densityCm3, levelKm, new(excessCm3, levelKm, halfWidthKm));
    }

    private static Disturbance? Moved(DensityGrid grid, double densityCm3, double levelKm, Disturbance placed)
    {
        double halfWidthKm = placed.HalfWidthKm;
        if (!(Math.Abs(placed.DensityCm3) < 0.6 * densityCm3))
        {
            return null;
        }

        // The shelf's density rises with the disturbance's height, so bisect on that.
        double topKm = grid.Cells * grid.StepKm;
        double lowKm = levelKm - (6 * halfWidthKm), highKm = Math.Min(levelKm + (4 * halfWidthKm), topKm - (2 * halfWidthKm));
        for (int round = 0; round < 12; round++)
        {
            placed = placed with { HeightKm = (lowKm + highKm) / 2 };
            (lowKm, highKm) = ShelfCm3(grid, placed) < densityCm3 ? (placed.HeightKm, highKm) : (lowKm, placed.HeightKm);
        }

        return placed;
    }
}
