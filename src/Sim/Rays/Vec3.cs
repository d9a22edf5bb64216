namespace IonoHil.Sim.Rays;

/// <summary>A vector along east, north and up.</summary>
internal readonly record struct Vec3(double East, double North, double Up)
{
    public double Length => Math.Sqrt(Dot(this));

    public Vec2 Horizontal => new(East, North);

    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.East + b.East, a.North + b.North, a.Up + b.Up);

    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.East - b.East, a.North - b.North, a.Up - b.Up);

    public static Vec3 operator *(double k, Vec3 a) => new(k * a.East, k * a.North, k * a.Up);

    public double Dot(Vec3 other) => (East * other.East) + (North * other.North) + (Up * other.Up);

    public Vec3 Cross(Vec3 other) => new(
        (North * other.Up) - (Up * other.North),
        (Up * other.East) - (East * other.Up),
        (East * other.North) - (North * other.East));
}
