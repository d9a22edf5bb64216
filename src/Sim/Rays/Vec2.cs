namespace IonoHil.Sim.Rays;

/// <summary>A horizontal vector: a place on the ground, or the direction sines of a ray.</summary>
internal readonly record struct Vec2(double East, double North)
{
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>East of north, from 0 up to 360.</summary>
    public double AzimuthDeg => (double.RadiansToDegrees(Math.Atan2(East, North)) + 360) % 360;

    /// <summary>The elevation of the direction that has these sines.</summary>
    public double ElevationDeg => double.RadiansToDegrees(Math.Acos(Math.Min(Length, 1)));

    /// <summary>The cosine of the zenith angle of the direction that has these sines.</summary>
    public double ZenithCosine => Math.Sqrt(Math.Max(1 - Dot(this), 0));

    public static Vec2 operator +(Vec2 a, Vec2 b) => new(a.East + b.East, a.North + b.North);

    public static Vec2 operator -(Vec2 a, Vec2 b) => new(a.East - b.East, a.North - b.North);

    public static Vec2 operator *(double k, Vec2 a) => new(k * a.East, k * a.North);

    /// <summary>The direction sines of a launch.</summary>
    public static Vec2 Sines(double elevationDeg, double azimuthDeg)
    {
        var (east, north) = double.SinCosPi(azimuthDeg / 180);
        return double.CosPi(elevationDeg / 180) * new Vec2(east, north);
    }

    public double Dot(Vec2 other) => (East * other.East) + (North * other.North);

    public double Cross(Vec2 other) => (East * other.North) - (North * other.East);
}
