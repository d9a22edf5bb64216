using System.Runtime.CompilerServices;
using IonoHil.Core;
using static System.FormattableString;

namespace IonoHil.Formats.Soundings.Digisonde;

/// <summary>
/// Raw Digisonde ionograms, RSF and SBF: blocks of groups, each a prelude and the bins of one frequency and mode.
/// </summary>
internal static class RsfReader
{
    private const int BlockBytes = 4096, PreludeBytes = 6;
    private const int OrdinaryCode = 3, ExtraordinaryCode = 2, NotTransmitted = 15;
    private const byte EndOfIonogram = 0xEE;
    private const double DbPerCode = 3;

    /// <summary>The eight Doppler numbers lie evenly about zero.</summary>
    private const double StillDopplerNumber = 3.5;

    /// <summary>
    /// Direction 0 is the vertical beam. The others' azimuths depend on how the array stands, which is not stored.
    /// </summary>
    private static readonly Arrival Vertical = new(0, float.NaN), Oblique = new(30, float.NaN);

    public static bool Recognizes(ReadOnlySpan<byte> bytes) => new BlockHeader(bytes).OpensIonogram;

    /// <summary>One record for each ionogram, of which a day file has many in a row.</summary>
    public static IEnumerable<SoundingRecord> Read(byte[] bytes, string path)
    {
        for (int first = 0, end; first < bytes.Length; first = end)
        {
            end = first + BlockBytes;
            while (end < bytes.Length && !Recognizes(bytes.AsSpan(end)))
            {
                end += BlockBytes;
            }

            yield return SoundingRecord.OrFault(() => ReadIonogram(bytes, first, Math.Min(end, bytes.Length), path));
        }
    }

    private static SoundingRecord ReadIonogram(byte[] bytes, int first, int end, string path)
    {
        if (end - first < BlockBytes)
        {
            throw new InputException(path, $"byte {end}", "the file is cut short in an ionogram's first block.");
        }

        BlockHeader header = new(bytes.AsSpan(first));
        var (bins, firstKm, stepKm) = (header.Bins, header.FirstRangeKm, header.RangeStepKm);
        if (bins == 0 || stepKm == 0)
        {
            throw new InputException(path, $"byte {first + 37}", "the ranges in the Digisonde header cannot be right.");
        }

        var (groups, isClosed) = Groups(bytes, first, end, path);
        double FrequencyMhz(int group) => BlockHeader.Decimal(bytes.AsSpan(group + 1, 2)) / 100.0;
        double[] frequenciesMhz = [.. groups.Select(FrequencyMhz).Distinct().Order()];

        // An ionogram that fills its last block has no end mark, and its sweep stops one step short.
        if (frequenciesMhz.Length == 0 || (!isClosed && frequenciesMhz[^1] < header.StopMhz - Math.Max(3 * header.StepMhz, 0.1)))
        {
            throw new InputException(path, $"byte {end}", Invariant(
                $"the sweep to {header.StopMhz} MHz ends at {frequenciesMhz.LastOrDefault()} MHz: the file is cut short."));
        }

        double[] heightsKm = [.. Enumerable.Range(0, bins).Select(bin => firstKm + (bin * stepKm))];
        SortedDictionary<WaveMode, IonogramGrid> grids = [];
        foreach (int group in groups.Where(group => bytes[group + 3] >> 4 != NotTransmitted))
        {
            WaveMode mode = bytes[group] >> 4 == OrdinaryCode ? WaveMode.Ordinary : WaveMode.Extraordinary;
            IonogramGrid grid = grids.GetValueOrDefault(mode) ?? (grids[mode] = new(path, frequenciesMhz, heightsKm));
            ReadGroup(bytes.AsSpan(group), header, grid, Array.BinarySearch(frequenciesMhz, FrequencyMhz(group)));
        }

        Sounding sounding = new()
        {
            Ionograms = [.. grids.Select(grid => grid.Value.ToIonogram(grid.Key))],
            Time = header.Time,
            StationName = Header.Name($"Digisonde {header.Station}"),
        };
        return new(sounding, header.IsRsf ? "Digisonde RSF" : "Digisonde SBF");
    }

    /// <summary>Where each group starts, and whether the end mark was met. Some sounders leave blocks partly empty.</summary>
    private static (List<int> Groups, bool IsClosed) Groups(byte[] bytes, int first, int end, string path)
    {
        BlockHeader header = new(bytes.AsSpan(first));
        int groupBytes = PreludeBytes + (header.Bins * (header.IsRsf ? 2 : 1));
        List<int> groups = [];
        for (int block = first; block < end; block += BlockBytes)
        {
            if (end - block < BlockBytes || !new BlockHeader(bytes.AsSpan(block)).IsValid)
            {
                throw new InputException(path, $"byte {block}", end - block < BlockBytes
                    ? "the file is cut short in this block."
                    : "this block has no Digisonde header: the file is damaged.");
            }

            for (int at = block + BlockHeader.Length; at < block + BlockBytes; at += groupBytes)
            {
                if (bytes[at] == EndOfIonogram)
                {
                    return (groups, true);
                }

                if (bytes[at] >> 4 is not (OrdinaryCode or ExtraordinaryCode) || at + groupBytes > block + BlockBytes)
                {
                    break;
                }

                groups.Add(at);
            }
        }

        return (groups, false);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadGroup(ReadOnlySpan<byte> group, BlockHeader header, IonogramGrid grid, int column)
    {
        // The gain changes by 12 dB between neighbouring frequencies, which would pass for minima.
        int gain = group[3] & 15, width = header.IsRsf ? 2 : 1;
        double dopplerStepHz = header.DopplerStepHz;
        for (int bin = 0, bins = header.Bins; bin < bins; bin++)
        {
            ReadOnlySpan<byte> cell = group.Slice(PreludeBytes + (bin * width), width);
            double shiftHz = ((cell[0] & 7) - StillDopplerNumber) * dopplerStepHz;
            Arrival? arrival = width == 1 ? null : (cell[1] & 7) == 0 ? Vertical : Oblique;

            // Code 0 marks a cell that the sounder has cleared.
            grid.Put(column, bin, cell[0] >> 3 == 0 ? double.NaN : DbPerCode * ((cell[0] >> 3) + gain), shiftHz, arrival);
        }
    }
}
