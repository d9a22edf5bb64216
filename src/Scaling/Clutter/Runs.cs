using System.Runtime.CompilerServices;
using IonoHil.Scaling.Pairs;

namespace IonoHil.Scaling.Clutter;

/// <summary>Measures how far each peak is carried on from column to column, as traces are and clutter is not.</summary>
internal static class Runs
{
    /// <summary>A neighbour carries a peak on if it lies within this height, and a slope more up to a limit, of it.</summary>
    private const double NeighbourKm = 4, NeighbourKmPerFold = 900, LongestStepKm = 11;

    /// <summary>And if it is about as strong: fading seldom moves an echo further between neighbours.</summary>
    private const double AlikeDb = 10;

    /// <summary>
    /// Noise that overlapping windows share, or that lines up by chance, makes runs shorter than both of these.
    /// </summary>
    private const double LongFolds = 0.05, LongMhz = 0.25;
    private const int LongColumns = 4, LongestBridge = 3;

    /// <summary>Spread F trails this far behind a trace that lies above this height.</summary>
    private const double TrailKm = 80, LowestFKm = 170;

    public static void Mark(Picture picture)
    {
        int[] firstColumns = Ends(picture, -1), lastColumns = Ends(picture, 1);
        foreach (Peak peak in picture.Peaks)
        {
            var (first, last) = (picture.Columns[firstColumns[peak.Index]], picture.Columns[lastColumns[peak.Index]]);
            peak.IsLone = first == last;
            peak.IsInLongRun = last.Index - first.Index >= LongColumns
                && last.FrequencyMhz - first.FrequencyMhz > Math.Max(LongFolds * first.FrequencyMhz, LongMhz);
            peak.BehindDb = double.NegativeInfinity;
            foreach (Peak lower in peak.Column.Peaks)
            {
                bool isAhead = peak.HeightKm - lower.HeightKm is > 0 and < TrailKm && lower.HeightKm > LowestFKm
                    && lower.Mode == peak.Mode;
                peak.BehindDb = isAhead ? Math.Max(peak.BehindDb, lower.StrengthDb - peak.StrengthDb) : peak.BehindDb;
            }
        }

        Array.ForEach(picture.Peaks, peak => peak.IsRagged = peak.IsTrailing && IsOutOfLine(peak, picture));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsOutOfLine(Peak peak, Picture picture)
    {
        const double BesideKm = 30, BendShare = 0.15;
        if (picture.Around(peak.Column, 1) is not [var left, _, var right])
        {
            return false;
        }

        bool IsBeside(Peak other) => Math.Abs(other.HeightKm - peak.HeightKm) < BesideKm && other.Mode == peak.Mode;
        bool trailsBefore = false, trailsAfter = false;
        foreach (Peak before in left.Peaks)
        {
            if (!IsBeside(before))
            {
                continue;
            }

            trailsBefore |= before.IsTrailing;
            foreach (Peak after in right.Peaks)
            {
                if (!IsBeside(after))
                {
                    continue;
                }

                trailsAfter |= after.IsTrailing;
                if (Math.Abs(((before.HeightKm + after.HeightKm) / 2) - peak.HeightKm)
                    < 1 + (picture.StepKm / 2) + (BendShare * Math.Abs(after.HeightKm - before.HeightKm)))
                {
                    return false;
                }
            }
        }

        return trailsBefore && trailsAfter;
    }

    /// <summary>For each peak, the furthest column that its run reaches in one direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Ends(Picture picture, int direction)
    {
        int[] ends = new int[picture.Peaks.Length];
        for (int i = direction < 0 ? 0 : ends.Length - 1; i >= 0 && i < ends.Length; i -= direction)
        {
            Peak peak = picture.Peaks[i];
            ends[i] = peak.Column.Index;

            // Among finely stepped columns, one carrier or fade does not break a run.
            for (int next = ends[i] + direction; next >= 0 && next < picture.Columns.Length
                && ends[i] == peak.Column.Index; next += direction)
            {
                Column column = picture.Columns[next];
                double folds = Math.Abs((column.FrequencyMhz / peak.FrequencyMhz) - 1);
                int steps = Math.Abs(next - peak.Column.Index);
                if (steps > LongestBridge || (steps > 1 && folds > 2 * Bins.Width))
                {
                    break;
                }

                double reachKm = NeighbourKm + peak.ExtentKm + Math.Min(NeighbourKmPerFold * folds, LongestStepKm);
                foreach (Peak other in column.Peaks)
                {
                    if (Math.Abs(other.HeightKm - peak.HeightKm) < reachKm && other.Mode == peak.Mode
                        && Math.Abs(other.StrengthDb - peak.StrengthDb) < AlikeDb
                        && direction * (ends[other.Index] - ends[i]) > 0)
                    {
                        ends[i] = ends[other.Index];
                    }
                }
            }
        }

        return ends;
    }
}
