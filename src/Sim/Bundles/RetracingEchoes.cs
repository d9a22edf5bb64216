using IonoHil.Core;
using IonoHil.Sim.Rays;

namespace IonoHil.Sim.Bundles;

/// <summary>The echoes of a moving sky that return the way that they left, at any frequency and time. Thread-safe.</summary>
/// <param name="model">The sky.</param>
/// <param name="tolerance">The error allowed to each step of a ray.</param>
/// <param name="scanSine">The step of the search, in launch sine.</param>
internal sealed class RetracingEchoes(IonosphereModel model, double tolerance = 1e-6, double scanSine = 0.04)
{
    private const double ScanTolerance = 2e-4, SameSine = 2e-4;

    private readonly BundleMedium medium = BundleMedium.Of(model);

    /// <summary>The earliest first, at a time after the model's own.</summary>
    public List<HalfRay> At(double frequencyMhz, WaveMode mode, double laterS)
    {
        if (!new Wave(model.Field, frequencyMhz, mode).IsModelled)
        {
            return [];
        }

        // A blob's further echoes come from about the line through its centre.
        IEnumerable<Vec2> towardsBlobs =
            from blob in model.Disturbances
            let centre = blob.CentreKm(laterS).Horizontal
            where blob.HorizontalHalfWidthKm is not null
            select Vec2.Sines(0, centre.AzimuthDeg);
        Shot vertical = new(frequencyMhz, model.TimeS + laterS, default);
        List<Shot> near = new RayBundle(medium, mode, ScanTolerance)
            .Scan(vertical, [.. BundleHoming.Headings(model.Travelling), .. towardsBlobs], scanSine);
        RayBundle exact = new(medium, mode, tolerance, withAbsorption: true);
        return BundleHoming.Distinct(exact.Home([vertical, .. near], 50 * tolerance), SameSine);
    }
}
