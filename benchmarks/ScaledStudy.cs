using IonoHil.Compare;
using IonoHil.Formats;
using IonoHil.Formats.Soundings;

namespace IonoHil.Benchmarks;

internal sealed class ScaledStudy : IBenchmarkCommand
{
    public string Name => "scaled";

    public string Description =>
        "FOLDER [-v]: foF2 and hmF2 from the traces of SAO files, beside the values that the station's scaler stored.";

    public Task RunAsync(string[] args)
    {
        List<(Comparison Result, ScaledValues Scaled)> rows = [];
        foreach (string path in Directory.GetFiles(args[0]).Order(StringComparer.Ordinal))
        {
            foreach (SoundingRecord record in SoundingFile.Read(path))
            {
                Comparison result = Comparator.Compare(record.Sounding, FieldSource.Resolve(path, record.Sounding).Field);
                if (record.Scaled is { F2Points: >= 10, FoF2Mhz: not null } scaled)
                {
                    rows.Add((result, scaled));
                    if (args.Contains("-v") && (result.Status != SkyStatus.Quiet || !Agrees(result, scaled)))
                    {
                        Console.WriteLine($"{Path.GetFileName(path)}: foF2 {result.FoF2Mhz?.Value:F2} "
                            + $"against {scaled.FoF2Mhz:F2}. {result.Statement}");
                    }
                }
            }
        }

        double[] heightsKm = [.. rows.Select(row => row.Result.HmF2Km?.Value - row.Scaled.HmF2Km ?? double.NaN)];
        Console.WriteLine($"foF2 within 0.2 MHz: {rows.Count(row => Agrees(row.Result, row.Scaled))}/{rows.Count}");
        Console.WriteLine($"hmF2 less the scaler's: median {Robust.Median(heightsKm):F1} km, "
            + $"quartiles {Robust.Quantile(heightsKm, 0.25):F1} and {Robust.Quantile(heightsKm, 0.75):F1} km, "
            + $"of {heightsKm.Count(double.IsFinite)}");
        Console.WriteLine(string.Join(", ", rows.CountBy(row => row.Result.Status).Select(pair => $"{pair.Key} {pair.Value}")));
        return Task.CompletedTask;
    }

    private static bool Agrees(Comparison result, ScaledValues scaled) =>
        result.FoF2Mhz?.Value - scaled.FoF2Mhz is >= -0.2 and <= 0.2;
}
