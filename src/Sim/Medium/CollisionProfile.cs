namespace IonoHil.Sim;

/// <summary>The effective electron collision frequency: Kryukovsky et al. (2022), equation 4.</summary>
internal static class CollisionProfile
{
    /// <summary>The formula overflows near the ground, so it is held constant below this height.</summary>
    public const double FloorKm = 40;

    public static double PerSecond(double heightKm)
    {
        double z = Math.Max(heightKm, FloorKm);
        return double.Exp10(-0.906 + (488.76 / z) + (0.00764 * z) - (7.736e-6 * z * z));
    }

    /// <summary>d ln ν/dz, per km.</summary>
    public static double LogSlope(double heightKm) =>
        heightKm < FloorKm ? 0 : Math.Log(10) * ((-488.76 / (heightKm * heightKm)) + 0.00764 - (2 * 7.736e-6 * heightKm));
}
