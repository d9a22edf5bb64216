using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Medium;

/// <summary>Collisional loss: Kryukovsky et al. (2022), equations 19 and 20 without their misprints.</summary>
internal static class Extinction
{
    /// <summary>
    /// χ = −Im √ε, where ε = 1 − X/(1 − iZ + t) and t is a root of W t² + Y_T² t − W Y_L² = 0 with W = w − iZ. The caller gives
    /// w = 1 − X, and keeps rounding from carrying it past zero, where the root changes branch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Of(bool isOrdinary, Lanes x, Lanes w, Lanes y, Lanes z, Lanes sin2, Lanes cos2)
    {
        Lanes transverse = y * sin2;
        var (rootRe, rootIm) = ComplexRoot((transverse * transverse) + (4 * cos2 * ((w * w) - (z * z))), 8 * cos2 * w * z);

        // t is a quotient of W and Y_T²/Y + root, one way up for each mode; both have a negative imaginary part.
        Lanes sumRe = transverse + rootRe;
        Lanes dot = (w * sumRe) + (z * rootIm), cross = (w * rootIm) - (z * sumRe);
        Lanes scale = isOrdinary
            ? 2 * cos2 * y / ((sumRe * sumRe) + (rootIm * rootIm))
            : -0.5 * y / ((w * w) + (z * z));
        Lanes re = Lanes.One + (scale * dot), im = (scale * (isOrdinary ? cross : -cross)) - z;
        Lanes ratio = x / ((re * re) + (im * im));
        return ComplexRoot(Lanes.One - (ratio * re), ratio * im).Imaginary;
    }

    /// <summary>The real and imaginary parts, both taken positive, of √(re ± i·im).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Lanes Real, Lanes Imaginary) ComplexRoot(Lanes re, Lanes im)
    {
        Lanes larger = Vector.SquareRoot((0.5 * (Vector.SquareRoot((re * re) + (im * im)) + Vector.Abs(re))) + new Lanes(1e-300));
        Lanes smaller = 0.5 * Vector.Abs(im) / larger;
        Vector<long> positive = Vector.GreaterThanOrEqual(re, Lanes.Zero);
        return (Vector.ConditionalSelect(positive, larger, smaller), Vector.ConditionalSelect(positive, smaller, larger));
    }
}
