using IonoHil.Core.Numerics;
using static System.FormattableString;

namespace IonoHil.Compare;

/// <summary>Checks a background that the user holds fixed against the fit in which it was free to give way.</summary>
internal static class HeldBackground
{
    /// <summary>Heights that miss by less than this, beyond their noise, leave a size usable.</summary>
    private const double ToleratedKm = 1.5;

    public static bool GivesWay(Inversion inversion) =>
        inversion is { Drifting: { } free, Horizontal: null or { Size: null or { Value: null } } }
        && free.Fit.Deviance < inversion.Finding.Fit.Deviance - 2 * DisturbanceSearch.LeastSignificance;

    /// <summary>Why no size can be given on this background; null if one can.</summary>
    public static string? Fault(Inversion inversion)
    {
        if (!GivesWay(inversion) || inversion.Drifting is not { } free)
        {
            return null;
        }

        Fit held = inversion.Finding.Fit;
        int observable = held.Data.MainObservable;
        static double Gap(double own, double loose) => double.IsNaN(loose) ? 0 : double.MinNumber(Math.Abs(own - loose), 999);
        double gap = Robust.Quantile(held.Prediction.Values[observable].Zip(free.Fit.Prediction.Values[observable], Gap), 0.75);
        string unit = observable == Observable.Height ? "km" : "dB";
        return gap < ToleratedKm ? null
            : "the given background does not match this sounding "
                + Invariant($"(a quarter of the echoes miss it by over {gap:F1} {unit}); fit the background instead");
    }

    /// <summary>The estimate, with intervals that cover the free fit's too if the background gives way.</summary>
    public static DisturbanceEstimate Widened(Inversion inversion, int index, DisturbanceEstimate held)
    {
        if (!GivesWay(inversion) || inversion.Drifting is not { } free)
        {
            return held;
        }

        static Estimate Cover(Estimate own, Estimate other) =>
            own with { Low = new[] { own.Low, other.Low }.Min(), High = new[] { own.High, other.High }.Max() };
        DisturbanceEstimate loose = Sizing.Estimate(free, index);
        return new(
            Cover(held.DensityCm3, loose.DensityCm3),
            Cover(held.HeightKm, loose.HeightKm),
            Cover(held.HalfWidthKm, loose.HalfWidthKm))
        {
            RelativeDensity = held.RelativeDensity,
            Significance = held.Significance,
        };
    }
}
