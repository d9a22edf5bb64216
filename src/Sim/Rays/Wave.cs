using IonoHil.Core;

namespace IonoHil.Sim.Rays;

/// <summary>One mode at one frequency.</summary>
internal sealed class Wave
{
    /// <summary>An o ray exactly along the field meets the radio window, where its tube has no finite width.</summary>
    private const double SteepestDipDeg = 89.99;

    private readonly bool falls;

    public Wave(GeomagneticField field, double frequencyMhz, WaveMode mode)
    {
        FieldDirection = DirectionOf(field);
        (FrequencyMhz, Mode, Y) = (frequencyMhz, mode, field.GyrofrequencyMhz / frequencyMhz);
        falls = field.FallsWithHeight;
        XPerCm3 = Plasma.Mhz2PerCm3 / (frequencyMhz * frequencyMhz);
        WavenumberPerKm = 2e6 * Math.PI * frequencyMhz / Plasma.LightSpeedKmS;
    }

    public double FrequencyMhz { get; }

    public WaveMode Mode { get; }

    /// <summary>At 250 km.</summary>
    public double Y { get; }

    public double XPerCm3 { get; }

    /// <summary>ω/c.</summary>
    public double WavenumberPerKm { get; }

    public Vec3 FieldDirection { get; }

    /// <summary>The x wave is not modelled at or below the gyrofrequency.</summary>
    public bool IsModelled => Mode == WaveMode.Ordinary || YAt(0) < 1;

    /// <summary>The X that turns a vertical wave at 250 km.</summary>
    public double CutoffX => Mode == WaveMode.Ordinary ? 1 : 1 - Y;

    public static Vec3 DirectionOf(GeomagneticField field)
    {
        var (sinDip, cosDip) = double.SinCosPi(Math.Clamp(field.DipDeg, -SteepestDipDeg, SteepestDipDeg) / 180);
        var (east, north) = double.SinCosPi(field.DeclinationDeg / 180);
        return new(cosDip * east, cosDip * north, -sinDip);
    }

    public Vec3 Across(Vec3 p) => p - (p.Dot(FieldDirection) * FieldDirection);

    public double YAt(double heightKm) => falls ? Y * GeomagneticField.DipoleShare(heightKm) : Y;

    public Dispersion At(Vec3 p, double heightKm)
    {
        Vec3 across = Across(p);
        double y = YAt(heightKm), logSlope = falls ? GeomagneticField.DipoleLogSlopePerKm(heightKm) : 0;
        IndexTerms.Of(new(p.Dot(p)), new(across.Dot(across)), new(y), Mode == WaveMode.Ordinary, out IndexTerms f);
        Vec3 velocity = (-f.FU[0] * p) - (f.FV[0] * across);
        double groupRate = f.F[0] - (0.5 * y * f.FY[0]) + p.Dot(velocity);

        // Y goes as 1/r³, so Y″ = (4/3) Y′²/Y.
        return new(f.F[0], velocity, groupRate, p, across, f.FU[0], f.FV[0], f.FUU[0], f.FUV[0], f.FVV[0])
        {
            FZ = f.FY[0] * y * logSlope,
            FZZ = ((y * f.FYY[0]) + (4 * f.FY[0] / 3)) * y * logSlope * logSlope,
            VelocityPerKm = -y * logSlope * ((f.FUY[0] * p) + (f.FVY[0] * across)),
        };
    }
}
