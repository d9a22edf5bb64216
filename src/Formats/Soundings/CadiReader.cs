using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using IonoHil.Core;

namespace IonoHil.Formats.Soundings;

/// <summary>
/// Canadian Advanced Digital Ionosonde files: a header, the frequencies, and sweeps that list the Doppler lines over a threshold.
/// Which phase between the receivers means o depends on a site's wiring, so the modes are left unlabelled.
/// </summary>
internal sealed partial class CadiReader
{
    private const int HeaderBytes = 56;

    /// <summary>Not in the file.</summary>
    private const double HeightStepKm = 3;

    /// <summary>A byte from here up is a frequency's gain, and the highest one closes a sweep.</summary>
    private const byte FirstGain = 224, EndOfSweep = 255;

    /// <summary>A count with its top bit set moves the height index up by this much.</summary>
    private const int UpperHeights = 200;

    private readonly byte[] bytes;
    private readonly string path;
    private readonly double[] frequenciesMhz, heightsKm;
    private readonly DateTimeOffset? start;
    private readonly int dopplerLines, receivers, lowestIndex;
    private readonly double dopplerStepHz;
    private int at;

    private CadiReader(byte[] bytes, string path)
    {
        (this.bytes, this.path) = (bytes, path);
        ReadOnlySpan<byte> header = Take(HeaderBytes);
        static int Word(ReadOnlySpan<byte> from) => BinaryPrimitives.ReadUInt16LittleEndian(from);
        start = Header.Time(Encoding.ASCII.GetString(header[4..24]).Replace("  ", " "), "MMM d HH:mm:ss yyyy");
        (dopplerLines, receivers, lowestIndex) = (header[28], header[44], (int)(Word(header[29..]) / HeightStepKm));
        dopplerStepHz = (double)header[33] / header[34] / dopplerLines;
        int rows = (int)(Word(header[31..]) / HeightStepKm) - lowestIndex + 1;
        if (receivers is < 1 or > 8 || rows is < 2 or > UpperHeights + FirstGain)
        {
            throw new InputException(path, null, "the CADI header's heights or number of receivers cannot be right.");
        }

        heightsKm = [.. Enumerable.Range(lowestIndex, rows).Select(index => index * HeightStepKm)];
        frequenciesMhz = new double[Word(header[26..])];
        for (int i = 0; i < frequenciesMhz.Length; i++)
        {
            frequenciesMhz[i] = Math.Round(BinaryPrimitives.ReadSingleLittleEndian(Take(4)) / 1e6, 6);
        }
    }

    public static bool Recognizes(ReadOnlySpan<byte> bytes) =>
        bytes.Length > 25 && Stamp().IsMatch(Encoding.Latin1.GetString(bytes[3..26]));

    /// <summary>A sweep has no length of its own, so a bad one ends the file.</summary>
    public static IEnumerable<SoundingRecord> Read(byte[] bytes, string path)
    {
        CadiReader reader = new(bytes, path);
        long cells = 0;
        do
        {
            cells += (long)reader.frequenciesMhz.Length * reader.heightsKm.Length;
            IonogramGrid.CheckSize(path, 1, cells);
            SoundingRecord record = SoundingRecord.OrFault(reader.ReadSweep);
            yield return record;
            if (record.Fault is not null)
            {
                break;
            }
        }
        while (reader.SkipToSweep());
    }

    private bool SkipToSweep()
    {
        while (at < bytes.Length && bytes[at] == EndOfSweep)
        {
            at++;
        }

        return bytes.AsSpan(at).ContainsAnyExcept((byte)0);
    }

    private SoundingRecord ReadSweep()
    {
        ReadOnlySpan<byte> clock = Take(2);
        if (clock[0] > 59 || clock[1] > 60)
        {
            throw Error("a sweep does not begin with a minute and a second: the file is damaged.");
        }

        double[] columnsMhz = [.. frequenciesMhz.Distinct().Order()];
        IonogramGrid grid = new(path, columnsMhz, heightsKm);
        HashSet<byte> gains = [];
        foreach (double frequencyMhz in frequenciesMhz)
        {
            byte gain = Take(4)[0];
            gains.Add(gain is >= FirstGain and < EndOfSweep ? gain : throw Error("a frequency's gain byte is missing."));
            while (at < bytes.Length && bytes[at] < FirstGain)
            {
                ReadHeight(grid, Array.BinarySearch(columnsMhz, frequencyMhz));
            }
        }

        Sounding sounding = new()
        {
            Ionograms = [grid.ToIonogram(null)],
            AmplitudeScale = gains.Count == 1 ? AmplitudeScale.Decibels : AmplitudeScale.UnknownUnit,
            Time = start?.AddMinutes(clock[0] - start.Value.Minute).AddSeconds(clock[1] - start.Value.Second),
            StationName = Header.Name(Encoding.Latin1.GetString(bytes, 0, 3)),
        };
        return new(sounding, "CADI");
    }

    /// <summary>The power of all lines and receivers, and the Doppler shift of the strongest line.</summary>
    private void ReadHeight(IonogramGrid grid, int column)
    {
        ReadOnlySpan<byte> entry = Take(2);
        int row = entry[0] + (entry[1] >= 128 ? UpperHeights : 0) - lowestIndex;
        int total = 0, strongest = -1, strongestLine = 0;
        for (int count = entry[1] % 128; count > 0; count--)
        {
            ReadOnlySpan<byte> line = Take(1 + (2 * receivers));
            int power = 0;
            foreach (byte value in line[1..])
            {
                power += (sbyte)value * (sbyte)value;
            }

            total += power;
            (strongest, strongestLine) = power > strongest ? (power, line[0]) : (strongest, strongestLine);
        }

        if (row >= 0 && row < heightsKm.Length)
        {
            // The lines are in the order of a Fourier transform: the upper half are the negative shifts.
            int signed = strongestLine < dopplerLines / 2 ? strongestLine : strongestLine - dopplerLines;
            grid.Put(column, row, 10 * Math.Log10(total), double.IsFinite(dopplerStepHz) ? signed * dopplerStepHz : null);
        }
    }

    private ReadOnlySpan<byte> Take(int count) =>
        at + count <= bytes.Length ? bytes.AsSpan((at += count) - count, count) : throw Error("the CADI file is cut short.");

    private InputException Error(string cause) => new(path, $"byte {at}", cause);

    [GeneratedRegex(@"^ [A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d \d{4}\n[A-Z]")]
    private static partial Regex Stamp();
}
