using IonoHil.Core;
using IonoHil.Sim.Medium;

namespace IonoHil.Sim.Rays;

/// <summary>
/// Collisional loss at a point of a ray: Kryukovsky et al. (2022), equations 19 and 20 without their misprints.
/// </summary>
internal static class RayAbsorption
{
    /// <summary>(ω/c) χ in dB per km along the wave normal, where χ = −Im √ε.</summary>
    public static double DbPerKm(Wave wave, double x, double sinSquared, double heightKm)
    {
        double z = CollisionProfile.PerSecond(heightKm) / (2e6 * Math.PI * wave.FrequencyMhz);
        double y = wave.YAt(heightKm), transverse = y * y * sinSquared, longitudinal = (y * y) - transverse;

        // W = U − X = w − iZ. Rounding must not carry w past zero, where the root changes branch.
        double w = Math.Max(1 - x, 0);
        var (rootRe, rootIm) =
            LowerRoot((transverse * transverse) + (4 * longitudinal * ((w * w) - (z * z))), 8 * longitudinal * w * z);
        double sumRe = transverse + rootRe, sumIm = rootIm;

        // ε = 1 − X/(U + T), with T = 2Y_L² W/S for the o wave, T = −S/(2W) for the x wave, and S = Y_T² + root.
        double crossRe = (w * sumRe) - (z * sumIm), crossIm = -(z * sumRe) - (w * sumIm);
        double scale = wave.Mode == WaveMode.Ordinary
            ? 2 * longitudinal / ((sumRe * sumRe) + (sumIm * sumIm) + double.Epsilon)
            : -0.5 / ((w * w) + (z * z));
        double re = 1 + (scale * crossRe), im = (scale * (wave.Mode == WaveMode.Ordinary ? crossIm : -crossIm)) - z;
        double share = x / ((re * re) + (im * im));
        return -Plasma.DbPerNeper * wave.WavenumberPerKm * LowerRoot(1 - (share * re), Math.Abs(share * im)).Im;
    }

    /// <summary>√(a − ib) for b ≥ 0, keeping the digits of a small part.</summary>
    private static (double Re, double Im) LowerRoot(double a, double b)
    {
        double large = Math.Sqrt(0.5 * (Math.Sqrt((a * a) + (b * b)) + Math.Abs(a)));
        double small = large > 0 ? 0.5 * b / large : 0;
        return a >= 0 ? (large, -small) : (small, -large);
    }
}
