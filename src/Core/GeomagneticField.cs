namespace IonoHil.Core;

/// <summary>The geomagnetic field at ionospheric height. Its direction is the same everywhere.</summary>
/// <param name="StrengthNt">Total intensity; 0 for an isotropic plasma.</param>
/// <param name="DipDeg">−90 to 90, positive where the field points down.</param>
/// <param name="DeclinationDeg">Azimuth of the horizontal part, east of north.</param>
public sealed record GeomagneticField(double StrengthNt, double DipDeg, double DeclinationDeg)
{
    internal const double EarthRadiusKm = 6371.2, StatedAtKm = 250;

    /// <summary>The electron gyrofrequency.</summary>
    public double GyrofrequencyMhz => Plasma.GyroMhzPerNt * StrengthNt;

    /// <summary>Whether the strength is that at 250 km and falls as a dipole's does. Otherwise it is constant.</summary>
    public bool FallsWithHeight { get; init; }

    /// <summary>A dipole's strength over that at 250 km.</summary>
    internal static double DipoleShare(double heightKm)
    {
        double ratio = (EarthRadiusKm + StatedAtKm) / (EarthRadiusKm + heightKm);
        return ratio * ratio * ratio;
    }

    /// <summary>The derivative of that share's logarithm.</summary>
    internal static double DipoleLogSlopePerKm(double heightKm) => -3 / (EarthRadiusKm + heightKm);

    internal double GyrofrequencyMhzAt(double heightKm) => GyrofrequencyMhz * (FallsWithHeight ? DipoleShare(heightKm) : 1);
}
