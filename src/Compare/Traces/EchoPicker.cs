using IonoHil.Core;

namespace IonoHil.Compare;

/// <summary>Finds the peaks in ionograms. Many of them are not first-hop echoes: <see cref="FirstHop"/> sorts that out.</summary>
internal static class EchoPicker
{
    /// <summary>Rayleigh noise gets this far over its median in one cell of a thousand.</summary>
    private const double ThresholdDb = 10;

    /// <summary>An antenna's modes leak into each other, so a peak this much weaker than the other mode's is that mode's.</summary>
    private const double LeakDb = 2;

    /// <summary>A peak this much weaker than another, and this near to it, is a ripple on that echo's skirt.</summary>
    private const double SkirtDb = 25, SkirtKm = 12;

    private const double DipDb = 2;
    private const int MostPerColumn = 8;

    public static List<Echo> Pick(IReadOnlyList<Ionogram> ionograms)
    {
        List<Echo> echoes = [];
        foreach (Ionogram ionogram in ionograms)
        {
            Ionogram? other = ionograms.FirstOrDefault(candidate => ionogram.Mode is { } mode && candidate.Mode == mode.Other()
                && candidate.FrequenciesMhz.SequenceEqual(ionogram.FrequenciesMhz) && candidate.HeightsKm.SequenceEqual(ionogram.HeightsKm));
            for (int column = 0; column < ionogram.FrequenciesMhz.Count; column++)
            {
                echoes.AddRange(Peaks(ionogram, other, column).OrderByDescending(echo => echo.AmplitudeDb).Take(MostPerColumn));
            }
        }

        return echoes;
    }

    /// <summary>The median level; null where the file has already dropped the cells that hold only noise.</summary>
    private static double? NoiseDb(ReadOnlySpan<float> levels)
    {
        float[] sorted = [.. levels];
        Array.Sort(sorted); // NaN sorts first.
        return sorted.Length == 0 || float.IsNaN(sorted[sorted.Length / 3]) ? null : sorted[sorted.Length / 2];
    }

    private static List<Echo> Peaks(Ionogram ionogram, Ionogram? other, int column)
    {
        ReadOnlySpan<float> levels = ionogram.ColumnDb(column), rival = other is null ? [] : other.ColumnDb(column);
        double? noiseDb = NoiseDb(levels);
        double thresholdDb = noiseDb + ThresholdDb ?? double.NegativeInfinity;
        List<Echo> peaks = [];
        for (int row = 0, inBand = 0; row < levels.Length; row++)
        {
            int last = row;
            while (last + 1 < levels.Length && levels[last + 1] == levels[row])
            {
                last++;
            }

            inBand = levels[row] > thresholdDb ? inBand : 0;
            if (levels[row] > thresholdDb && ionogram.HeightsKm[row] >= FirstHop.LowestKm && Stands(levels, row, -1) && Stands(levels, last, 1)
                && (rival.IsEmpty || !(rival[row] > levels[row] + LeakDb)))
            {
                // Spread F trails above the vertical echo, so of an unbroken band only the first peaks count, or a stronger one.
                bool trails = inBand >= (ionogram.Mode is null ? 2 : 1) && levels[row] < peaks[^1].AmplitudeDb + DipDb;
                if (trails)
                {
                    row = last;
                    continue;
                }

                peaks.Add(new(ionogram.FrequenciesMhz[column], ionogram.Mode, levels[row], HeightKm(ionogram.HeightsKm, levels, row, last))
                {
                    SnrDb = levels[row] - noiseDb,
                });
                inBand++;
            }

            row = last;
        }

        return [.. peaks.Where(peak => !peaks.Exists(main => main.AmplitudeDb > peak.AmplitudeDb + SkirtDb
            && Math.Abs(main.VirtualHeightKm - peak.VirtualHeightKm ?? 0) < SkirtKm))];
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
