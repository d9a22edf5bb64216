using IonoHil.Core;

namespace IonoHil.Scaling.Clutter;

/// <summary>The noise of one column of an ionogram.</summary>
/// <param name="LevelDb">NaN for a column that holds nothing.</param>
/// <param name="IsStored">The file has the noise cells themselves, so that a cell must stand out of them to count.</param>
/// <param name="Filled">The share of the column's cells that the file holds.</param>
internal readonly record struct ColumnNoise(float LevelDb, bool IsStored, float Filled)
{
    /// <summary>Sounders that drop the noise cut about this far above it.</summary>
    private const float UsualThresholdDb = 6;

    /// <summary>The weakest cell in so many columns to either side shows where the threshold lay.</summary>
    private const int ThresholdReach = 4;

    /// <summary>A column with so many cells shows its own threshold, which a carrier may have raised.</summary>
    private const int TellingCells = 20;

    /// <summary>
    /// The median, counting absent cells as low ones. Where most are absent, it is inferred from the threshold.
    /// </summary>
    public static ColumnNoise[] Of(Ionogram ionogram, int firstRow)
    {
        int columns = ionogram.FrequenciesMhz.Count, rows = ionogram.HeightsKm.Count - firstRow;
        float[] stored = new float[rows], weakestDb = new float[columns];
        var noise = new ColumnNoise[columns];
        for (int column = 0; column < columns; column++)
        {
            int count = 0;
            weakestDb[column] = float.PositiveInfinity;
            foreach (float level in ionogram.ColumnDb(column)[firstRow..])
            {
                if (float.IsFinite(level))
                {
                    (stored[count++], weakestDb[column]) = (level, Math.Min(weakestDb[column], level));
                }
            }

            bool isStored = count > rows / 2;
            if (isStored)
            {
                stored.AsSpan(0, count).Sort();
            }

            noise[column] =
                new(isStored ? stored[count - 1 - (rows / 2)] : float.NaN, isStored, (float)count / Math.Max(rows, 1));
        }

        for (int column = 0; column < columns; column++)
        {
            if (noise[column] is { IsStored: false, Filled: > 0 } sparse)
            {
                int reach = sparse.Filled * rows >= TellingCells ? 0 : ThresholdReach;
                float thresholdDb = weakestDb[Math.Max(column - reach, 0)..Math.Min(column + reach + 1, columns)].Min();
                float statedDb = ionogram.NoiseDb?[column] ?? float.NaN;
                noise[column] =
                    sparse with { LevelDb = statedDb < weakestDb[column] ? statedDb : thresholdDb - UsualThresholdDb };
            }
        }

        return noise;
    }
}
