using IonoHil.Compare.Inference;

namespace IonoHil.Compare.Models;

/// <summary>
/// The priors of the <see cref="RegularLayers"/>. They summarise fits to ARTIST's profiles from Boulder, Tromsø and Jicamarca, and
/// to IRI's and NeQuick's formulas.
/// </summary>
internal static class LayerPriors
{
    public const double HighestEKm = 140;

    private const double UsualF1Km = 180, HighestF1Km = 240;

    /// <summary>The bells' spread grows by this much in its logarithm for each unit of u under the peak.</summary>
    private const double DetailGrowth = 0.5;

    /// <summary>How far the logarithm of the F2 layer's thickness strays from its trend by day, at u = 1.</summary>
    private static readonly Family Detail = new(0.12, 0.7, 1.5);

    /// <summary>Plain Chapman layers that add up, with F1 as good as optional.</summary>
    public static RegularLayers Chapman(Landmarks marks)
    {
        static Parameter Fixed(double value) => new(value, 1e-6, 1, value, value);
        Parameter[] free = Free(marks).Parameters;
        free[RegularLayers.F1] = free[RegularLayers.F1] with { Sigma = 2.5 };
        free[RegularLayers.F1 + 1] = free[RegularLayers.F1 + 1] with { Mean = UsualF1Km, Max = HighestF1Km };
        free[RegularLayers.F1 + 2] = free[RegularLayers.F1 + 2] with { Sigma = 0.4 };
        return new([.. free[..RegularLayers.EFoot], Fixed(1), Fixed(1), Fixed(0), Fixed(0), Fixed(0)], marks.CriticalCm3);
    }

    public static RegularLayers Free(Landmarks marks)
    {
        double Between(double night, double day) => double.Lerp(night, day, marks.Dayness);

        // A layer at a higher density than foF1's would be a disturbance.
        double f1TopKm = Math.Clamp(marks.LevelKm(Ledge.HighCm3(marks)), 150, HighestF1Km);

        // Bells reach a little under the E layer's density, where that layer hides them.
        double eU = Math.Sqrt(Math.Max(Math.Log(marks.TopCm3 / marks.ECm3), 0.1));
        IEnumerable<Parameter> bells = Enumerable.Range(1, Bottomside.MostTerms - 1).Select(Bottomside.CentreU)
            .TakeWhile(u => u < eU + (1.5 * Bottomside.SpacingU))
            .Select(u => new Parameter(0, Between(0.7, 1) * Math.Exp(DetailGrowth * (u - 1)), 0.25, -3, 3, Detail));
        return new(
            [
                Parameter.Log(marks.TopCm3, marks.CriticalCm3 is null ? 0.4 : 0.2, 0.05, marks.TopCm3 / 5, 20 * marks.TopCm3),
                new(marks.PeakKm, 60, 8, 150, 800),
                Parameter.Log(42, 0.5, 0.1, 5, 200),

                // F1. A thinner one would draw a Gaussian's cusp, and hold the search there.
                Parameter.Log(Between(0.15, 0.3) * marks.ECm3, 1.2, 0.3, marks.ECm3 / 300, marks.TopCm3),
                new(Math.Min(UsualF1Km, f1TopKm), 25, 8, 130, f1TopKm),
                Parameter.Log(34, 0.3, 0.15, 20, 90),

                // E.
                Parameter.Log(marks.ECm3, marks.ELogSpread, 0.1, marks.ECm3 / 300, marks.FirstCm3),
                new(106, 8, 3, 85, HighestEKm),
                Parameter.Log(7.5, 0.5, 0.15, 2, 25),

                new(1, 0.8, 0.3, -1.5, 4), // the E layer's foot
                new(-0.2, 1.2, 0.3, -3, 2), // the F1 layer's skew, from NeQuick's of about −1.4 to Chapman's of 1
                new(0.3, 0.5, 0.25, -2, 2.5), // the E layer's topside
                new(0, 0.4, 0.15, -1.5, 1.5), // the F2 layer's topside
                Parameter.Log(0.3, 0.7, 0.3, 0.03, 1.5), // the softness
                new(Between(0.25, 0.7), 0.35, 0.15, -2, 3), // the thickness's trend
                .. bells,
            ],
            marks.CriticalCm3);
    }
}
