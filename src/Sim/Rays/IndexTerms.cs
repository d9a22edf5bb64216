using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Rays;

/// <summary>
/// F(p), the X at which a wave has the refractive index vector p = ck/ω, and its derivatives by Y, by u = p² and by v, the
/// square of p across the field.
/// </summary>
/// <remarks>
/// With s = 1 − u, the cold-plasma dispersion relation is a cubic in X. Putting X = s(1 + Yη) divides out its double roots in
/// vacuum and without a field, and leaves Q(η) = (η² − 1)(u − sYη) + v(1 + Yη) = 0. The x wave is the lowest root and the o wave
/// the middle one. Unlike the Appleton-Hartree index, F is smooth at k = 0 and at the Spitze, so one Hamiltonian X(r) − F(p)
/// serves the whole ray.
/// </remarks>
internal struct IndexTerms
{
    public Lanes F, FU, FV, FY, FUU, FUV, FVV, FUY, FVY, FYY;

    /// <summary>The root itself.</summary>
    public Lanes Eta;

    /// <summary>By implicit differentiation of Q(η; u, v, Y) = 0, which is linear in u and v.</summary>
    public static void Of(Lanes u, Lanes v, Lanes y, bool isOrdinary, out IndexTerms terms) =>
        Near(new(double.NaN), u, v, y, isOrdinary, out terms);

    /// <summary>The same from the root at a point nearby, which saves half the search for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Near(Lanes nearEta, Lanes u, Lanes v, Lanes y, bool isOrdinary, out IndexTerms terms)
    {
        Lanes one = Lanes.One, s = one - u, sy = s * y;
        if (y == Lanes.Zero)
        {
            terms = new() { F = s, FU = -one };
            return;
        }

        Lanes eta = Root(nearEta, u, v, y, isOrdinary), xi = one + (y * eta), m = (eta * eta) - one;
        Lanes k = -one / ((2 * eta * (u - (sy * eta))) - (m * sy) + (v * y));
        Lanes qEtaEta = (2 * u) - (6 * sy * eta), qEtaU = (2 * eta * xi) + (m * y), qEtaY = v - (s * ((3 * eta * eta) - one));
        Lanes etaU = k * m * xi, etaV = k * xi, etaY = k * eta * (v - (m * s)), xiY = eta + (y * etaY);
        Lanes etaUU = k * etaU * ((qEtaEta * etaU) + (2 * qEtaU));
        Lanes etaUV = k * ((qEtaEta * etaU * etaV) + (qEtaU * etaV) + (y * etaU));
        Lanes etaVV = k * etaV * ((qEtaEta * etaV) + (2 * y));
        Lanes etaUY = k * ((qEtaEta * etaU * etaY) + (qEtaU * etaY) + (qEtaY * etaU) + (m * eta));
        Lanes etaVY = k * ((qEtaEta * etaV * etaY) + (y * etaY) + (qEtaY * etaV) + eta);
        Lanes etaYY = k * etaY * ((qEtaEta * etaY) + (2 * qEtaY));
        terms.Eta = eta;
        terms.F = s * xi;
        terms.FU = (sy * etaU) - xi;
        terms.FV = sy * etaV;
        terms.FY = s * xiY;
        terms.FUU = (sy * etaUU) - (2 * y * etaU);
        terms.FUV = (sy * etaUV) - (y * etaV);
        terms.FVV = sy * etaVV;
        terms.FUY = (s * (etaU + (y * etaUY))) - xiY;
        terms.FVY = s * (etaV + (y * etaVY));
        terms.FYY = s * ((2 * etaY) + (y * etaYY));
    }

    /// <summary>
    /// Laguerre's method, which on a polynomial with real roots goes steadily to the next root on the chosen side.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Root(Lanes near, Lanes u, Lanes v, Lanes y, bool isOrdinary)
    {
        Lanes sy = (Lanes.One - u) * y;
        double side = isOrdinary ? 1 : -1;

        // A start will do if it lies on the root's own slope of the cubic.
        Lanes nearSlope = (near * ((2 * u) - (3 * sy * near))) + sy + (v * y);
        Lanes eta = Vector.ConditionalSelect(
            Vector.GreaterThan(side * nearSlope, Lanes.Zero) & (isOrdinary ? Vector<long>.AllBitsSet : Vector.LessThan(near, default)),
            near,
            isOrdinary ? Lanes.Zero : -Lanes.One);
        for (int i = 0; i < 60; i++)
        {
            Lanes m = (eta * eta) - Lanes.One, rest = u - (sy * eta), q = (m * rest) + (v * (Lanes.One + (y * eta)));
            Lanes slope = (2 * eta * rest) - (m * sy) + (v * y), curvature = (2 * u) - (6 * sy * eta);
            Lanes step = 3 * q / (slope + (side * Vector.SquareRoot(Vector.Abs((4 * slope * slope) - (6 * q * curvature)))));
            eta -= step;
            if (!Vector.GreaterThanAny(Vector.Abs(step) * (Vector.Abs(curvature) + Vector.Abs(slope)), 1e-4 * Vector.Abs(slope)))
            {
                break; // Convergence is cubic, so what is left is under 10⁻¹².
            }
        }

        return eta;
    }
}
