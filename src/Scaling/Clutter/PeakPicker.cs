using System.Numerics;
using System.Runtime.CompilerServices;
using IonoHil.Core;

namespace IonoHil.Scaling.Clutter;

/// <summary>Finds the peaks in each column of one ionogram.</summary>
internal sealed class PeakPicker
{
    /// <summary>Low on purpose: the noise peaks that pass it show how much a stronger one is worth.</summary>
    private const float ThresholdDb = 5;

    /// <summary>Two tops are two peaks if the level dips this far between them.</summary>
    private const float DipDb = 2;

    /// <summary>No sounder resolves less, so levels are averaged over this far to either side.</summary>
    private const double PulseKm = 2;

    /// <summary>
    /// An echo is a pulse wide. A cell counts for no more than this over both its neighbours, or spikes would outrank it.
    /// </summary>
    private const float SpikeDb = 15;

    /// <summary>A peak's extent ends where its amplitude has halved.</summary>
    private const float EdgeDb = 6;

    /// <summary>An antenna's modes leak into each other: a peak this much weaker than the other mode's is a leak.</summary>
    private const float LeakDb = 5;

    /// <summary>A peak this much weaker than another, and this near to it, is a side lobe.</summary>
    private const double SkirtDb = 25, SkirtKm = 12;

    /// <summary>Bounds the work. Two modes, their hops and sporadic E make fewer.</summary>
    private const int MostPerColumn = 14;

    private readonly Ionogram ionogram;
    private readonly Ionogram? otherMode;
    private readonly double[] heightsKm;
    private readonly int firstRow, reach;
    private readonly ColumnNoise[] noise;
    private readonly PriorityQueue<int, (float, int)> queue = new();
    private readonly float[] excessDb, paddedDb, smoothDb;

    public PeakPicker(Ionogram ionogram, IEnumerable<Ionogram> all)
    {
        (this.ionogram, heightsKm) = (ionogram, [.. ionogram.HeightsKm]);
        otherMode = all.FirstOrDefault(other => ionogram.Mode is { } mode && other.Mode == mode.Other()
            && other.FrequenciesMhz.SequenceEqual(ionogram.FrequenciesMhz) && other.HeightsKm.SequenceEqual(heightsKm));
        StepKm = (heightsKm[^1] - heightsKm[0]) / (heightsKm.Length - 1);
        firstRow = heightsKm.Count(heightKm => heightKm < Picture.LowestKm);
        reach = (int)Math.Clamp(PulseKm / StepKm, 1, 16);
        noise = ColumnNoise.Of(ionogram, firstRow);
        int length = heightsKm.Length + Vector<float>.Count;
        (excessDb, smoothDb, paddedDb) = (new float[length], new float[length], new float[length + (2 * reach)]);
    }

    public double StepKm { get; }

    /// <summary>The rows below every layer that stand out in a third of the columns or more.</summary>
    public ClutterFinding? GroundWave
    {
        get
        {
            bool Stands(int column, int row) =>
                ionogram.ColumnDb(column)[row]
                    > (noise[column].IsStored ? noise[column].LevelDb + (2 * ThresholdDb) : float.MinValue);
            int[] rows = [.. Enumerable.Range(0, firstRow)
                .Where(row => Enumerable.Range(0, noise.Length).Count(column => Stands(column, row)) > noise.Length / 3)];
            return rows.Length > 0 ? new(ClutterKind.GroundWave, heightsKm[rows[0]], heightsKm[rows[^1]]) : null;
        }
    }

    public void Fill(Func<double, Column> columnAt)
    {
        // In a file that stores its noise, an empty column was not sounded. In one that does not, it had no echo.
        bool storesNoise = noise.Count(own => own.IsStored) > noise.Count(own => own is { IsStored: false, Filled: > 0 });
        for (int index = 0; index < noise.Length; index++)
        {
            if (noise[index].Filled == 0 && storesNoise)
            {
                continue;
            }

            Column column = columnAt(ionogram.FrequenciesMhz[index]);
            column.NoiseDb =
                double.MaxNumber(column.NoiseDb, storesNoise || ionogram.NoiseDb is not null ? noise[index].LevelDb : double.NaN);
            column.Filled = Math.Max(column.Filled, storesNoise ? 0 : noise[index].Filled);
            column.Peaks.AddRange(noise[index].Filled > 0 ? Peaks(index) : []);
        }
    }

    private static bool IsOnSkirt(Peak peak, List<Peak> stronger) => stronger.Count > 0
        && stronger[0].StrengthDb > peak.StrengthDb + SkirtDb
        && stronger.Exists(main => main.StrengthDb > peak.StrengthDb + SkirtDb
            && Math.Abs(main.HeightKm - peak.HeightKm) < SkirtKm);

