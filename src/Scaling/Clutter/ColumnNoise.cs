using System.Numerics;
using System.Runtime.CompilerServices;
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
        float[] weakestDb = new float[columns];
        int[] keys = new int[rows + Vector<int>.Count];
        var noise = new ColumnNoise[columns];
        for (int column = 0; column < columns; column++)
        {
            int count = Gather(ionogram.ColumnDb(column)[firstRow..], keys, out int least, out int most);
            bool isStored = count > rows / 2;
            weakestDb[column] = count > 0 ? Level(least) : float.PositiveInfinity;
            float levelDb = isStored ? Level(Ranked(keys, count, count - 1 - (rows / 2), least, most)) : float.NaN;
            noise[column] = new(levelDb, isStored, (float)count / Math.Max(rows, 1));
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

    /// <summary>Turns a float's bits into an integer of the same order, and back.</summary>
    private static int Ordered(int bits) => bits ^ ((bits >> 31) & int.MaxValue);

    private static float Level(int key) => BitConverter.Int32BitsToSingle(Ordered(key));

    /// <summary>The finite levels as ordered integers, padded to a whole vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Gather(ReadOnlySpan<float> levelsDb, int[] keys, out int least, out int most)
    {
        int count = 0, low = int.MaxValue, high = int.MinValue;
        foreach (float level in levelsDb)
        {
            if (float.IsFinite(level))
            {
                int key = keys[count++] = Ordered(BitConverter.SingleToInt32Bits(level));
                (low, high) = (Math.Min(low, key), Math.Max(high, key));
            }
        }

        keys.AsSpan(count, Vector<int>.Count).Fill(int.MaxValue);
        (least, most) = (low, high);
        return count;
    }

    /// <summary>The key that has so many under it. Bisection by counting takes a tenth of the time of a sort.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Ranked(int[] keys, int count, int rank, long low, long high)
    {
        while (low < high)
        {
            int middle = (int)((low + high) >> 1);
            Vector<int> under = default, limit = new(middle);
            for (int i = 0; i < count; i += Vector<int>.Count)
            {
                under -= Vector.LessThanOrEqual(new Vector<int>(keys, i), limit);
            }

            (low, high) = Vector.Sum(under) > rank ? (low, (long)middle) : (middle + 1L, high);
        }

        return (int)low;
    }
}
