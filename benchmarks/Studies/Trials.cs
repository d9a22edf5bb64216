using System.Diagnostics;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Benchmarks.Studies;

/// <summary>One seeded sky and what the comparator made of it.</summary>
internal sealed record Trial(int Seed, IonosphereModel Truth, Comparison Result, double Seconds)
{
    public Disturbance True => Truth.Disturbances[0];

    /// <summary>The strongest reported disturbance, if it has the true one's sign and lies within 15 km of it.</summary>
    public DisturbanceEstimate? Found => Truth.Disturbances.Count > 0 && Result.Disturbances is [var first, ..]
        && first.DensityCm3.Value * True.DensityCm3 > 0 && Math.Abs(first.HeightKm.Value - True.HeightKm ?? 0) < 15 ? first : null;

    public double DensityError => Math.Abs((Found?.DensityCm3.Value / True.DensityCm3) - 1 ?? double.PositiveInfinity);

    public double WidthError => Math.Abs((Found?.HalfWidthKm.Value / True.HalfWidthKm) - 1 ?? double.PositiveInfinity);

    public double HeightErrorKm => Math.Abs(Found?.HeightKm.Value - True.HeightKm ?? double.PositiveInfinity);

    public static bool Covers(Estimate? estimate, double truth) => estimate is not null && !(estimate.Low > truth) && !(estimate.High < truth);
}

/// <summary>The seeded experiments behind the accuracy figures. Each takes a seed and runs one sounding.</summary>
internal static class Trials
{
    private static readonly Imperfections Typical = new(1, 1);
    private static readonly Imperfections Harsh = new(1, 2) { FadingDb = 3, RippleDb = 2 };

    public static Trial Unknown(int seed) => Run(seed, skies => skies.Disturbed(skies.Chapman()), Typical, known: false);

    public static Trial UnknownShape(int seed) => Run(seed, skies => skies.Disturbed(skies.OtherShape()), Typical, known: false);

    public static Trial Known(int seed) => Run(seed, skies => skies.Disturbed(skies.Chapman()), Typical, known: true);

    public static Trial AmplitudeOnly(int seed) => Run(seed, skies => skies.Disturbed(skies.Chapman()), new(0.5, null), known: true);

    public static Trial Quiet(int seed) => Run(seed, skies => seed % 2 == 0 ? skies.Chapman() : skies.OtherShape(), Harsh, known: false);

    public static Trial QuietClean(int seed) => Run(seed, skies => seed % 2 == 0 ? skies.Chapman() : skies.OtherShape(), new(0.3, 0.3), known: false);

    public static Trial QuietAmplitudeOnly(int seed) => Run(seed, skies => skies.Chapman(), Harsh with { HeightKm = null }, known: true);

    public static Trial Flat(int seed) => Run(seed, skies => skies.Disturbed(skies.Chapman()), new(0.5, 0.5), known: true);

    public static Trial Blob(int seed) => Run(
        seed,
        skies => skies.Disturbed(skies.Chapman()) is var sky && sky.Disturbances[0] is var flat
            ? sky with { Disturbances = [flat with { HorizontalHalfWidthKm = skies.Between(30, 100) }] } : throw new UnreachableException(),
        new(0.5, 0.5),
        known: true);

    public static Trial Run(int seed, Func<RandomSkies, IonosphereModel> make, Imperfections noise, bool known)
    {
        RandomSkies skies = new(seed);
        IonosphereModel truth = make(skies);
        Sounding sounding = skies.Sound(truth, noise);
        long start = Stopwatch.GetTimestamp();
        Comparison result = Comparator.Compare(sounding, truth.Field, new() { Background = known ? truth with { Disturbances = [] } : null });
        return new(seed, truth, result, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
