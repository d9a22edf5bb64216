using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Formats;
using IonoHil.Formats.Soundings;
using IonoHil.Scaling;

namespace IonoHil.Benchmarks;

internal sealed class ScaledStudy : IBenchmarkCommand
{
    /// <summary>A trace that ends within this of the highest of its series was ended by the sounder's last range gate.</summary>
    private const double CeilingKm = 20;

    public string Name => "scaled";

    public string Description => "SAO_FILE...: values from the traces alone, beside those that the station's scaler stored.";

    public Task RunAsync(string[] args)
    {
        Row[] rows =
        [
            .. from path in args
               from record in SoundingFile.Read(path)
               where record.Scaled is { F2Points: > 0, FoF2Mhz: not null }
               select new Row(record, FieldSource.Resolve(path, record.Sounding).Field),
        ];
        Print("all", rows);
        double topKm = Robust.Quantile(rows.Select(row => row.LastKm), 0.9);
        Row[] stopped = [.. rows.Where(row => row.Scaled.Values.FoF2Mhz.Value is null)];
        Print("with a value", [.. rows.Except(stopped)]);
        Console.WriteLine(
            $"{stopped.Length} give only a bound. {stopped.Count(row => row.LastKm > topKm - CeilingKm)} of them end at the "
            + $"last range gate, near {topKm:F0} km, and in {stopped.Count(row => row.Stored.FoF2Mhz - row.LastMhz < 0.05)} "
            + "the stored foF2 is the last echo's.");

        // Whole traces, cut as a lower last gate would cut them, show which reading of such an end is right.
        foreach (double shareOfRise in new[] { 0.1, 0.3 })
        {
            var cut = rows.Except(stopped).Select(row => (Whole: row, Cut: row.CutAt(shareOfRise)))
                .Where(pair => pair.Cut is not null).ToList();
            Console.WriteLine(
                $"Cut at {shareOfRise:0%} of their rise, {cut.Count} whole traces: the last echo is within 0.2 MHz of their "
                    + "foF2 in "
                + $"{cut.Count(pair => pair.Whole.Stored.FoF2Mhz - pair.Cut!.LastMhz <= 0.2)}; our interval or bound holds it in "
                + cut.Count(pair => pair.Cut!.Scaled.Values.FoF2Mhz is var own
                    && !(own.Low > pair.Whole.Stored.FoF2Mhz) && !(own.High < pair.Whole.Stored.FoF2Mhz)) + ".");
        }

        return Task.CompletedTask;
    }

    private static void Print(string name, Row[] rows)
    {
        string Within(double tolerance, Func<Row, double?> difference) =>
            $"{rows.Count(row => Math.Abs(difference(row) ?? double.NaN) <= tolerance)}";
        double[] peaksKm = [.. rows.Select(row => row.Scaled.Profile?.HmF2Km.Value - row.Stored.HmF2Km ?? double.NaN)];
        Console.WriteLine(
            $"{name}, {rows.Length}: foF2 within 0.2 MHz "
                + $"{Within(0.2, row => row.Scaled.Values.FoF2Mhz.Value - row.Stored.FoF2Mhz)}, "
            + $"MUF(3000) within 0.6 MHz {Within(0.6, row => row.Scaled.Values.Muf3000Mhz.Value - row.Stored.Muf3000Mhz)}, "
            + $"h'F within 10 km {Within(10, row => row.Scaled.Values.HFKm.Value - row.Stored.HFKm)}; hmF2 less theirs: median "
            + $"{Robust.Median(peaksKm):F0} km");
    }

    private sealed record Row(SoundingRecord Record, GeomagneticField Field)
    {
        public ScaledSounding Scaled { get; } = Scaler.Scale(Record.Sounding, Field);

        public ScaledValues Stored => Record.Scaled!;

        public double LastMhz => F2[^1].FrequencyMhz;

        public double LastKm => F2[^1].VirtualHeightKm ?? double.NaN;

        private Echo[] F2 => [.. Record.Sounding.Echoes.Where(echo => echo is { Layer: Layer.F2, Mode: WaveMode.Ordinary })];

        public Row? CutAt(double shareOfRise)
        {
            double gateKm = double.Lerp(F2.Min(echo => echo.VirtualHeightKm ?? 0), LastKm, shareOfRise);
            Echo[] lost = [.. F2.Reverse().TakeWhile(echo => echo.VirtualHeightKm > gateKm)];
            return F2.Length - lost.Length < 5 ? null
                : new(Record with
                {
                    Sounding =
                    Record.Sounding with { Echoes = [.. Record.Sounding.Echoes.Except(lost)] }
                }, Field);
        }
    }
}
