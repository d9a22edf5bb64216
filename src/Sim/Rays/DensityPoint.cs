namespace IonoHil.Sim.Rays;

/// <summary>Electron density at a point, in cm⁻³, with its rate per second and its first and second derivatives per km.</summary>
internal struct DensityPoint
{
    public double Value, Rate;
    public Vec3 Gradient;
    public double EastEast, EastNorth, EastUp, NorthNorth, NorthUp, UpUp;

    public readonly Vec3 GradientChange(Vec3 move) => new(
        (EastEast * move.East) + (EastNorth * move.North) + (EastUp * move.Up),
        (EastNorth * move.East) + (NorthNorth * move.North) + (NorthUp * move.Up),
        (EastUp * move.East) + (NorthUp * move.North) + (UpUp * move.Up));
}
