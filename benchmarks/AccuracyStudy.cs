using System.Globalization;
using IonoHil.Benchmarks.Studies;
using IonoHil.Compare;
using IonoHil.Compare.Inference;
using IonoHil.Core;
using IonoHil.Sim.Layered;

namespace IonoHil.Benchmarks;

internal sealed class AccuracyStudy : IBenchmarkCommand
{
    private static readonly Dictionary<string, Func<int, Trial>> Experiments = new()
    {
        ["unknown"] = Trials.Unknown,
        ["unknown-shape"] = Trials.UnknownShape,
        ["unknown-ledge"] = Trials.UnknownLedged,
        ["known"] = Trials.Known,
        ["amplitude"] = Trials.AmplitudeOnly,
        ["quiet"] = Trials.Quiet,
        ["quiet-ledge"] = Trials.QuietLedged,
        ["quiet-clean"] = Trials.QuietClean,
        ["quiet-amplitude"] = Trials.QuietAmplitudeOnly,
        ["flat"] = Trials.Flat,
        ["blob"] = Trials.Blob,
    };

    public string Name => "accuracy";

    public string Description =>
        $"[EXPERIMENT|all] [SKIES] [FIRST_SEED] [-v]: the comparator on seeded skies ({string.Join(", ", Experiments.Keys)}).";

    public Task RunAsync(string[] args)
    {
        int Number(int place, int usual) =>
            place < args.Length && int.TryParse(args[place], CultureInfo.InvariantCulture, out int given) ? given : usual;
        bool IsWanted(string name) => args is [] or ["all", ..] || args[0].Split(',').Contains(name);
        foreach (var (name, experiment) in Experiments.Where(pair => IsWanted(pair.Key)))
        {
            Trial[] trials = Concurrent.Each(Enumerable.Range(Number(2, 1000), Number(1, 200)), experiment);
            foreach (Trial trial in trials.Where(trial => args.Contains("-v") || IsSurprise(trial)))
            {
                Console.WriteLine(Describe(trial));
            }

            Summarise(name, trials);
        }

        return Task.CompletedTask;
    }

    private static bool IsSurprise(Trial trial) => trial.Truth.Disturbances.Count == 0
        ? trial.Result.Status != SkyStatus.Quiet
        : trial.Found is null || trial.Result.Disturbances.Count > 1;

    private static string Describe(Trial trial)
    {
        string truth = string.Concat(trial.Truth.Disturbances.Select(one =>
            $"true {one.DensityCm3 / trial.Truth.BackgroundAt(one.HeightKm).Value:P1} {one.HeightKm:F1} km "
            + $"±{one.HalfWidthKm:F1} L {one.HorizontalHalfWidthKm:F0}; "));
        string found = string.Concat(trial.Result.Disturbances.Select(Describe));
        string misfit = $"{trial.Result.Fit.HeightMedianAbsKm:F2} km", statement = found == "" ? trial.Result.Statement : "";
        return $"  seed {trial.Seed}: {truth}{found}{misfit}, {trial.Seconds:F1} s. {statement}";
    }

    private static string Describe(DisturbanceEstimate found)
    {
        Estimate? size = found.HorizontalHalfWidthKm;
        return $"found {found.RelativeDensity:P1} {found.HeightKm.Value:F1} km ±{found.HalfWidthKm.Value:F1} "
            + $"L {size?.Value:F0} ({size?.Low:F0}-{size?.High:F0}) significance {found.Significance:F0}; ";
    }

    private static string Share(Trial[] among, Func<Trial, bool> holds) => $"{among.Count(holds)}/{among.Length}";

    private static double FoF2ErrorMhz(Trial trial)
    {
        double trueMhz = new LayeredSimulator(trial.Truth with { Disturbances = [] }).CriticalFrequencyMhz(WaveMode.Ordinary);
        return Math.Abs(trial.Result.FoF2Mhz?.Value - trueMhz ?? 9);
    }

    private static void Summarise(string name, Trial[] trials)
    {
        double Median(Func<Trial, double> of) => trials.Select(of).Order().ElementAt(trials.Length / 2);

        Console.WriteLine($"{name}: {Median(trial => trial.Seconds):F2} s a sounding, "
            + $"at most {trials.Max(trial => trial.Seconds):F1} s; foF2 off by a median of {Median(FoF2ErrorMhz):F4} MHz");
        if (trials[0].Truth.Disturbances.Count == 0)
        {
            Console.WriteLine($"  false alarms {Share(trials, trial => trial.Result.Status == SkyStatus.Disturbed)}, "
                + $"undetermined {Share(trials, trial => trial.Result.Status == SkyStatus.Undetermined)}");
            return;
        }

        Trial[] found = [.. trials.Where(trial => trial.Found is not null)];
        string extra = Share(trials, trial => trial.Result.Disturbances.Count > (trial.Found is null ? 0 : 1));
        Console.WriteLine($"  detected {found.Length}/{trials.Length}, wrong or extra ones {extra}");
        Console.WriteLine($"  median error: density {Median(trial => trial.DensityError):P1}, "
            + $"width {Median(trial => trial.WidthError):P1}, height {Median(trial => trial.HeightErrorKm):F2} km; "
            + $"within 3% and 0.5 km {Share(trials, trial => trial.IsWithin(0.03, 0.5))}");
        Console.WriteLine("  intervals cover: "
            + $"density {Share(found, trial => Trial.Covers(trial.Found?.DensityCm3, trial.True.DensityCm3))}, "
            + $"width {Share(found, trial => Trial.Covers(trial.Found?.HalfWidthKm, trial.True.HalfWidthKm))}, "
            + $"height {Share(found, trial => Trial.Covers(trial.Found?.HeightKm, trial.True.HeightKm))}");
        Console.WriteLine(HorizontalSummary(trials, found));
    }

    private static string HorizontalSummary(Trial[] trials, Trial[] found)
    {
        static Estimate? Size(Trial trial) => trial.Found?.OverheadHalfWidthKm;
        static bool IsClose(Trial trial) => Math.Abs((Size(trial)?.Value / trial.True.HorizontalHalfWidthKm) - 1 ?? 1) < 0.25;
        static bool Holds(Trial trial) => Trial.Covers(Size(trial), trial.True.HorizontalHalfWidthKm ?? 0);

        string claimed = $"  horizontal size claimed {Share(trials, trial => Size(trial)?.Value is not null)}";
        return trials[0].True.HorizontalHalfWidthKm is null
            ? claimed
            : $"{claimed}, within 25% {Share(trials, IsClose)}, interval or bound holds {Share(found, Holds)}";
    }
}