    /// <summary>The strongest, in that order. The rest are never measured.</summary>
    private List<Peak> Peaks(int column)
    {
        List<Peak> measured = [], kept = [];
        PriorityQueue<int, (float, int)> tops = Tops(column);
        while (kept.Count < MostPerColumn && tops.TryDequeue(out int top, out _))
        {
            if (Measure(column, top, ionogram.ColumnDb(column)) is { } peak)
            {
                if (!IsOnSkirt(peak, measured))
                {
                    kept.Add(peak);
                }

                measured.Add(peak);
            }
        }

        return kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PriorityQueue<int, (float, int)> Tops(int column)
    {
        ReadOnlySpan<float> levelsDb = ionogram.ColumnDb(column);
        Smooth(levelsDb, noise[column].LevelDb);
        float thresholdDb = noise[column].IsStored ? ThresholdDb : 0;
        queue.Clear();

        // One pass with hysteresis: a top counts once the level has dipped after it. One at the first row is a pulse's tail.
        int top = firstRow;
        float valleyDb = firstRow > 0 ? smoothDb[firstRow - 1] : noise[column].IsStored ? float.MaxValue : 0;
        bool isRising = false;
        for (int row = firstRow; row <= levelsDb.Length; row++)
        {
            float levelDb = row < levelsDb.Length ? smoothDb[row] : 0;
            if (isRising && levelDb < smoothDb[top] - DipDb)
            {
                if (smoothDb[top] > thresholdDb)
                {
                    queue.Enqueue(top, (-smoothDb[top], top));
                }

                (isRising, valleyDb) = (false, levelDb);
            }
            else if (isRising ? levelDb > smoothDb[top] : levelDb > valleyDb + DipDb)
            {
                (isRising, top) = (true, row);
            }
            else
            {
                valleyDb = Math.Min(valleyDb, levelDb);
            }
        }

        return queue;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Smooth(ReadOnlySpan<float> levelsDb, float noiseDb)
    {
        int rows = levelsDb.Length, width = Vector<float>.Count;
        levelsDb.CopyTo(excessDb);
        for (int row = 0; row < rows; row += width)
        {
            Vector<float> excess = new Vector<float>(excessDb, row) - new Vector<float>(noiseDb);
            Vector<int> counts = Vector.GreaterThan(excess, default) & Vector.LessThan(excess, new(float.PositiveInfinity));
            Vector.ConditionalSelect(counts, excess, default).CopyTo(excessDb, row);
        }

        // Each pass reads a copy in which the end rows go on for a reach.
        void Pad(float[] from)
        {
            from.AsSpan(0, rows).CopyTo(paddedDb.AsSpan(reach));
            paddedDb.AsSpan(0, reach).Fill(from[0]);
            paddedDb.AsSpan(reach + rows).Fill(from[rows - 1]);
        }

        Pad(excessDb);
        for (int row = 0; row < rows; row += width)
        {
            Vector<float> beside = Vector.MaxNative(new(paddedDb, reach + row - 1), new Vector<float>(paddedDb, reach + row + 1));
            Vector.MinNative(new(excessDb, row), beside + new Vector<float>(SpikeDb)).CopyTo(smoothDb, row);
        }

        Pad(smoothDb);
        for (int row = 0; row < rows; row += width)
        {
            Vector<float> sum = default;
            for (int shift = -reach; shift <= reach; shift++)
            {
                sum += (reach + 1 - Math.Abs(shift)) * new Vector<float>(paddedDb, reach + row + shift);
            }

            (1f / ((reach + 1) * (reach + 1)) * sum).CopyTo(smoothDb, row);
        }
    }

    private Peak? Measure(int column, int top, ReadOnlySpan<float> levelsDb)
    {
        int row = top;
        for (int near = Math.Max(top - reach, firstRow); near <= Math.Min(top + reach, levelsDb.Length - 1); near++)
        {
            row = excessDb[near] > excessDb[row] ? near : row;
        }

        if (otherMode?.ColumnDb(column)[row] > levelsDb[row] + LeakDb)
        {
            return null;
        }

        var (low, high) = (Edge(top, row, -1), Edge(top, row, 1));
        int cell = (column * heightsKm.Length) + row;
        Echo echo = new(ionogram.FrequenciesMhz[column], ionogram.Mode, levelsDb[row], HeightKm(levelsDb, low, row, high))
        {
            SnrDb = noise[column].IsStored || ionogram.NoiseDb is not null ? excessDb[row] : null,
            DopplerHz = ionogram.DopplerHz?[cell] is not float.NaN and var shiftHz ? shiftHz : null,
            Arrival = ionogram.Arrivals?[cell],
        };
        return new(echo, smoothDb[top], (heightsKm[high] - heightsKm[low] + StepKm) / 2);
    }

    /// <summary>The last row on one side that is within the edge's level, and short of the next peak.</summary>
    private int Edge(int top, int row, int direction)
    {
        float floorDb = Math.Max(excessDb[row] - EdgeDb, 0), lowestDb = smoothDb[top];
        int edge = row;
        for (int next = row + direction; next >= 0 && next < heightsKm.Length && excessDb[next] > floorDb; next += direction)
        {
            if (smoothDb[next] > lowestDb + DipDb)
            {
                break;
            }

            (edge, lowestDb) = (next, Math.Min(lowestDb, smoothDb[next]));
        }

        return edge;
    }

    /// <summary>
    /// The vertex of the parabola through three cells for a sharp peak, and the centroid of its power for a broad one.
    /// </summary>
    private double HeightKm(ReadOnlySpan<float> levelsDb, int low, int row, int high)
    {
        if (high - low <= 2 && row > 0 && row < levelsDb.Length - 1
            && (levelsDb[row] - levelsDb[row - 1], levelsDb[row] - levelsDb[row + 1]) is ( >= 0 and var below, >= 0 and var above)
            && below + above is > 0 and < float.MaxValue)
        {
            return heightsKm[row] + ((below - above) / (below + above) * (heightsKm[row + 1] - heightsKm[row - 1]) / 4);
        }

        double power = 0, moment = 0;
        for (int i = low; i <= high; i++)
        {
            double share = double.Exp10((excessDb[i] - excessDb[row]) / 10);
            (power, moment) = (power + share, moment + (share * heightsKm[i]));
        }

        return moment / power;
    }
}
