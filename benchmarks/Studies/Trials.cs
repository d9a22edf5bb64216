using System.Diagnostics;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Formats.Backgrounds;
using IonoHil.Sim;

namespace IonoHil.Benchmarks.Studies;

/// <summary>The seeded experiments behind the accuracy figures. Each takes a seed and runs one sounding.</summary>
internal static class Trials
{
    private static readonly Imperfections Typical = new(1, 1);
    private static readonly Imperfections Harsh = new(1, 2) { FadingDb = 3, RippleDb = 2 };

    public static Trial Unknown(int seed) => Run(seed, DisturbedChapman, Typical, known: false);

    public static Trial UnknownShape(int seed) => Run(seed, skies => skies.Disturbed(skies.OtherShape()), Typical, known: false);

    public static Trial Known(int seed) => Run(seed, DisturbedChapman, Typical, known: true);

    public static Trial AmplitudeOnly(int seed) => Run(seed, DisturbedChapman, new(0.5, null), known: true);

    public static Trial Quiet(int seed) => Run(seed, skies => EitherShape(skies, seed), Harsh, known: false);

    public static Trial QuietLedged(int seed) => Run(seed, skies => skies.Ledged(), Harsh, known: false);

    public static Trial UnknownLedged(int seed) => Run(seed, skies => skies.Disturbed(skies.Ledged()), Typical, known: false);

    public static Trial QuietClean(int seed) => Run(seed, skies => EitherShape(skies, seed), new(0.3, 0.3), known: false);

    public static Trial QuietAmplitudeOnly(int seed) =>
        Run(seed, skies => skies.Chapman(), Harsh with { HeightKm = null }, known: true);

    public static Trial Flat(int seed) => Run(seed, DisturbedChapman, new(0.5, 0.5), known: true);

    public static Trial Blob(int seed) => Run(seed, ChapmanWithBlob, new(0.5, 0.5), known: true);

    public static Trial Run(int seed, Func<RandomSkies, IonosphereModel> make, Imperfections noise, bool known)
    {
        RandomSkies skies = new(seed);
        IonosphereModel truth = make(skies);
        Sounding sounding = skies.Sound(truth, noise);
        CompareOptions options = new() { Background = known ? truth with { Disturbances = [] } : null };
        long start = Stopwatch.GetTimestamp();
        Comparison result = Comparator.Compare(sounding, truth.Field, options);
        return new(seed, truth, result, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    private static IonosphereModel DisturbedChapman(RandomSkies skies) => skies.Disturbed(skies.Chapman());

    private static IonosphereModel EitherShape(RandomSkies skies, int seed) =>
        seed % 2 == 0 ? skies.Chapman() : skies.OtherShape();

    private static IonosphereModel ChapmanWithBlob(RandomSkies skies)
    {
        IonosphereModel sky = DisturbedChapman(skies);
        return sky with { Disturbances = [sky.Disturbances[0] with { HorizontalHalfWidthKm = skies.Between(30, 100) }] };
    }
}
