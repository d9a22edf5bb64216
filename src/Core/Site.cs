namespace IonoHil.Core;

/// <summary>A station's geodetic position (WGS 84).</summary>
/// <param name="LatitudeDeg">Positive north.</param>
/// <param name="LongitudeDeg">Positive east.</param>
public sealed record Site(double LatitudeDeg, double LongitudeDeg)
{
    internal const double EarthRadiusKm = 6371;

    /// <summary>Along the great circle.</summary>
    internal double DistanceKm(Site other)
    {
        var (a, b) = (Direction(), other.Direction());
        return 2 * EarthRadiusKm * Math.Asin(Math.Min(1, double.Hypot(double.Hypot(a.X - b.X, a.Y - b.Y), a.Z - b.Z) / 2));
    }

    internal Site HalfwayTo(Site other)
    {
        var (a, b) = (Direction(), other.Direction());
        return new(
            double.RadiansToDegrees(Math.Atan2(a.Z + b.Z, double.Hypot(a.X + b.X, a.Y + b.Y))),
            double.RadiansToDegrees(Math.Atan2(a.Y + b.Y, a.X + b.X)));
    }

    private (double X, double Y, double Z) Direction()
    {
        var (up, across) = double.SinCosPi(LatitudeDeg / 180);
        return (across * double.CosPi(LongitudeDeg / 180), across * double.SinPi(LongitudeDeg / 180), up);
    }
}
