using IonoHil.Core;
using IonoHil.Sim.Layered;
using IonoHil.Sim.Medium;
using IonoHil.Sim.Rays;

namespace IonoHil.Sim.Bundles;

/// <summary>A sky as bundles of rays read it: its background as a table, and its parts.</summary>
/// <param name="Field">The geomagnetic field.</param>
/// <param name="Background">N₀(z). A ray that passes its top has escaped.</param>
/// <param name="Parts">Placed for time zero.</param>
/// <param name="SafeRiseKm">The longest step from a height that cannot pass over a feature of the background.</param>
internal sealed record BundleMedium(
    GeomagneticField Field, DensityGrid Background, IMediumPart[] Parts, Func<double, double> SafeRiseKm)
{
    /// <summary>Rays run straight up to here.</summary>
    public double BottomKm { get; init; } = Background.BottomKm;

    public double TopKm => (Background.Cells - 1) * Background.StepKm;

    public static BundleMedium Of(IonosphereModel model)
    {
        DensityField density = new(model);
        DensityGrid grid = DensityGrid.Of(model, model.BackgroundAt);
        double bottomKm = model.Disturbances.Select(one => one.HeightKm - (5 * one.HalfWidthKm)).Append(grid.BottomKm).Min();
        return new(model.Field, grid, density.Parts, density.SafeRiseKm) { BottomKm = Math.Max(bottomKm, 0) };
    }
}
