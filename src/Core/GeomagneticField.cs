namespace IonoHil.Core;

/// <summary>The geomagnetic field at ionospheric height, taken as constant along a ray.</summary>
/// <param name="StrengthNt">Total intensity; 0 for an isotropic plasma.</param>
/// <param name="DipDeg">−90 to 90, positive where the field points down.</param>
/// <param name="DeclinationDeg">Azimuth of the horizontal part, east of north.</param>
public sealed record GeomagneticField(double StrengthNt, double DipDeg, double DeclinationDeg)
{
    /// <summary>The electron gyrofrequency.</summary>
    public double GyrofrequencyMhz => Plasma.GyroMhzPerNt * StrengthNt;
}
