using IonoHil.Sim;
using IonoHil.Station.Settings;

namespace IonoHil.Station.Campaigns;

/// <summary>The emulated sky of a campaign: the layers thin, rise and come back, and a disturbance passes through.</summary>
internal static class PassingSky
{
    private const double SwingPeriodS = 6 * 3600, ThinningShare = 0.12, RiseKm = 8;

    /// <summary>The share of a passage that the disturbance takes to grow, and again to fade.</summary>
    private const double EdgeShare = 0.25;

    /// <summary>The passage takes the place of the steady sky's own disturbances.</summary>
    public static IonosphereModel At(IonosphereModel steady, PassageTable passage, double elapsedS)
    {
        double swing = Math.Pow(Math.Sin(Math.PI * elapsedS / SwingPeriodS), 2);
        double sinceS = (elapsedS - passage.StartS) % passage.RepeatS, share = sinceS / passage.DurationS;
        double strength = Math.Sin(Math.PI / 2 * Math.Min(1, Math.Min(share, 1 - share) / EdgeShare));
        double heightKm = passage.HeightKm + (passage.VerticalSpeedMS * sinceS / 1e3);
        return steady with
        {
            Layers =
            [
                .. steady.Layers.Select(layer => layer with
                {
                    DensityCm3 = layer.DensityCm3 * (1 - (ThinningShare * swing)),
                    HeightKm = layer.HeightKm + (layer.HeightKm > 150 ? RiseKm * swing : 0),
                }),
            ],
            Disturbances = share is > 0 and < 1 ? [new(passage.DensityCm3 * strength, heightKm, passage.HalfWidthKm)] : [],
        };
    }
}
