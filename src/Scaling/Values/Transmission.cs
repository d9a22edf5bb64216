namespace IonoHil.Scaling.Values;

/// <summary>URSI's standard transmission curve for 3000 km.</summary>
internal static class Transmission
{
    private static readonly double[] HeightsKm = [200, 250, 300, 350, 400, 500, 600, 700, 800];
    private static readonly double[] Factors = [4.55, 4.05, 3.65, 3.33, 3.08, 2.69, 2.40, 2.20, 2.04];

    /// <summary>
    /// The oblique frequency over the vertical one that has this virtual height. It is nearly a power of the height.
    /// </summary>
    public static double Factor(double heightKm)
    {
        int upper = Math.Clamp(HeightsKm.Count(tabulatedKm => tabulatedKm < heightKm), 1, HeightsKm.Length - 1);
        double power = Math.Log(Factors[upper] / Factors[upper - 1]) / Math.Log(HeightsKm[upper] / HeightsKm[upper - 1]);
        return Factors[upper] * Math.Pow(heightKm / HeightsKm[upper], power);
    }
}
