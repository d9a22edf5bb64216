using IonoHil.Core;
using IonoHil.Formats.Soundings.Arrays;
using static System.FormattableString;

namespace IonoHil.Formats.Soundings;

/// <summary>VIPIR ionograms: power in dB by frequency and range. The o and x labels are passed on as the file has them.</summary>
internal static class NgiReader
{
    private static readonly (string Name, WaveMode? Mode)[] Modes =
        [("O-mode_power", WaveMode.Ordinary), ("X-mode_power", WaveMode.Extraordinary)];

    private static readonly (string Name, WaveMode? Mode)[] Total = [("total_power", null)];

    public static SoundingRecord Read(IArrayFile file)
    {
        bool Stored((string Name, WaveMode? Mode) array) => file.Has(array.Name) && file.Scalar($"Has_{array.Name}") is not 0;
        var arrays = Modes.All(Stored) ? Modes : Total.All(Stored) ? Total : [.. Modes.Where(Stored)];
        if (arrays.Length == 0 || !file.Has("Frequency") || !file.Has("Range"))
        {
            throw new InputException(
                file.Path, null, "a NetCDF file, but not a VIPIR ionogram: it needs Frequency, Range and a power array.");
        }

        double[] frequenciesKhz = file.Numbers("Frequency"), rangesKm = file.Numbers("Range");
        string date = Invariant($"{file.Scalar("year")}-{file.Scalar("month")}-{file.Scalar("day")}");
        Sounding sounding = new()
        {
            Ionograms = [.. arrays.Select(array => ReadPower(file, array.Name, frequenciesKhz, rangesKm).ToIonogram(array.Mode))],
            Time = Header.Time(
                Invariant($"{date} {file.Scalar("hour")}:{file.Scalar("minute")}:{file.Scalar("second")}"), "yyyy-M-d H:m:s"),
            Site = Header.Site(file.Scalar("latitude"), file.Scalar("longitude")),
            HeaderField = Header.Field(file.Scalar("GyroFreq"), file.Scalar("MagDip")),
            StationName = Header.Name(file.Text("StationName")),
        };
        return new(sounding, "VIPIR NGI");
    }

    /// <summary>A frequency table may repeat itself or be out of order, so the columns are sorted.</summary>
    private static IonogramGrid ReadPower(IArrayFile file, string name, double[] frequenciesKhz, double[] rangesKm)
    {
        double[] columnsKhz = [.. frequenciesKhz.Where(frequency => frequency is > 0 and < 1e6).Distinct().Order()];
        IEnumerable<double[]> powersDb = file.Grid(name, frequenciesKhz.Length, rangesKm.Length);
        IonogramGrid grid = new(file.Path, [.. columnsKhz.Select(frequency => frequency / 1e3)], rangesKm);
        foreach (var (frequencyKhz, powerDb) in frequenciesKhz.Zip(powersDb))
        {
            grid.PutColumn(Array.BinarySearch(columnsKhz, frequencyKhz), powerDb);
        }

        return grid;
    }
}
