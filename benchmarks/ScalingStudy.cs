using System.Globalization;
using IonoHil.Benchmarks.Studies;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling;
using IonoHil.Scaling.Values;
using IonoHil.Sim.Layered;

namespace IonoHil.Benchmarks;

internal sealed class ScalingStudy : IBenchmarkCommand
{
    public string Name => "scaling";

    public string Description => "[FIRST_SEED]: 500 generated ionograms and 200 of clutter alone, beside their skies.";

    public Task RunAsync(string[] args)
    {
        int first = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 100_000;
        var skies = Enumerable.Range(first, 500).AsParallel().Select(seed => ScalingTrial.Draw(seed, hasSky: true))
            .Select(trial => (Trial: trial with { Sounding = new() }, Scaled: trial.Scale())).ToList();
        static bool Holds(Characteristic one, double? truth) => !(one.Low > truth) && !(one.High < truth);
        foreach (var kind in skies.GroupBy(sky => sky.Trial.Sounder.Name).OrderBy(kind => kind.Key, StringComparer.Ordinal)
            .Concat(skies.GroupBy(_ => "all")))
        {
            Console.WriteLine($"{kind.Key,-18} foF2 within 0.1 MHz: "
                + $"{kind.Count(sky => sky.Scaled.Values.FoF2Mhz.Value - sky.Trial.FoF2Mhz is >= -0.1 and <= 0.1)} of "
                + $"{kind.Count()}, "
                + $"interval or bound holds in {kind.Count(sky => Holds(sky.Scaled.Values.FoF2Mhz, sky.Trial.FoF2Mhz))}");
        }

        var peaks = skies.Select(sky => (sky.Scaled, DensityGrid.Of(sky.Trial.Sky!).Peaks)).ToList();
        var withE = peaks.FindAll(sky => sky.Scaled.Values.FoEMhz.Shown is not null && sky.Peaks[0].HeightKm < 140);
        var withPeak = peaks.FindAll(sky => sky.Scaled.Profile?.HmF2Km.Value is not null);
        Console.WriteLine(
            $"foE holds in {withE.Count(sky => Holds(sky.Scaled.Values.FoEMhz, Plasma.FrequencyMhz(sky.Peaks[0].DensityCm3)))} "
                + $"of {withE.Count}");
        Console.WriteLine(
            $"hmF2 holds in {withPeak.Count(sky => Holds(sky.Scaled.Profile!.HmF2Km, sky.Peaks[^1].HeightKm))} of "
                + $"{withPeak.Count}, "
            + $"median error "
            + $"{Robust.Median(withPeak.Select(sky => sky.Scaled.Profile!.HmF2Km.Value - sky.Peaks[^1].HeightKm ?? 0)):F1} km");
        foreach (var (fault, isNamed) in new (string, Func<ScaledSounding, bool>)[]
        {
            ("sporadic E", scaled => scaled.Values.FoEsMhz.Shown is not null),
            ("spread F", scaled => scaled.Values.HasSpreadF == true),
            ("oblique", scaled => scaled.Echoes.Any(echo => echo.Kind is EchoKind.Oblique or EchoKind.Extra)),
        })
        {
            var byTruth = skies.ToLookup(sky => sky.Trial.Faults.Contains(fault), sky => isNamed(sky.Scaled));
            Console.WriteLine($"{fault}: named in {byTruth[true].Count(named => named)} of {byTruth[true].Count()}, "
                + $"and in {byTruth[false].Count(named => named)} of {byTruth[false].Count()} without it");
        }

        int empty = Enumerable.Range(first, 200).AsParallel()
            .Count(seed => !ScalingTrial.Draw(seed, hasSky: false).Scale().Overhead.Any());
        Console.WriteLine($"Clutter alone: no trace in {empty} of 200");
        return Task.CompletedTask;
    }
}
