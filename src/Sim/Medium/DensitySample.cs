namespace IonoHil.Sim.Medium;

/// <summary>Electron density at one height, in cm⁻³, with its first two derivatives per km.</summary>
internal readonly record struct DensitySample(double Value, double Slope, double Curvature)
{
    public static DensitySample operator +(DensitySample a, DensitySample b) =>
        new(a.Value + b.Value, a.Slope + b.Slope, a.Curvature + b.Curvature);

    public static DensitySample operator *(DensitySample a, DensitySample b) => new(
        a.Value * b.Value,
        (a.Slope * b.Value) + (a.Value * b.Slope),
        (a.Curvature * b.Value) + (2 * a.Slope * b.Slope) + (a.Value * b.Curvature));
}
