namespace IonoHil.Core.Magnetism;

/// <summary>The Earth's main field from the <see cref="WorldMagneticModel"/>.</summary>
internal static class Geomagnetism
{
    /// <summary>Where F-region echoes turn. The field is 11% weaker there than at the ground.</summary>
    public const double IonosphericHeightKm = 250;

    private const double EquatorRadiusKm = 6378.137;
    private const double Flattening = 1 / 298.257223563;

    /// <summary>Outside the model's years its trend is followed for this long, and then the field is held.</summary>
    private const int TrendYears = 50;

    /// <summary>Within this many years of the model's, the trend stays within 1% and 1°.</summary>
    private const int TrustedYears = 5;

    public static GeomagneticField FieldAt(Site site, DateTimeOffset time, double heightKm = IonosphericHeightKm)
    {
        var (north, east, down) = VectorNt(site, Year(time), heightKm);
        double horizontal = double.Hypot(north, east);
        return new(
            double.Hypot(horizontal, down),
            double.RadiansToDegrees(Math.Atan2(down, horizontal)),
            double.RadiansToDegrees(Math.Atan2(east, north)));
    }

    /// <summary>Null where the date is close enough to the model's years not to matter.</summary>
    public static string? DateWarning(DateTimeOffset time) =>
        Year(time) is >= WorldMagneticModel.FirstYear - TrustedYears and <= WorldMagneticModel.LastYear + TrustedYears
            ? null
            : $"The built-in magnetic model covers {WorldMagneticModel.FirstYear} to {WorldMagneticModel.LastYear}, "
                + $"so its field for {time.UtcDateTime.Year} is extrapolated and may be off by more than 1% or 1°. "
                + "Give [field] in a station file.";

    /// <summary>The components along geodetic north, east and down, at a height over the WGS 84 ellipsoid.</summary>
    public static (double North, double East, double Down) VectorNt(Site site, double year, double heightKm)
    {
        // North has no meaning at a pole itself, so the site is moved a few centimetres down its meridian.
        double latitude = double.DegreesToRadians(Math.Clamp(site.LatitudeDeg, -89.9999999, 89.9999999));
        var (sin, cos) = Math.SinCos(latitude);
        const double Eccentricity2 = Flattening * (2 - Flattening);
        double normalKm = EquatorRadiusKm / Math.Sqrt(1 - (Eccentricity2 * sin * sin));
        double axisKm = (normalKm + heightKm) * cos, planeKm = ((normalKm * (1 - Eccentricity2)) + heightKm) * sin;
        double geocentric = Math.Atan2(planeKm, axisKm);

        var (north, east, down) = SphericalNt(
            double.Hypot(axisKm, planeKm),
            geocentric,
            double.DegreesToRadians(site.LongitudeDeg),
            Math.Clamp(year, WorldMagneticModel.FirstYear - TrendYears, WorldMagneticModel.LastYear + TrendYears));
        var (sinTilt, cosTilt) = Math.SinCos(geocentric - latitude);
        return ((north * cosTilt) - (down * sinTilt), east, (north * sinTilt) + (down * cosTilt));
    }

    /// <summary>B = −∇V, with V = a Σ (a/r)ⁿ⁺¹ (g cos mλ + h sin mλ) Pₙᵐ(sin φ).</summary>
    private static (double North, double East, double Down) SphericalNt(
        double radiusKm, double latitude, double longitude, double year)
    {
        var (sin, cos) = Math.SinCos(latitude);
        double north = 0, east = 0, down = 0, sectoral = 1;
        for (int m = 0; m <= WorldMagneticModel.Degree; m++)
        {
            sectoral *= m == 0 ? 1 : m == 1 ? cos : cos * Math.Sqrt(1 - (0.5 / m));
            var (sinOrder, cosOrder) = Math.SinCos(m * longitude);

            // Pₙᵐ and its derivative by φ, raised in degree from n = m.
            double p = sectoral, slope = -m * sin / cos * sectoral, pBelow = 0, slopeBelow = 0;
            for (int n = m; n <= WorldMagneticModel.Degree; n++)
            {
                var (g, h) = n == 0 ? (0, 0) : WorldMagneticModel.At(n, m, year);
                double falloff = Math.Pow(WorldMagneticModel.RadiusKm / radiusKm, n + 2), wave = (g * cosOrder) + (h * sinOrder);
                north -= falloff * wave * slope;
                east += falloff * m * ((g * sinOrder) - (h * cosOrder)) * p / cos;
                down -= falloff * (n + 1) * wave * p;

                double norm = Math.Sqrt(((n + 1) * (n + 1)) - (m * m));
                double up = ((2 * n) + 1) / norm, back = Math.Sqrt((n * n) - (m * m)) / norm;
                (slope, slopeBelow) = ((up * ((sin * slope) + (cos * p))) - (back * slopeBelow), slope);
                (p, pBelow) = ((up * sin * p) - (back * pBelow), p);
            }
        }

        return (north, east, down);
    }

    private static double Year(DateTimeOffset time)
    {
        DateTime utc = time.UtcDateTime;
        return utc.Year + ((utc.DayOfYear - 1 + utc.TimeOfDay.TotalDays) / (DateTime.IsLeapYear(utc.Year) ? 366 : 365));
    }
}
