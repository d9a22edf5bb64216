using IonoHil.Core;

namespace IonoHil.Scaling.Physics;

/// <summary>What the sun's height allows of the layers that it makes.</summary>
/// <param name="ZenithDeg">Null where the time or the place is not known.</param>
internal readonly record struct Daylight(double? ZenithDeg)
{
    /// <summary>The sunspot numbers of a deep minimum, an ordinary year and a great maximum.</summary>
    private const double FewSunspots = 0, UsualSunspots = 60, ManySunspots = 200;

    /// <summary>The E layer stays lit a little past sunset on the ground, and then falls to what starlight keeps up.</summary>
    private const double DarkFromDeg = 105, NightFoEMhz = 0.6;

    public static Daylight Of(Sounding sounding) =>
        new(sounding is { Site: { } site, Time: { } time } ? Sun.ZenithDeg(site, time) : null);

    /// <summary>Null where the sun's height is not known.</summary>
    public double? UsualFoEMhz => ZenithDeg is null ? null : FoEMhz(UsualSunspots);

    public double HighestFoEMhz => 1.1 * FoEMhz(ManySunspots);

    public double LowestFoEMhz => ZenithDeg is null ? 0 : 0.85 * FoEMhz(FewSunspots);

    private double CosZenith => Math.Max(double.CosPi((ZenithDeg ?? 0) / 180), 0);

    /// <summary>Never at night, when there is no F1 layer.</summary>
    public bool MayBeFoF1(double plasmaMhz) =>
        plasmaMhz < FoF1Mhz(ManySunspots) && plasmaMhz > (ZenithDeg is null ? 0.6 : 0.85) * FoF1Mhz(FewSunspots);

    /// <summary>Whether the sun is known to be up, and would put foF1 here in an ordinary year or a quieter one.</summary>
    public bool IsUsualFoF1(double plasmaMhz) =>
        ZenithDeg is not null && MayBeFoF1(plasmaMhz) && plasmaMhz < FoF1Mhz(UsualSunspots);

    /// <summary>foE = 0.9 ((180 + 1.44 R) cos χ)^¼ by day, joined by a straight line to its value at night.</summary>
    private double FoEMhz(double sunspots)
    {
        const double LastDeg = 85;
        double zenithDeg = ZenithDeg ?? 0;
        double dayMhz = 0.9 * Math.Pow((180 + (1.44 * sunspots)) * double.CosPi(Math.Min(zenithDeg, LastDeg) / 180), 0.25);
        return double.Lerp(dayMhz, NightFoEMhz, Math.Clamp((zenithDeg - LastDeg) / (DarkFromDeg - LastDeg), 0, 1));
    }

    /// <summary>foF1 = (4.3 + 0.01 R) cos^0.2 χ.</summary>
    private double FoF1Mhz(double sunspots) => (4.3 + (0.01 * sunspots)) * Math.Pow(CosZenith, 0.2);
}
