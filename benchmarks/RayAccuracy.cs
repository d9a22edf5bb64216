using System.Globalization;
using IonoHil.Core;
using IonoHil.Formats.Models;
using IonoHil.Sim;
using IonoHil.Sim.Rays;

namespace IonoHil.Benchmarks;

internal sealed class RayAccuracy : IBenchmarkCommand
{
    private const string Folder = "tests/Fixtures/reference";

    private static readonly (string Column, Func<PredictedEcho, double?> Value)[] Quantities =
    [
        ("reflection_height_km", echo => echo.ReflectionHeightKm),
        ("virtual_height_km", echo => echo.VirtualHeightKm),
        ("poleward_offset_km", echo => echo.PolewardOffsetKm),
        ("reflection_east_km", echo => echo.ReflectionEastKm),
        ("reflection_north_km", echo => echo.ReflectionNorthKm),
        ("spreading_distance_km", echo => echo.SpreadingDistanceKm),
        ("absorption_db", echo => echo.AbsorptionDb),
        ("amplitude_db", echo => echo.AmplitudeDb),
    ];

    public string Name => "ray-accuracy";

    public string Description => "The largest differences of rays from the reference tables. Run it in the repository's root.";

    public Task RunAsync(string[] args)
    {
        foreach (string name in (string[])["paper", "polar-night", "equator", "south-depletion"])
        {
            IonosphereModel model = ModelFile.Read($"{Folder}/{name}.toml");
            Compare(name, _ => model);
        }

        Compare("blob", cell => IonosphereModel.Paper with
        {
            Disturbances =
            [
                IonosphereModel.Paper.Disturbances[0] with
                {
                    HorizontalHalfWidthKm = cell("horizontal_half_width_km"),
                    EastKm = cell("east_km"),
                    NorthKm = cell("north_km"),
                },
            ],
        });
        return Task.CompletedTask;
    }

    private static void Compare(string table, Func<Func<string, double>, IonosphereModel> modelOfRow)
    {
        string[][] lines = [.. File.ReadLines($"{Folder}/{table}.csv").Select(line => line.Split(','))];
        double Cell(string[] row, string column) => double.Parse(row[lines[0].IndexOf(column)], CultureInfo.InvariantCulture);
        PredictedEcho Predict(string[] row) => new RaySimulator(modelOfRow(column => Cell(row, column)))
            .AllRays(Cell(row, "frequency_mhz"), row.Contains("o") ? WaveMode.Ordinary : WaveMode.Extraordinary)
            .Rays.Single().Echo;

        (string[] Row, PredictedEcho Echo)[] pairs = [.. lines.Skip(1).Select(row => (row, Predict(row)))];
        Console.WriteLine($"{table}: {pairs.Length} echoes");
        foreach (var (column, value) in Quantities.Where(quantity => lines[0].Contains(quantity.Column)))
        {
            double largest = pairs.Max(pair => Math.Abs(value(pair.Echo)!.Value - Cell(pair.Row, column)));
            Console.WriteLine($"  {column,-24}{largest:F4}");
        }
    }
}
