using IonoHil.Core.Numerics;

namespace IonoHil.Scaling.Clutter;

/// <summary>Finds the carriers and noisy bands, which raise a whole column.</summary>
internal static class Interference
{
    /// <summary>Over the quiet columns nearby. An ordinary echo is lost in this much more noise.</summary>
    private const double RaisedDb = 12;

    /// <summary>The quiet level is the lower quartile within this factor in frequency: wider than any broadcast band.</summary>
    private const double ReachRatio = 1.3;

    /// <summary>
    /// Where the noise is dropped, a carrier adds this share of the cells, or so many peaks, to twice the usual.
    /// </summary>
    private const double FilledShare = 0.2;
    private const int CrowdedPeaks = 8;

    /// <summary>Marks the columns that they jam.</summary>
    public static List<ClutterFinding> Find(Picture picture)
    {
        Column[] columns = picture.Columns;
        double quietDb = 0, quietFilled = 0, quietPeaks = 0, reckonedAtMhz = 0;
        foreach (Column column in columns)
        {
            if (column.FrequencyMhz > 1.05 * reckonedAtMhz)
            {
                reckonedAtMhz = column.FrequencyMhz;
                Column[] near =
                    Array.FindAll(columns, other => other.FrequencyMhz / reckonedAtMhz is > 1 / ReachRatio and < ReachRatio);
                double Quiet(Func<Column, double> measure) => Robust.Quantile(near.Select(measure), 0.25);
                (quietDb, quietFilled, quietPeaks) =
                    (Quiet(other => other.NoiseDb), Quiet(other => other.Filled), Quiet(other => other.Peaks.Count));
            }

            // Spread F crowds a column too, but not over most of its heights.
            bool isCrowded = (column.Filled > FilledShare + (2 * quietFilled)
                || (column.Filled > 0 && column.Peaks.Count(peak => !peak.IsInLongRun) >= CrowdedPeaks + (2 * quietPeaks)))
                && (column.Filled > 0.5
                || (column.Peaks is [var low, .., var high] && high.HeightKm - low.HeightKm > picture.SpanKm / 2));
            column.IsJammed = column.NoiseDb > quietDb + RaisedDb || isCrowded;
        }

        List<ClutterFinding> bands = [];
        for (int i = 0, last = int.MinValue / 2; i < columns.Length; i++)
        {
            if (!columns[i].IsJammed)
            {
                continue;
            }

            if (i - last <= 2)
            {
                bands[^1] = bands[^1] with { To = columns[i].FrequencyMhz };
            }
            else
            {
                bands.Add(new(ClutterKind.Interference, columns[i].FrequencyMhz, columns[i].FrequencyMhz));
            }

            last = i;
        }

        return bands;
    }
}
