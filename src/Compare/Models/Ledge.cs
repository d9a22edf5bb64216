using System.Numerics;
using IonoHil.Compare.Inference;
using IonoHil.Core;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Compare.Models;

/// <summary>
/// The F1 ledge as IRI and ARTIST draw it: the profile flattens towards a corner, and rises at once above. At a depth d under
/// the corner it adds Σ a d exp(−d/W) to ln N, so the a's sum to the slope that is lost.
/// </summary>
internal sealed class Ledge(Landmarks marks, double cornerKm)
    : Formula(Role.Bend, new(cornerKm, 25, 2, 125, 300), LostSlope, LostSlope, LostSlope)
{
    /// <summary>NeQuick takes foF1 as 1.4 foE. Its logarithm scatters by this much about that.</summary>
    private const double FoF1OverFoE = 1.42, LogSpread = 0.13;

    /// <summary>Under this foE the sun is too low for a ledge; NeQuick has none below 2 MHz.</summary>
    private const double LeastFoEMhz = 1.9;

    private static readonly double[] ScalesKm = [4, 12, 36];

    /// <summary>Per km. The three together take away about the slope that ln N has at F1 heights.</summary>
    private static Parameter LostSlope => new(0.005, 0.006, 0.004, -0.004, 0.05);

    /// <summary>The density at which a ledge is expected; null where there can be none.</summary>
    public static double? UsualCm3(Landmarks marks) =>
        Plasma.FrequencyMhz(marks.ECm3) < LeastFoEMhz ? null : FoF1OverFoE * FoF1OverFoE * marks.ECm3;

    /// <summary>The density over which an F1 layer seldom has its peak.</summary>
    public static double HighCm3(Landmarks marks) => FoF1OverFoE * FoF1OverFoE * marks.ECm3 * Math.Exp(Spread(marks));

    public static bool MayLieAt(Landmarks marks, double densityCm3) =>
        Math.Abs(Math.Log(densityCm3 / UsualCm3(marks) ?? 0)) < 4 * LogSpread;

    /// <summary>A ledge is as likely as none at the usual foF1, and less so away from it.</summary>
    public override double Surprise(ReadOnlySpan<double> values, SkyProfile profile)
    {
        double logRatio = Math.Log(Math.Max(profile.BackgroundCm3(values[0]), 1) / (UsualCm3(marks) ?? marks.ECm3));
        return Math.Pow(logRatio / Spread(marks), 2);
    }

    protected override Lanes At(Lanes heightsKm, ReadOnlySpan<double> values)
    {
        // The corner is rounded over a kilometre, the profile's step.
        Lanes under = new Lanes(values[0]) - heightsKm, depthKm = 0.5 * (under + Vector.SquareRoot((under * under) + Lanes.One));
        Lanes slope = Lanes.Zero;
        for (int i = 0; i < ScalesKm.Length; i++)
        {
            slope += values[i + 1] * Exp(-depthKm / ScalesKm[i]);
        }

        return slope * depthKm;
    }

    /// <summary>Of the logarithm of its density.</summary>
    private static double Spread(Landmarks marks) => double.Hypot(2 * LogSpread, marks.ELogSpread / 2);
}
