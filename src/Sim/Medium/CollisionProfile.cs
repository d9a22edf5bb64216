using System.Numerics;
using System.Runtime.CompilerServices;

namespace IonoHil.Sim.Medium;

/// <summary>The effective electron collision frequency: Kryukovsky et al. (2022), equation 4.</summary>
internal static class CollisionProfile
{
    /// <summary>The formula overflows near the ground, so it is held constant below this height.</summary>
    public const double FloorKm = 40;

    // ln ν = −A + B/z + C z − D z²: the paper's coefficients, which are for lg ν, times ln 10.
    private const double Ln10 = 2.302585092994046;
    private const double A = 0.906 * Ln10, B = 488.76 * Ln10, C = 0.00764 * Ln10, D = 7.736e-6 * Ln10;

    public static double PerSecond(double heightKm)
    {
        double z = Math.Max(heightKm, FloorKm);
        return Math.Exp(-A + (B / z) + (z * (C - (D * z))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> PerSecond(Vector<double> heightsKm)
    {
        Vector<double> z = Vector.MaxNative(heightsKm, new(FloorKm));
        return Vector.Exp((new Vector<double>(B) / z) + (z * (new Vector<double>(C) - (D * z))) - new Vector<double>(A));
    }

    /// <summary>d ln ν/dz, per km.</summary>
    public static double LogSlope(double heightKm) =>
        heightKm < FloorKm ? 0 : C - (B / (heightKm * heightKm)) - (2 * D * heightKm);
}
