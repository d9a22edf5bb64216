using IonoHil.Benchmarks.Studies;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Formats;
using IonoHil.Formats.Soundings;
using IonoHil.Station.Settings;

namespace IonoHil.Benchmarks;

internal sealed class InjectionStudy : IBenchmarkCommand
{
    private static readonly double[] Shares = [-0.2, -0.1, 0.1, 0.2], HalfWidthsKm = [6, 12], DepthsKm = [30, 50, 70];

    public string Name => "injected";

    public string Description => "SOUNDING STATION: known disturbances added to the traces of a real quiet sounding.";

    public Task RunAsync(string[] args)
    {
        Sounding sounding = SoundingFile.Read(args[0])[0].Sounding;
        GeomagneticField field = FieldSource.Resolve(args[0], sounding, StationFile.Load(args[1]).Field).Field;
        Comparison quiet = Comparator.Compare(sounding, field);
        Console.WriteLine($"Before: {quiet.Statement}");
        List<Trial> trials = [];
        var cases = from share in Shares from width in HalfWidthsKm from depth in DepthsKm select (share, width, depth);
        foreach (var (share, halfWidthKm, depthKm) in cases)
        {
            Trial trial = Injection.Run(quiet, share, Math.Round(quiet.HmF2Km?.Value ?? 280) - depthKm, halfWidthKm);
            trials.Add(trial);
            Console.WriteLine($"  {share:P0} at {trial.True.HeightKm} km, {halfWidthKm} km: {Outcome(trial)}");
        }

        Console.WriteLine($"Found within 20% and 5 km: {trials.Count(trial => trial.IsWithin(0.2, 5))}/{trials.Count}");
        return Task.CompletedTask;
    }

    private static string Outcome(Trial trial) => trial.Found is null
        ? trial.Result.Statement
        : $"off by {trial.DensityError:P1}, {trial.WidthError:P1} and {trial.HeightErrorKm:F1} km; "
            + $"{trial.Result.Disturbances.Count} reported";
}
