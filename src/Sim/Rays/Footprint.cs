namespace IonoHil.Sim.Rays;

/// <summary>The matrix ∂(x, y)/∂(s_x, s_y): how far a ray's landing point moves, in km, per unit of each launch sine.</summary>
internal readonly record struct Footprint(Vec2 PerEast, Vec2 PerNorth)
{
    public double Determinant => PerEast.Cross(PerNorth);

    /// <summary>The change of launch that moves the landing point least, as a unit vector.</summary>
    public Vec2 NarrowDirection
    {
        get
        {
            double widest = Math.Atan2(2 * PerEast.Dot(PerNorth), PerEast.Dot(PerEast) - PerNorth.Dot(PerNorth)) / 2;
            return new(-Math.Sin(widest), Math.Cos(widest));
        }
    }

    public Vec2 Apply(Vec2 sines) => (sines.East * PerEast) + (sines.North * PerNorth);

    /// <summary>The change of launch that moves the landing point by a distance; by least squares at a caustic.</summary>
    public Vec2 Solve(Vec2 distanceKm)
    {
        double size = PerEast.Dot(PerEast) + PerNorth.Dot(PerNorth);
        return Math.Abs(Determinant) > 1e-7 * size
            ? 1 / Determinant * new Vec2(distanceKm.Cross(PerNorth), PerEast.Cross(distanceKm))
            : 1 / size * new Vec2(PerEast.Dot(distanceKm), PerNorth.Dot(distanceKm));
    }
}
