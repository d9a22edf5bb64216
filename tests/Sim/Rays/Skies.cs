using IonoHil.Sim;

namespace IonoHil.Tests.Sim.Rays;

internal static class Skies
{
    /// <summary>The paper's model with a horizontal size on its disturbance.</summary>
    public static IonosphereModel Blob(double sizeKm, double eastKm = 0, double northKm = 0, double densityCm3 = 95_000) =>
        IonosphereModel.Paper with
        {
            Disturbances = [new(densityCm3, 200, 10) { HorizontalHalfWidthKm = sizeKm, EastKm = eastKm, NorthKm = northKm }],
        };
}
