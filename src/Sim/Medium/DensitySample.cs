namespace IonoHil.Sim.Medium;

/// <summary>Electron density at one height, in cm⁻³, with its first two derivatives per km.</summary>
internal readonly record struct DensitySample(double Value, double Slope, double Curvature)
{
    /// <summary>One of evenly spaced densities from the ground up, with the slope from a difference of fourth order.</summary>
    public static DensitySample Among(double[] densitiesCm3, double heightKm, double stepKm)
    {
        int at = (int)Math.Round(heightKm / stepKm), i = Math.Clamp(at, 2, densitiesCm3.Length - 3);
        double near = densitiesCm3[i + 1] - densitiesCm3[i - 1], far = densitiesCm3[i + 2] - densitiesCm3[i - 2];
        return new(densitiesCm3[at], ((8 * near) - far) / (12 * stepKm), 0);
    }

    public static DensitySample operator +(DensitySample a, DensitySample b) =>
        new(a.Value + b.Value, a.Slope + b.Slope, a.Curvature + b.Curvature);

    public static DensitySample operator *(DensitySample a, DensitySample b) => new(
        a.Value * b.Value,
        (a.Slope * b.Value) + (a.Value * b.Slope),
        (a.Curvature * b.Value) + (2 * a.Slope * b.Slope) + (a.Value * b.Curvature));
}
