using IonoHil.Core;
using IonoHil.Core.Numerics;

namespace IonoHil.Scaling;

/// <summary>Finds the peaks in ionograms. Many of them are not first-hop echoes: <see cref="FirstHop"/> sorts that out.</summary>
internal static class EchoPicker
{
    /// <summary>Rayleigh noise gets this far over its median in one cell of a thousand.</summary>
    private const double ThresholdDb = 10;

    /// <summary>An antenna's modes leak into each other: a peak this much weaker than the other mode's is a leak.</summary>
    private const double LeakDb = 2;

    /// <summary>A peak this much weaker than another, and this near to it, is a ripple on that echo's skirt.</summary>
    private const double SkirtDb = 25, SkirtKm = 12;

    private const double SteepFromKm = 330;
    private const double CrowdKm = 45, StandsOutDb = 9;
    private const int CrowdSize = 5;
    private const double DipDb = 2;
    private const int MostPerColumn = 8;

    /// <summary>The peaks that may be echoes, and for each column with diffuse scatter the lowest peak of that.</summary>
    public static (List<Echo> Echoes, List<Echo> Scatter) Pick(IReadOnlyList<Ionogram> ionograms)
    {
        List<Echo> echoes = [], scatter = [];
        foreach (Ionogram ionogram in ionograms)
        {
            Ionogram? other = ionograms.FirstOrDefault(candidate => IsOtherMode(ionogram, candidate));
            for (int column = 0; column < ionogram.FrequenciesMhz.Count; column++)
            {
                List<(Echo Peak, bool IsLeak)> peaks = Peaks(ionogram, other, column);
                ILookup<bool, Echo> byCrowding = peaks.Index().Where(entry => !entry.Item.IsLeak)
                    .ToLookup(entry => IsInCrowd(peaks, entry.Index), entry => entry.Item.Peak);
                Echo[] clear = [.. byCrowding[false].OrderByDescending(echo => echo.AmplitudeDb).Take(MostPerColumn)];
                echoes.AddRange(Merged(clear.Where(peak => !clear.Any(main => IsOnSkirt(peak, main)))));
                scatter.AddRange(byCrowding[true].Take(1));
            }
        }

        return (echoes, scatter);
    }

    private static bool IsOtherMode(Ionogram own, Ionogram other) => own.Mode is { } mode && other.Mode == mode.Other()
        && other.FrequenciesMhz.SequenceEqual(own.FrequenciesMhz) && other.HeightsKm.SequenceEqual(own.HeightsKm);

    private static bool IsOnSkirt(Echo peak, Echo main) =>
        main.AmplitudeDb > peak.AmplitudeDb + SkirtDb && Math.Abs(main.VirtualHeightKm - peak.VirtualHeightKm ?? 0) < SkirtKm;

    /// <summary>Near a critical frequency one echo is smeared over many heights. Its ripples merge at their middle.</summary>
    private static IEnumerable<Echo> Merged(IEnumerable<Echo> peaks)
    {
        static bool IsApart(Echo lower, Echo upper) => lower.VirtualHeightKm < SteepFromKm
            || upper.VirtualHeightKm - lower.VirtualHeightKm > SkirtKm
            || Math.Abs(upper.AmplitudeDb - lower.AmplitudeDb ?? 0) > SkirtDb;
        static Echo Merge(Echo[] ripples) =>
            ripples.MaxBy(peak => peak.AmplitudeDb)! with { VirtualHeightKm = ripples.Average(peak => peak.VirtualHeightKm) };
        return Tracking.Runs([.. peaks.OrderBy(peak => peak.VirtualHeightKm)], IsApart).Select(Merge);
    }

    /// <summary>Spread F trails above the vertical echo, so of a crowd only the lowest counts, and any that stands out.</summary>
    private static bool IsInCrowd(List<(Echo Peak, bool IsLeak)> peaks, int index)
    {
        Echo own = peaks[index].Peak;
        Echo[] crowd = [.. peaks[Math.Max(index - 20, 0)..Math.Min(index + 21, peaks.Count)].Select(entry => entry.Peak)
            .Where(peak => Math.Abs(peak.VirtualHeightKm - own.VirtualHeightKm ?? 0) < CrowdKm)];
        return crowd.Length >= CrowdSize && !ReferenceEquals(crowd[0], own)
            && own.AmplitudeDb < Robust.Median(crowd.Select(peak => peak.AmplitudeDb ?? double.NaN)) + StandsOutDb;
    }

    /// <summary>The median level; null where the file has already dropped the cells that hold only noise.</summary>
    private static double? NoiseDb(ReadOnlySpan<float> levels)
    {
        float[] sorted = [.. levels];
        Array.Sort(sorted); // NaN sorts first.
        return sorted.Length == 0 || float.IsNaN(sorted[sorted.Length / 3]) ? null : sorted[sorted.Length / 2];
    }

    private static List<(Echo Peak, bool IsLeak)> Peaks(Ionogram ionogram, Ionogram? other, int column)
    {
        ReadOnlySpan<float> levels = ionogram.ColumnDb(column), rival = other is null ? [] : other.ColumnDb(column);
        double? noiseDb = NoiseDb(levels);
        double thresholdDb = noiseDb + ThresholdDb ?? double.NegativeInfinity;
        List<(Echo, bool)> peaks = [];
        for (int row = 0; row < levels.Length; row++)
        {
            int last = row;
            while (last + 1 < levels.Length && levels[last + 1] == levels[row])
            {
                last++;
            }

            bool mayBeEcho = levels[row] > thresholdDb && ionogram.HeightsKm[row] >= FirstHop.LowestKm;
            if (mayBeEcho && Stands(levels, row, -1) && Stands(levels, last, 1))
            {
                double heightKm = HeightKm(ionogram.HeightsKm, levels, row, last);
                Echo peak = new(ionogram.FrequenciesMhz[column], ionogram.Mode, levels[row], heightKm);
                peaks.Add((peak with { SnrDb = levels[row] - noiseDb }, !rival.IsEmpty && rival[row] > levels[row] + LeakDb));
            }

            row = last;
        }

        return peaks;
    }

    /// <summary>Whether, going one way, the level dips before it rises above this cell's.</summary>
    private static bool Stands(ReadOnlySpan<float> levels, int row, int direction)
    {
        for (int i = row + direction; i >= 0 && i < levels.Length && levels[i] > levels[row] - DipDb; i += direction)
        {
            if (levels[i] > levels[row] || (levels[i] == levels[row] && direction < 0))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The middle of a flat top, or the vertex of the parabola through three cells.</summary>
    private static double HeightKm(IReadOnlyList<double> heightsKm, ReadOnlySpan<float> levels, int first, int last)
    {
        if (first != last || first == 0 || last == levels.Length - 1 || !float.IsFinite(levels[first - 1] + levels[first + 1]))
        {
            return (heightsKm[first] + heightsKm[last]) / 2;
        }

        double below = levels[first] - levels[first - 1], above = levels[first] - levels[first + 1];
        return heightsKm[first] + ((below - above) / (below + above) * (heightsKm[first + 1] - heightsKm[first - 1]) / 4);
    }
}
