using IonoHil.Core;
using IonoHil.Core.Magnetism;
using IonoHil.Scaling;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Benchmarks.Studies;

/// <summary>One seeded ionogram, at a random place and hour, and what the scaler made of it.</summary>
internal sealed record ScalingTrial(
    int Seed, Sounder Sounder, Sounding Sounding, IonosphereModel? Sky, IReadOnlyList<string> Faults, GeomagneticField Field)
{
    public double? FoF2Mhz => Sky is null ? null : new LayeredSimulator(Sky).CriticalFrequencyMhz(WaveMode.Ordinary);

    public static ScalingTrial Draw(int seed, bool hasSky)
    {
        Random random = new(seed * 7919);
        Site site = new(random.Between(-65, 78), random.Between(-180, 180));
        DateTimeOffset time = new DateTimeOffset(2021, 1, 1, 0, 0, 0, TimeSpan.Zero).AddDays(random.Between(0, 365));
        GeomagneticField field = Geomagnetism.FieldAt(site, time);
        IonosphereModel? sky = hasSky ? SkyAt(Sun.ZenithDeg(site, time), field, random) : null;
        Sounder sounder = Sounder.All[seed % Sounder.All.Count];
        var (sounding, faults) = ClutteredIonogram.Draw(sky, sounder, random);
        return new(seed, sounder, sounding with { Site = site, Time = time }, sky, faults, field);
    }

    public ScaledSounding Scale() => Scaler.Scale(Sounding, Field);

    /// <summary>
    /// Three Chapman layers. The sun makes E and, when it is high, an F1 layer that runs from a ledge to a cusp.
    /// </summary>
    private static IonosphereModel SkyAt(double zenithDeg, GeomagneticField field, Random random)
    {
        double sun = Math.Max(double.CosPi(zenithDeg / 180), 0), activity = random.NextDouble();
        double foEMhz = Math.Max((3.3 + (0.7 * activity)) * Math.Pow(sun, 0.25), 0.6);
        double foF1Mhz = sun > 0.35 ? (4.2 + (1.3 * activity)) * Math.Pow(sun, 0.2) : 0;
        double foF2Mhz =
            Math.Max(random.Between(2.8, 5 + (4 * activity) + (5 * Math.Sqrt(sun))), Math.Max(1.2 * foF1Mhz, 1.5 * foEMhz));
        ChapmanLayer upper =
            new(Plasma.DensityCm3(foF2Mhz), random.Between(sun > 0 ? 250 : 280, sun > 0 ? 340 : 400), random.Between(32, 55));
        double ledgeKm = random.Between(170, 195), ledgeCm3 = Math.Max(Plasma.DensityCm3(foF1Mhz) - upper.At(ledgeKm).Value, 0);
        return new(field with { StrengthNt = field.StrengthNt * (1 + (0.02 * random.Normal())) })
        {
            Layers = [new(Plasma.DensityCm3(foEMhz), random.Between(105, 113), random.Between(7, 11)),
                new((0.85 * ledgeCm3) + 1, ledgeKm, random.Between(18, 30)), upper],
        };
    }
}
