using IonoHil.Core;
using IonoHil.Formats.Soundings.Arrays;
using IonoHil.Formats.Text;
using static System.FormattableString;

namespace IonoHil.Formats.Soundings;

/// <summary>
/// Ionograms of chirpsounder2 (calc_ionograms.py). SNR is (power − noise)/noise, with NaN under a threshold; older files have the
/// power S in its place.
/// </summary>
internal static class ChirpsounderReader
{
    private const double MaxHeightKm = 5000;

    /// <summary>10 April 2022, when ranges changed from half the group path to all of it.</summary>
    private const double WholePathSinceUnixS = 1_649_548_800;

    public static SoundingRecord Read(IArrayFile file)
    {
        bool isRatio = file.Has("SNR");
        if (!(isRatio || file.Has("S")) || !file.Has("freqs") || !file.Has("ranges"))
        {
            throw new InputException(
                file.Path, null, "an HDF5 file, but not a chirpsounder2 ionogram: it needs SNR or S, freqs and ranges.");
        }

        List<string> warnings = [];
        double? startUnixS = file.Scalar("t0") is > 0 and < 1e10 and { } t0 ? t0 : null;
        double[] frequenciesHz = file.Numbers("freqs"), heightsKm = HeightsKm(file, startUnixS, isRatio, warnings);
        IEnumerable<double[]> spectra = file.Grid(isRatio ? "SNR" : "S", frequenciesHz.Length, heightsKm.Length);

        // The writer crops the frequencies but not their noise floors, so only a list of the same length can be matched.
        double[]? noise = isRatio && file.Has("noise_floor") && file.Numbers("noise_floor") is var floors
            && floors.Length == frequenciesHz.Length ? floors : null;
        int[] columns = [.. Enumerable.Range(0, frequenciesHz.Length).Where(i => frequenciesHz[i] > 0)];
        int[] rows = [.. Enumerable.Range(0, heightsKm.Length).Where(j => heightsKm[j] is >= 0 and <= MaxHeightKm)];
        if (rows.Length == 0)
        {
            throw new InputException(
                file.Path, null, Invariant($"no range gate lies under {MaxHeightKm} km. Only vertical soundings are read."));
        }

        // The file gives where each column's window starts. The window spans c/Δrange, and an echo belongs to its middle.
        double windowHz = heightsKm is [var first, var second, ..] ? Plasma.LightSpeedKmS / (2 * (second - first)) : 0;
        IonogramGrid grid = new(
            file.Path, [.. columns.Select(i => (frequenciesHz[i] + (windowHz / 2)) / 1e6)], [.. rows.Select(j => heightsKm[j])]);
        int overflows = 0;
        foreach (var (column, (i, values)) in spectra.Index().Where(spectrum => frequenciesHz[spectrum.Index] > 0).Index())
        {
            for (int row = 0; row < rows.Length; row++)
            {
                double value = values[rows[row]];
                if (double.IsPositiveInfinity(value))
                {
                    (value, overflows) = ((double)Half.MaxValue, overflows + 1);
                }

                grid.Put(column, row, 10 * Math.Log10(value * (noise?[i] ?? 1)));
            }
        }

        if (overflows > 0)
        {
            warnings.Add($"{overflows} cells overflowed the file's 16-bit numbers, so the strongest echoes read too weak.");
        }

        string? receiver = Header.Name(file.Text("station_name")), transmitter = Header.Name(file.Text("txname"));
        string? pair = transmitter is null ? "The file does not name its transmitter, so that and the receiver"
            : transmitter.Equals(receiver ?? transmitter, StringComparison.OrdinalIgnoreCase) ? null
            : $"Transmitter {Hints.Quote(transmitter)} and receiver {Hints.Quote(receiver!)}";
        Sounding sounding = new()
        {
            Ionograms = [grid.ToIonogram(null)],
            AmplitudeScale = isRatio && noise is null ? AmplitudeScale.SignalToNoise : AmplitudeScale.Decibels,
            Time = startUnixS is { } start ? DateTimeOffset.FromUnixTimeMilliseconds((long)(start * 1e3)) : null,
            StationName = receiver,
            Warnings = warnings,
            PathWarnings = pair is null ? [] : [$"{pair} are taken to stand together. For an oblique path, give --path-km."],
        };
        return new(sounding, "chirpsounder2 HDF5");
    }

    private static double[] HeightsKm(IArrayFile file, double? startUnixS, bool isRatio, List<string> warnings)
    {
        double pathKmPerUnit = 1e-3;
        if (!isRatio && startUnixS < WholePathSinceUnixS)
        {
            pathKmPerUnit = 2e-3;
            warnings.Add(
                "The file dates from before April 2022, so its ranges are taken as virtual heights and not as group paths.");
        }

        // Transmitters start on a whole second, so the writer counts any fraction of t0 as time of flight.
        double offsetKm = file.Scalar("range_offset_applied") is null or 0 ? (startUnixS ?? 0) % 1 * Plasma.LightSpeedKmS : 0;
        if (offsetKm > 2 * MaxHeightKm)
        {
            offsetKm = 0;
            warnings.Add(
                "The sweep began too long after a whole second for that to be time of flight, so delays count from its start.");
        }

        return [.. file.Numbers("ranges").Select(range => ((range * pathKmPerUnit) + offsetKm) / 2)];
    }
}
