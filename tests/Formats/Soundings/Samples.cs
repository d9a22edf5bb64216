using System.Text;
using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Text;

namespace IonoHil.Tests.Formats;

/// <summary>Small synthetic files, laid out as the instruments lay them out.</summary>
internal static class Samples
{
    public const string SaoExplorer = """
        2021.03.04 (063) 05:06:07.000
        Station name: Home
        URSI code: HM001
        Ionosonde model: DPS-4D
          Freq  Range Pol MPA Amp Doppler    Az    Zn  PGH
         2.000  200.0  90  39  57   0.391   0.0   0.0  201
         2.000  202.5  90  39  63  -0.391   0.0   0.0  202
         2.025  205.0 -90  42  54   0.391   0.0   0.0  204
         2.025  300.0  90  39  70   0.391 120.0  30.0  300
         2.100  400.0  90  36  48   0.391   0.0   0.0  399

        """;

    public const string Iri = """
        yyyy/mmdd(or -ddd)/hh.h):2021/ -63/ 5.1UT  geog Lat/Long/Alt= 52.0/ 103.0/ 300.0
        Peak Densities/cm-3: NmF2=1200000.0   NmF1=      0.0   NmE= 100000.0
        Peak Heights/km:     hmF2=   300.00   hmF1=     0.00   hmE=   110.00

        -
           H   ELECTRON DENSITY   TEMPERATURES      ION PERCENTAGES[%]*10    1E16m-2
           km  Ne/cm-3 Ne/NmF2 Tn/K  Ti/K  Te/K  O+  N+  H+ He+ O2+ NO+ Clust TEC t/%
           50.0     -1 -1.000    -1    -1    -1  -1  -1  -1  -1  -1  -1  -1  25.0  70
          100.0  80000  0.067   190   190   190   0   0   0   0   01000  -1  25.0  70
          200.0 400000  0.333   800   800  1400 500   0   0   0 200 300  -1  25.0  70
          300.01200000  1.000   900   950  19001000   0   0   0   0   0  -1  25.0  70
          400.0 700000  0.583   900  1000  2200 980  20   0   0   0   0  -1  25.0  70

        """;

    public static byte[] Istp(string mode = "ВЗ", string delayMs = "0")
    {
        string header = $"Дата: 04.03.2021\nВремя начала сеанса: 05:06:07 UT\nТрасса зондирования: Дом-Дом\nРежим: {mode}\n"
            + $"Задержка: {delayMs} мс\nНачальная частота: 2000 кГц\nКонечная частота: 8000 кГц\n"
            + "Дискретность по частоте зондирования: 20 кГц\n"
            + "Широта пункта приёма: 51,5\nДолгота пункта приёма: 103.25\n\n\0\0\0\0";

        // Each column has the transmitter's signal and one echo, and the first has the mark of the top of the scale.
        IEnumerable<int> words = Enumerable.Range(1, 300)
            .SelectMany<int, int>(n => [0x8000 | (n % 256), 1, 60, 1, 100 + n, 100 + n, .. n == 1 ? new[] { 1, 1024 } : []]);
        IEnumerable<byte> body = words.SelectMany(word => new[] { (byte)(word >> 8), (byte)word });
        return [.. TextDecoder.CodePage(866).GetBytes(header), .. body];
    }

    public static string Sao(int minute = 6, string peakKm = " 250.000")
    {
        SortedDictionary<int, (int Count, string Lines)> groups = new()
        {
            [1] = (4, "  1.400-65.000-40.000255.000"),
            [2] = (1, "DPS-4 001/HM001, NAME Home, ARTIST 5002"),
            [3] = (19, $"AA2021063030405{minute:D2}07"),
            [4] = (9, "   5.1009999.0009999.0009999.0009999.0009999.0009999.0009999.000   0.000"),
            [7] = (6, " 210.000 220.000 230.0009999.000   0.000   0.000"),
            [9] = (6, "102  0200 66 60  0"),
            [11] = (6, "   4.000   4.100   4.200   4.300   4.400   4.500"),
            [17] = (1, " 105.000"),
            [21] = (1, "   2.000"),
            [22] = (1, " 240.000"),
            [23] = (1, " 54"),
            [25] = (1, "   5.000"),
            [43] = (1, " 100.000"),
            [46] = (1, "   3.000"),
            [51] = (4, $" 100.000 200.000{peakKm} 300.000"),
            [52] = (4, "   2.000   4.000   5.100   4.000"),
        };
        IEnumerable<string> counts =
            Enumerable.Range(1, 80).Select(group => $"{(group == 80 ? 5 : groups.GetValueOrDefault(group).Count),3}");
        return string.Join(
            '\n', [.. counts.Chunk(40).Select(line => string.Concat(line)), .. groups.Values.Select(group => group.Lines), ""]);
    }

    public static byte[] Bytes(string name) => name switch
    {
        "istp" => Istp(),
        "sao" => Encoding.UTF8.GetBytes(Sao() + Sao(minute: 21)),
        "explorer" => Encoding.UTF8.GetBytes(SaoExplorer),
        "iri" => Encoding.UTF8.GetBytes(Iri),
        "profile" => [.. "height_km;density_m3\n100;1,5e11\n150;1e11\n200;4e11\n300;9e11\n"u8],
        "trace" => [.. "frequency_mhz,mode,amplitude_db,virtual_height_km,axial_ratio,orientation_deg,sense,flags\n"u8,
            .. "3.4,o,1.8,229.6,0.5,45,clockwise,gap\n3.5,x,\"4,5\",227.9,,,,\n3.6,o,,225.6,0,170,linear,\n"u8],
        _ => File.ReadAllBytes(Paths.Fixture($"soundings/{name}")),
    };

    public static SoundingRecord Read(string name) => Read(Bytes(name))[0];

    public static IReadOnlyList<SoundingRecord> Read(byte[] bytes, double? heightStepKm = null) =>
        SoundingFile.TryParse(bytes, "sample", heightStepKm);

    /// <summary>The cells that hold a level.</summary>
    public static List<(double FrequencyMhz, double HeightKm, double LevelDb)> Cells(Ionogram ionogram) =>
    [
        .. ionogram.FrequenciesMhz.SelectMany((frequencyMhz, i) => ionogram.ColumnDb(i).ToArray()
            .Select((levelDb, row) => (frequencyMhz, ionogram.HeightsKm[row], LevelDb: (double)levelDb))
            .Where(cell => !double.IsNaN(cell.LevelDb))),
    ];
}
