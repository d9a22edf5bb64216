using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Scaling;
using IonoHil.Scaling.Paths;

namespace IonoHil.Benchmarks;

internal sealed class ObliqueStudy : IBenchmarkCommand
{
    public string Name => "oblique";

    public string Description => "COUNT SEED: quasi-parabolic layers on paths of 100 to 1000 km, as traces and as pictures.";

    public Task RunAsync(string[] args)
    {
        GeomagneticField none = new(0, 90, 0);
        int[] pathsKm = [100, 300, 500, 750, 1000];
        foreach (var (pathKm, isPicture) in pathsKm.SelectMany(km =>
            new[] { (km, false), (km, true) }))
        {
            var runs = Enumerable.Range(int.Parse(args[1], null), int.Parse(args[0], null)).AsParallel().Select(seed =>
            {
                ObliqueLayer layer = ObliqueLayer.Draw(seed);
                Sounding heard = isPicture ? new() { Ionograms = [layer.Picture(pathKm, seed)] } : new()
                {
                    Echoes = layer.Echoes(pathKm, 0.025),
                };
                return (layer, Result: Comparator.Compare(Midpoint.Reduce(heard, pathKm, none), none),
                    Named: Scaler.Scale(heard, none).Doubts.Flaws.HasFlag(SoundingFlaws.Oblique));
            }).ToList();
            double[] shares =
                [.. runs.Select(run => Math.Abs((run.Result.FoF2Mhz?.Value / run.layer.FoF2Mhz) - 1 ?? double.NaN))];
            double[] offKm = [.. runs.Select(run => Math.Abs(run.Result.HmF2Km?.Value - run.layer.HmF2Km ?? double.NaN))];
            static bool Holds(Estimate? one, double truth) => !(truth < one?.Low || truth > one?.High);
            Console.WriteLine(
                $"{pathKm} km, {(isPicture ? "pictures" : "traces")}: foF2 within 2% {shares.Count(share => share < 0.02)} "
                + $"(worst {shares.Max():P1}), hmF2 within 15 km {offKm.Count(km => km < 15)} (worst {offKm.Max():F1}); intervals hold "
                + $"{runs.Count(run => Holds(run.Result.FoF2Mhz, run.layer.FoF2Mhz))} and {runs.Count(run => Holds(run.Result.HmF2Km, run.layer.HmF2Km))}; "
                + $"disturbed {runs.Count(run => run.Result.Status == SkyStatus.Disturbed)}; named oblique without the path {runs.Count(run => run.Named)} of {runs.Count}");
            foreach (var (run, index) in runs.Select((run, index) => (run, index))
                .Where(one => args.Contains("-v") && !(shares[one.index] < 0.02 && offKm[one.index] < 15)))
            {
                Console.WriteLine(
                    $"  {run.layer}: {run.Result.Reasons[0]}, foF2 {run.Result.FoF2Mhz?.Value:F2}, hmF2 {run.Result.HmF2Km?.Value:F0}, "
                    + $"last echo {run.Result.Scaled.Overhead.MaxBy(echo => echo.FrequencyMhz)?.FrequencyMhz:F2} MHz, {run.Result.Scaled.Overhead.Max(echo => echo.VirtualHeightKm):F0} km");
            }
        }

        return Task.CompletedTask;
    }
}
