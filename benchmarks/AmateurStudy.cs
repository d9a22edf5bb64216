using IonoHil.Benchmarks.Studies;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;

namespace IonoHil.Benchmarks;

internal sealed class AmateurStudy : IBenchmarkCommand
{
    public string Name => "amateur";

    public string Description =>
        "COUNT SEED [-v]: skies sounded in the 80 and 40 m bands, half muted between them and half skipping.";

    public Task RunAsync(string[] args)
    {
        Outcome[] all = [.. Enumerable.Range(int.Parse(args[1], null), int.Parse(args[0], null)).AsParallel().Select(Run)];
        string Share(Func<Outcome, bool?> holds) =>
            $"{all.Count(one => holds(one) == true)} of {all.Count(one => holds(one) is not null)}";
        Console.WriteLine(
            $"echoes {all.Sum(one => one.Echoes)}, false {all.Sum(one => one.False)}; swapped {all.Count(one => one.Swapped)}; "
            + $"disturbed {all.Count(one => one.Disturbed)}; foF2's interval or bound holds {Share(one => one.FoF2)}, hmF2's {Share(one => one.HmF2)}");
        foreach (Outcome one in all.Where(one =>
            args.Contains("-v") && (one.False > 0 || one.Swapped || one.Disturbed || one.FoF2 == false || one.HmF2 == false)))
        {
            Console.WriteLine(one.Text);
        }

        return Task.CompletedTask;
    }

    private static Outcome Run(int seed)
    {
        Random random = new(seed);
        GeomagneticField field = new(random.Between(30_000, 52_000), random.Between(25, 75), 0) { FallsWithHeight = true };
        var (foF2Mhz, hmF2Km) = (random.Between(3.3, 9), random.Between(230, 350));
        IonosphereModel sky = new(field)
        {
            Layers = [new(Plasma.DensityCm3(foF2Mhz), hmF2Km, random.Between(30, 60)),
                new(Plasma.DensityCm3(random.Between(0.5, Math.Min(3.3, foF2Mhz / 2))), 110, 9)],
        };
        StationFile station = StationFile.Parse($$"""
            field = { strength_nt = {{field.StrengthNt}}, dip_deg = {{field.DipDeg}}, declination_deg = 0 }
            sweep = { start_mhz = 3, stop_mhz = 7.8, rate_khz_s = 100, only_bands = {{(seed % 2 == 0 ? "true" : "false")}} }
            generator = { type = "dds-sweeper", offset_hz = {{(seed % 4 < 3 ? 25 : 0)}} }
            transmitter = { enabled = true, licensed_bands_mhz = [[3.5, 3.8], [7.0, 7.2]] }
            receiver = { sample_rate_hz = 4000, antenna_azimuths_deg = [0, 90], full_scale_db = 66 }
            emulator.seed = {{seed}}
            """, "station.toml");
        using Rig rig = Rig.Open(station, TimeProvider.System, Emulation.Create(station, TimeProvider.System, () => sky));
        Sounding sounding = StationProcessing.Process(rig.Sweep(new DiscardingSink()), station) with { Time = null };
        Comparison result = Comparator.Compare(sounding, field);
        LayeredSimulator truth = new(sky);
        Echo[] wrong = [.. sounding.Echoes.Where(echo =>
            !(Math.Abs(truth.Echo(echo.FrequencyMhz, echo.Mode ?? 0)?.VirtualHeightKm - echo.VirtualHeightKm
                ?? double.NaN) < 5))];
        static bool? Holds(Estimate? one, double value) => one is null ? null : !(value < one.Low || value > one.High);
        return new(
            sounding.Echoes.Count, wrong.Length, result.Scaled.LabelsSwapped, result.Status == SkyStatus.Disturbed,
            Holds(result.FoF2Mhz, foF2Mhz), Holds(result.HmF2Km, hmF2Km),
            $"{seed}: foF2 {foF2Mhz:F2}, hmF2 {hmF2Km:F0}; {result.Reasons[0]} {result.FoF2Mhz} {result.HmF2Km}; swapped {result.Scaled.LabelsSwapped}; "
                + string.Join(' ', wrong.Take(6)
                    .Select(echo => $"{echo.Mode?.Letter()}{echo.FrequencyMhz:F3}/{echo.VirtualHeightKm:F0}")));
    }

    private sealed record Outcome(int Echoes, int False, bool Swapped, bool Disturbed, bool? FoF2, bool? HmF2, string Text);
}
