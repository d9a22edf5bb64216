using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Compare;

/// <summary>
/// A disturbance flattens the profile on one flank: above the centre of an enhancement, below that of a depletion. Delay
/// peaks and amplitude dips for the wave that reflects on that ledge, so the ledge is what a trace locates.
/// </summary>
internal static class Ledges
{
    /// <summary>A Gaussian's steepest slope, in ΔN/w: √(2/e).</summary>
    private const double SteepestSlope = 0.8578;

    private static readonly double[] HalfWidthsKm = [4.5, 7, 10.5, 16];

    /// <summary>Its steepest slope over the background's; from 1 on it makes a cusp.</summary>
    private static readonly double[] Strengths = [0.35, 0.65, 1, 1.6, 2.6, 4.5];

    /// <summary>Disturbances of each sign and of many widths and strengths that all have their ledge at this density.</summary>
    public static IEnumerable<Disturbance> At(DensityGrid grid, double densityCm3)
    {
        if (grid.FirstHeightKm(densityCm3) is not { } levelKm)
        {
            return [];
        }

        return ((int[])[1, -1]).SelectMany(sign => HalfWidthsKm.SelectMany(halfWidthKm => Strengths.Select(strength =>
            Place(grid, densityCm3, levelKm, sign * strength, halfWidthKm)))).OfType<Disturbance>();
    }

    private static Disturbance? Place(DensityGrid grid, double densityCm3, double levelKm, double strength, double halfWidthKm)
    {
        double slope = grid.SlopePerKm(levelKm), flankKm = Math.Sign(strength) * halfWidthKm / Math.Sqrt(2);
        Disturbance placed = new(strength * halfWidthKm * slope / SteepestSlope, levelKm - flankKm, halfWidthKm);
        if (!(Math.Abs(placed.DensityCm3) < 0.6 * densityCm3))
        {
            return null;
        }

        // The ledge's density rises with the disturbance's height, so bisect on that.
        double topKm = grid.Cells * grid.StepKm;
        double lowKm = levelKm - (6 * halfWidthKm), highKm = Math.Min(levelKm + (4 * halfWidthKm), topKm - (2 * halfWidthKm));
        for (int round = 0; round < 12; round++)
        {
            placed = placed with { HeightKm = (lowKm + highKm) / 2 };
            double ledgeCm3 = 0;
            for (double z = placed.HeightKm + flankKm; z > placed.HeightKm + flankKm - (2 * halfWidthKm); z -= halfWidthKm / 6)
            {
                ledgeCm3 = Math.Max(ledgeCm3, grid.DensityCm3(Math.Max(z, 0)) + placed.At(z).Value);
            }

            (lowKm, highKm) = ledgeCm3 < densityCm3 ? (placed.HeightKm, highKm) : (lowKm, placed.HeightKm);
        }

        return placed;
    }
}
