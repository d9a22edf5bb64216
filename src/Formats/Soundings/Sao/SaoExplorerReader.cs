using System.Text.RegularExpressions;
using IonoHil.Core;
using IonoHil.Formats.Text;

namespace IonoHil.Formats.Soundings.Sao;

/// <summary>SAO Explorer's text export of a Digisonde ionogram, which lists every cell that stands out from the noise.</summary>
internal static partial class SaoExplorerReader
{
    private static readonly string[] Columns = ["freq", "range", "pol", "mpa", "amp"];

    /// <summary>Null if the text does not have this format's column titles.</summary>
    public static SoundingRecord? TryParse(string text, string path)
    {
        string start = text[..Math.Min(text.Length, 2048)];
        if (CsvTable.TryParse(text, path, names => Columns.All(names.Contains)) is not { } table)
        {
            return Stamp().IsMatch(start) && Station().IsMatch(start)
                ? throw new InputException(path, null, "the SAO Explorer header has no column titles: the file is cut short.")
                : null;
        }

        List<Echo> cells = [.. VerticalCells(table)];
        if (!text.EndsWith('\n') && table.Names[^1] != "pgh" && cells.Count == 0)
        {
            throw table.HeaderError("the file is cut short in its column titles.");
        }

        GroupCollection stamp = Stamp().Match(start).Groups;
        Sounding sounding = new()
        {
            Ionograms = cells.Count == 0 ? [] : Ionograms(cells, path),
            Time = Header.Time($"{stamp[1]} {stamp[2]}", "yyyy.MM.dd HH:mm:ss.FFF"),
            StationName = Header.Name(Station().Match(start).Groups[1].Value),
        };
        return new(sounding, "SAO Explorer text") { ListedCells = cells };
    }

    private static IEnumerable<Echo> VerticalCells(CsvTable table)
    {
        CsvColumn frequency = table.Column("freq"), range = table.Column("range"), polarization = table.Column("pol");
        CsvColumn noise = table.Column("mpa"), amplitude = table.Column("amp");
        CsvColumn? zenith = table.Find("zn");
        foreach (CsvRow row in table.Rows)
        {
            double amplitudeDb = row.Number(amplitude, -999, 999);
            WaveMode mode = row.Number(polarization, -360, 360) switch
            {
                90 => WaveMode.Ordinary,
                -90 => WaveMode.Extraordinary,
                _ => throw row.Error($"Pol is {Hints.Quote(row.Text(polarization))}, but must be 90 (o) or -90 (x)."),
            };
            if (row.OptionalNumber(zenith, -360, 360) is null or 0)
            {
                yield return new(row.Number(frequency, 0.01, 100), mode, amplitudeDb, row.Number(range, 0, 20_000))
                {
                    SnrDb = amplitudeDb - row.Number(noise, -999, 999),
                };
            }
        }
    }

    private static Ionogram[] Ionograms(List<Echo> cells, string path)
    {
        double[] frequenciesMhz = Axis(cells.Select(cell => cell.FrequencyMhz));
        double[] heightsKm = Axis(cells.Select(cell => cell.VirtualHeightKm.GetValueOrDefault()));
        Ionogram Of(WaveMode mode)
        {
            IonogramGrid grid = new(path, frequenciesMhz, heightsKm);
            foreach (Echo cell in cells.Where(cell => cell.Mode == mode))
            {
                int row = Array.BinarySearch(heightsKm, cell.VirtualHeightKm.GetValueOrDefault());
                grid.Put(Array.BinarySearch(frequenciesMhz, cell.FrequencyMhz), row, cell.AmplitudeDb.GetValueOrDefault());
            }

            return grid.ToIonogram(mode);
        }

        return [.. WaveModes.Both.Select(Of)];
    }

    /// <summary>
    /// The listed values, with the gaps filled at their usual step so that cells far apart do not become neighbours.
    /// </summary>
    private static double[] Axis(IEnumerable<double> values)
    {
        const int MaxFilled = 4096;
        double[] listed = [.. values.Distinct().Order()];
        double[] gaps = [.. listed.Skip(1).Select((value, i) => value - listed[i])];

        // The lower quartile, since a few frequencies are moved off the grid to dodge interference.
        double step = Math.Max(gaps.Order().ElementAtOrDefault(gaps.Length / 4), (listed[^1] - listed[0]) / MaxFilled);
        IEnumerable<double> Fill(double gap, int i)
        {
            int parts = Math.Max(1, (int)Math.Round(gap / step));
            return Enumerable.Range(0, parts).Select(part => listed[i] + (gap * part / parts));
        }

        return [.. gaps.SelectMany(Fill), listed[^1]];
    }

    [GeneratedRegex(@"(\d{4}\.\d\d\.\d\d) +\(\d+\) +(\d\d:\d\d:\d\d(?:\.\d{1,3})?)")]
    private static partial Regex Stamp();

    [GeneratedRegex(@"^ *Station name:(.*)", RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Station();
}
