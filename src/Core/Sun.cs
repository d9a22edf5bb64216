namespace IonoHil.Core;

internal static class Sun
{
    /// <summary>The sun's angle from the zenith, good to 0.1° (the Astronomical Almanac's low-precision formulas).</summary>
    public static double ZenithDeg(Site site, DateTimeOffset time)
    {
        static double Radians(double degrees) => double.DegreesToRadians(degrees % 360);
        double days = (time - new DateTimeOffset(2000, 1, 1, 12, 0, 0, TimeSpan.Zero)).TotalDays;
        double anomaly = Radians(357.529 + (0.98560028 * days)), obliquity = Radians(23.439);
        double longitude = Radians(280.459 + (0.98564736 * days) + (1.915 * Math.Sin(anomaly)) + (0.02 * Math.Sin(2 * anomaly)));
        double declination = Math.Asin(Math.Sin(obliquity) * Math.Sin(longitude));
        double rightAscension = Math.Atan2(Math.Cos(obliquity) * Math.Sin(longitude), Math.Cos(longitude));
        double hourAngle = Radians(280.46062 + (360.98564737 * days) + site.LongitudeDeg) - rightAscension;
        var (sinLatitude, cosLatitude) = Math.SinCos(Radians(site.LatitudeDeg));
        double cosZenith = (sinLatitude * Math.Sin(declination)) + (cosLatitude * Math.Cos(declination) * Math.Cos(hourAngle));
        return double.RadiansToDegrees(Math.Acos(Math.Clamp(cosZenith, -1, 1)));
    }
}
