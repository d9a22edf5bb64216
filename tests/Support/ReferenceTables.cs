using System.Globalization;
using IonoHil.Core;
using IonoHil.Formats.Models;
using IonoHil.Sim;

namespace IonoHil.Tests;

/// <summary>The models in Fixtures/reference and their curves, which an independent implementation computed.</summary>
internal static class ReferenceTables
{
    public static IonosphereModel Model(string name) => name switch
    {
        "paper" => IonosphereModel.Paper,
        "equator" => new(new(23000, 0.5, -2)) { PowerW = 100, Layers = [new(150000, 106, 10), new(1300000, 360, 70)] },
        "polar-night" => new(new(49000, 78, 8))
        {
            PowerW = 100,
            Layers = [new(4000, 110, 10), new(190000, 310, 48)],
            Disturbances = [new(25000, 260, 12)],
        },
        "south-depletion" => new(new(25000, -62, -27))
        {
            PowerW = 300,
            Layers = [new(90000, 107, 11), new(650000, 275, 50)],
            Disturbances = [new(-60000, 215, 9)],
        },
        _ => ModelFile.Read(Paths.Fixture($"reference/{name}.toml")),
    };

    public static IEnumerable<(WaveMode Mode, Dictionary<string, double> Row)> Rows(string name)
    {
        string[][] lines = [.. File.ReadLines(Paths.Fixture($"reference/{name}.csv")).Select(line => line.Split(','))];
        return lines.Skip(1).Select(cells => (
            cells.Contains("o") ? WaveMode.Ordinary : WaveMode.Extraordinary,
            lines[0].Zip(cells).Where(cell => cell.First != "mode")
                .ToDictionary(cell => cell.First, cell => double.Parse(cell.Second, CultureInfo.InvariantCulture))));
    }
}
