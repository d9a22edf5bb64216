using System.Buffers.Binary;
using System.Text;
using IonoHil.Core;
using IonoHil.Formats.Text;
using static System.FormattableString;

namespace IonoHil.Formats.Soundings;

/// <summary>
/// Chirp ionograms of the Institute of Solar-Terrestrial Physics: "key: value" lines in code page 866, four zero bytes, and pairs
/// of big-endian words. A pair with its top bit set opens a frequency column; any other is an amplitude and a delay bin.
/// </summary>
internal static class IstpReader
{
    /// <summary>
    /// Not stored. This step puts the E layer near 105 km and second hops at twice the first in the files seen.
    /// </summary>
    public const double DefaultHeightStepKm = 1.25;

    private const int MaxHeaderBytes = 8192;
    private const string StartKey = "Начальная частота";

    private static readonly Encoding Dos = TextDecoder.CodePage(866);

    public static bool Recognizes(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> start = bytes[..Math.Min(bytes.Length, MaxHeaderBytes)];
        return start.IndexOf(Dos.GetBytes(StartKey)) >= 0 || start.IndexOf(Dos.GetBytes("Время начала сеанса")) >= 0;
    }

    public static SoundingRecord Read(byte[] bytes, string path, double? heightStepKm)
    {
        if (heightStepKm is not (null or (>= 0.01 and <= 100)))
        {
            throw new InputException(path, null, Hints.OutOfRange("the height step in km", heightStepKm.Value, 0.01, 100));
        }

        int headerLength = bytes.AsSpan(0, Math.Min(bytes.Length, MaxHeaderBytes)).IndexOf("\0\0\0\0"u8);
        if (headerLength < 0)
        {
            throw new InputException(path, null, "the ISTP header has no end: the file is cut short.");
        }

        Dictionary<string, string> header = ReadHeader(Dos.GetString(bytes, 0, headerLength));
        string Text(string key) => header.GetValueOrDefault(key, "");
        double? Number(string key) => NumberText.Plain(Text(key).Split(' ')[0].Replace(',', '.'));
        double Required(string key, string meaning) => Number(key) is > 0 and < 1e6 and { } value
            ? value
            : throw new InputException(path, null, $"the ISTP header has no usable {meaning} (\"{key}\").");

        if (Text("Режим").Contains("НЗ", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                path, null, $"an oblique sounding ({Hints.Quote(Text("Трасса зондирования"))}). Only vertical ones are read.");
        }

        double startKhz = Required(StartKey, "start frequency"), stopKhz = Required("Конечная частота", "stop frequency");
        double stepKhz = Required("Дискретность по частоте зондирования", "frequency step");
        var (columns, points) = ReadBody(bytes, headerLength + 4, path);
        double expected = Math.Round((stopKhz - startKhz) / stepKhz);
        if (Math.Abs(columns - expected) > 2 || columns == 0)
        {
            string cause = columns <= expected ? "the file is cut short" : "the file is damaged";
            throw new InputException(
                path, null, Invariant($"{columns} frequency columns where the header gives {expected}: {cause}."));
        }

        double stepKm = heightStepKm ?? DefaultHeightStepKm;
        double firstKm = (Number("Задержка") ?? 0) * 1e-3 * Plasma.LightSpeedKmS / 2;
        IonogramGrid grid = new(
            path,
            [.. Enumerable.Range(1, columns).Select(column => (startKhz + (column * stepKhz)) / 1e3)],
            [.. Enumerable.Range(0, points.Select(point => point.Bin).Append(2).Max()).Select(row => firstKm + (row * stepKm))]);
        points.ForEach(point => grid.Put(point.Column, point.Bin - 1, point.Amplitude));
        Sounding sounding = new()
        {
            Ionograms = [grid.ToIonogram(null)],
            AmplitudeScale = AmplitudeScale.UnknownUnit,
            Time = Header.Time(
                $"{Text("Дата")} {Text("Время начала сеанса")}",
                ["d.M.yyyy H:mm:ss 'UT'", "d.M.yyyy H:mm:ss 'UTC'", "d.M.yyyy H:mm:ss"]),
            Site = Header.Site(Number("Широта пункта приёма"), Number("Долгота пункта приёма")),
            StationName = Header.Name(Text("Трасса зондирования")),
            Warnings = heightStepKm is null
                ? [Invariant($"The file does not store its height step; {stepKm} km is assumed, and all heights scale with it.")]
                : [],
        };
        return new(sounding, "ISTP chirp ionogram");
    }

    private static Dictionary<string, string> ReadHeader(string text)
    {
        Dictionary<string, string> header = new(StringComparer.OrdinalIgnoreCase);
        foreach (string[] parts in text.Split('\n').Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries)))
        {
            header.TryAdd(parts[0].Replace("приема", "приёма"), parts[^1]);
        }

        return header;
    }

    private static (int Columns, List<(int Column, int Bin, int Amplitude)> Points) ReadBody(byte[] bytes, int start, string path)
    {
        if ((bytes.Length - start) % 4 != 0)
        {
            throw new InputException(path, $"byte {bytes.Length}", "the file is cut short in the middle of a point.");
        }

        int columns = 0;
        List<(int, int, int)> points = [];
        for (int offset = start; offset < bytes.Length; offset += 4)
        {
            int first = BinaryPrimitives.ReadUInt16BigEndian(bytes.AsSpan(offset));
            int bin = BinaryPrimitives.ReadUInt16BigEndian(bytes.AsSpan(offset + 2));
            if (first >= 0x8000)
            {
                columns++; // Counted, since the stored column number wraps at 256.
            }
            else if (columns == 0)
            {
                throw new InputException(path, $"byte {offset}", "a point comes before the first frequency column.");
            }
            else if (bin > 1 && first > 1)
            {
                // Bin 1 is the transmitter's own signal, and amplitude 1 only marks the top of the scale.
                points.Add((columns - 1, bin, first));
            }
        }

        return (columns, points);
    }
}
