using System.Numerics;
using IonoHil.Core;

namespace IonoHil.Sim.Rays;

/// <summary>
/// The polarization coefficients of Kryukovsky et al. (2022), equations 9 to 12. Axis 1 is along k, axis 2 along the part of the
/// geomagnetic field across k, and axis 3 completes a right-handed set. E₃/E₂ = iR holds for the time factor exp(−iωt).
/// </summary>
/// <param name="R">The transverse coefficient; ±1 is circular. Infinite for an x wave across the field.</param>
/// <param name="TanPsi">The longitudinal coefficient E₁/E₂.</param>
internal readonly record struct WavePolarization(double R, double TanPsi)
{
    public static WavePolarization Of(Wave wave, Vec3 p, double x)
    {
        double epsilon = p.Dot(p), cos = p.Dot(wave.FieldDirection) / p.Length, sin = wave.Across(p).Length / p.Length;

        // R_o/(1 − X), in a form that survives X = 1 and Y = 0; and R_o R_x = −1.
        double w = 1 - x, transverse = wave.Y * sin * sin;
        double reduced = -2 * cos / (transverse + double.Hypot(transverse, 2 * cos * w));
        if (wave.Mode == WaveMode.Extraordinary)
        {
            reduced = -1 / (reduced * w * w);
        }

        return new(reduced * w, -reduced * wave.Y * sin * (1 - epsilon));
    }

    /// <summary>The ellipse that level antennas see of a wave that arrives with the refractive index vector p.</summary>
    public static Polarization AtGround(Wave wave, Vec3 p)
    {
        Vec3 across = p.Cross(wave.FieldDirection);
        across = across.Length > 1e-12 ? across : p.Cross(new(0, 1, 0));
        Vec3 third = 1 / across.Length * across, second = third.Cross(1 / p.Length * p);
        double cos = p.Dot(wave.FieldDirection) / p.Length, transverse = wave.Y * (1 - (cos * cos));
        double ordinaryR = cos == 0 ? 0 : -2 * cos / (transverse + double.Hypot(transverse, 2 * cos));

        // With exp(+iωt), (E₂, E₃) is (1, −iR_o) for the o wave and (−iR_o, 1) for the x wave.
        var (major, minor) = wave.Mode == WaveMode.Ordinary ? (second, third) : (third, second);
        return new JonesVector(
            new Complex(major.North, -ordinaryR * minor.North),
            new Complex(major.East, -ordinaryR * minor.East)).ToPolarization();
    }
}
