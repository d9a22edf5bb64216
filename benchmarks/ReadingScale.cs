using System.Text;
using IonoHil.Core;
using IonoHil.Formats.Backgrounds;
using IonoHil.Formats.Models;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Text;
using IonoHil.Sim;
using PureHDF;

namespace IonoHil.Benchmarks;

internal sealed class ReadingScale : IBenchmarkCommand
{
    public string Name => "reading";

    public string Description => "Time and memory to read each kind of file, at its usual size and at ten times that.";

    public Task RunAsync(string[] args)
    {
        (string Name, int Usual, Func<int, byte[]> Make, Func<string, object> Read)[] kinds =
        [
            ("trace CSV, rows", 1000, Trace, path => SoundingFile.Read(path)),
            ("model, profile rows", 500, Model, path => ModelFile.Read(path)),
            ("profile CSV, rows", 500, Profile, path => BackgroundFile.Read(path)),
            ("ISTP, columns", 700, Istp, path => SoundingFile.Read(path)),
            ("SAO, records", 96, Sao, path => SoundingFile.Read(path)),
            ("SAO Explorer, cells", 5000, SaoExplorer, path => SoundingFile.Read(path)),
            ("NGI, columns", 450, Ngi, path => SoundingFile.Read(path)),
            ("chirpsounder2, columns", 450, Chirpsounder, path => SoundingFile.Read(path)),
        ];
        string path = Path.GetTempFileName();
        try
        {
            Console.WriteLine(
                $"{"",-24}{"usual",6}{"CPU ms",9}{"at 10×",9}{"ratio",7}{"MB allocated",14}{"at 10×",9}{"ratio",7}");
            foreach (var (name, usual, make, read) in kinds)
            {
                var (large, small) = (Measure(path, make(10 * usual), read, 5), Measure(path, make(usual), read, 50));
                Console.WriteLine($"{name,-24}{usual,6}{small.Ms,9:F2}{large.Ms,9:F2}{large.Ms / small.Ms,7:F1}"
                    + $"{small.Mb,14:F2}{large.Mb,9:F2}{large.Mb / small.Mb,7:F1}");
            }
        }
        finally
        {
            File.Delete(path);
        }

        return Task.CompletedTask;
    }

    private static (double Ms, double Mb) Measure(string path, byte[] content, Func<string, object> read, int repeats)
    {
        File.WriteAllBytes(path, content);
        Timing.Of(() => read(path), runs: 1); // Warms the code up.

        // Processor time over equal work, since on a busy machine only the shorter run would escape interruption.
        double bestMs = Enumerable.Range(0, 5).Min(_ =>
        {
            TimeSpan start = Environment.CpuUsage.TotalTime;
            for (int i = 0; i < repeats; i++)
            {
                read(path);
            }

            return (Environment.CpuUsage.TotalTime - start).TotalMilliseconds / repeats;
        });
        long before = GC.GetAllocatedBytesForCurrentThread();
        read(path);
        return (bestMs, (GC.GetAllocatedBytesForCurrentThread() - before) / 1e6);
    }

    private static double[] Axis(int count, double first, double span) =>
        [.. Enumerable.Range(0, count).Select(i => first + (span * i / count))];

    private static byte[] Lines(string header, IEnumerable<string> rows) =>
        Encoding.UTF8.GetBytes(string.Join('\n', [header, .. rows, ""]));

    private static byte[] Trace(int rows) => Lines(
        "frequency_mhz,mode,amplitude_db,virtual_height_km",
        Axis(rows, 2, 8).Select(mhz => $"{mhz:F4},o,{5 * mhz:F2},{40 * mhz:F2}"));

    private static byte[] Profile(int rows) =>
        Lines("height_km,density_cm3", Axis(rows, 60, 500).Select(km => $"{km:F2},{IonosphereModel.Paper.DensityCm3(km):G7}"));

    private static byte[] Model(int rows) => Encoding.UTF8.GetBytes(ModelFile.Format(
        new(new GeomagneticField(0, 0, 0)) { Profile = new(Axis(rows, 60, 500), Axis(rows, 1e3, 1e6)) }));

    private static byte[] SaoExplorer(int cells) => Lines(
        "Freq Range Pol MPA Amp Doppler Az Zn PGH",
        Enumerable.Range(0, cells).Select(i => $"{1 + (i / 50 * 0.025):F3} {100 + (i % 50 * 2.5)} 90 39 57 0.391 0.0 0.0 201"));

    private static byte[] Istp(int columns) =>
    [
        .. TextDecoder.CodePage(866).GetBytes(
            $"Начальная частота: 1000\nКонечная частота: {1000 + (2 * columns)}\n"
                + "Дискретность по частоте зондирования: 2\n\0\0\0\0"),
        .. Enumerable.Range(0, 10 * columns).SelectMany<int, byte>(
            i => i % 10 == 0 ? [0x80, 0, 0, 1] : [0, 90, 1, (byte)(i % 10 * 25)]),
    ];

    private static byte[] Sao(int records)
    {
        static IEnumerable<string> Fields(IEnumerable<string> fields, int perLine) =>
            fields.Chunk(perLine).Select(line => string.Concat(line));
        string[] record =
        [
            .. Fields(Enumerable.Range(1, 80).Select(group => group switch { 7 or 11 => "150", 80 => "  5", _ => "  0" }), 40),
            .. Fields(Axis(150, 200, 300).Concat(Axis(150, 2, 7.5)).Select(value => $"{value,8:F3}"), 15),
        ];
        return Lines("", Enumerable.Repeat(record, records).SelectMany(lines => lines));
    }

    private static byte[] Ngi(int columns)
    {
        static IEnumerable<byte> Words(params IEnumerable<int> words) =>
            words.SelectMany(word => new[] { (byte)(word >> 24), (byte)(word >> 16), (byte)(word >> 8), (byte)word });
        static byte[] Name(string name) =>
            [.. Words(name.Length), .. Encoding.ASCII.GetBytes(name.PadRight((name.Length + 3) & ~3, '\0'))];
        static byte[] Floats(string name, int offset, params int[] dimensions) =>
            [.. Name(name), .. Words([dimensions.Length, .. dimensions, 0, 0, 5, 0, offset])];

        const int Ranges = 512, HeaderBytes = 256;
        byte[] header =
        [
            .. "CDF\u0001"u8, .. Words(0, 10, 2), .. Name("f"), .. Words(columns), .. Name("r"), .. Words(Ranges, 0, 0, 11, 3),
            .. Floats("Frequency", HeaderBytes, 0), .. Floats("Range", HeaderBytes + (4 * columns), 1),
            .. Floats("total_power", HeaderBytes + (4 * (columns + Ranges)), 0, 1),
        ];
        double[] values = [.. Axis(columns, 1600, 14_000), .. Axis(Ranges, 0, 768), .. Axis(columns * Ranges, 10, 80)];
        IEnumerable<byte> body = Words(values.Select(value => BitConverter.SingleToInt32Bits((float)value)));
        return [.. header, .. new byte[HeaderBytes - header.Length], .. body];
    }

    private static byte[] Chirpsounder(int columns)
    {
        const int Ranges = 512;
        float[] snr = [.. Axis(columns * Ranges, 2, 100).Select(value => (float)value)];
        using MemoryStream bytes = new();
        new H5File
        {
            ["SNR"] = new H5Dataset(snr, fileDims: [(ulong)columns, Ranges]),
            ["freqs"] = Axis(columns, 1e6, 15e6),
            ["ranges"] = Axis(Ranges, 0, 2e6),
        }.Write(bytes);
        return bytes.ToArray();
    }
}
