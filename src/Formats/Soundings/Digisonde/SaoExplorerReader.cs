using System.Text.RegularExpressions;
using IonoHil.Core;
using IonoHil.Formats.Text;

namespace IonoHil.Formats.Soundings.Digisonde;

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

        List<ListedCell> cells = [.. Cells(table)];
        if (!text.EndsWith('\n') && table.Names[^1] != "pgh" && cells.Count == 0)
        {
            throw table.HeaderError("the file is cut short in its column titles.");
        }

        GroupCollection stamp = Stamp().Match(start).Groups;
        Sounding sounding = new()
        {
            Ionograms = CellList.ToIonograms(cells, path),
            Time = Header.Time($"{stamp[1]} {stamp[2]}", "yyyy.MM.dd HH:mm:ss.FFF"),
            StationName = Header.Name(Station().Match(start).Groups[1].Value),
        };
        return new(sounding, "SAO Explorer text") { UrsiCode = Header.Name(Code().Match(start).Groups[1].Value) };
    }

    private static IEnumerable<ListedCell> Cells(CsvTable table)
    {
        CsvColumn frequency = table.Column("freq"), range = table.Column("range"), polarization = table.Column("pol");
        CsvColumn noise = table.Column("mpa"), amplitude = table.Column("amp");
        CsvColumn? zenith = table.Find("zn"), azimuth = table.Find("az"), doppler = table.Find("doppler");
        foreach (CsvRow row in table.Rows)
        {
            double amplitudeDb = row.Number(amplitude, -999, 999);
            WaveMode mode = row.Number(polarization, -360, 360) switch
            {
                90 => WaveMode.Ordinary,
                -90 => WaveMode.Extraordinary,
                _ => throw row.Error($"Pol is {Hints.Quote(row.Text(polarization))}, but must be 90 (o) or -90 (x)."),
            };
            yield return new(row.Number(frequency, 0.01, 100), row.Number(range, 0, 20_000), amplitudeDb, mode)
            {
                NoiseDb = row.Number(noise, -999, 999),
                DopplerHz = row.OptionalNumber(doppler, -999, 999),
                Arrival = row.OptionalNumber(zenith, -360, 360) is { } zenithDeg
                    ? new((float)Math.Abs(zenithDeg), (float)(row.OptionalNumber(azimuth, -360, 360) ?? double.NaN))
                    : null,
            };
        }
    }

    [GeneratedRegex(@"^ *URSI code:(.*)", RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Code();

    [GeneratedRegex(@"(\d{4}\.\d\d\.\d\d) +\(\d+\) +(\d\d:\d\d:\d\d(?:\.\d{1,3})?)")]
    private static partial Regex Stamp();

    [GeneratedRegex(@"^ *Station name:(.*)", RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Station();
}
