using IonoHil.Core;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Traces;

namespace IonoHil.Scaling.Paths;

/// <summary>
/// An oblique trace ends in a nose: from its highest frequency a high ray runs back above the low one, climbing as the frequency
/// falls. No layer does that overhead.
/// </summary>
internal static class Nose
{
    /// <summary>The high ray has so many echoes, over this share of the frequency and this much height.</summary>
    private const int FewestEchoes = 5;
    private const double LeastShare = 0.02, LeastRiseKm = 50;

    /// <summary>The thinnest F layer's trace climbs this much in the last tenth of its frequencies.</summary>
    private const double CuspKm = 55;

    /// <summary>
    /// It begins this near the low ray's end, in frequency and height, and climbs less than that from column to column.
    /// </summary>
    private const double TipShare = 0.015, JumpKm = 80;

    /// <summary>
    /// The columns that it may miss in a row, and the further peaks that a column may have between the rays, on average.
    /// </summary>
    private const int MostMissed = 2;
    private const double MostBetween = 1;

    /// <summary>Peaks this many height steps apart belong to different traces.</summary>
    private const double ApartSteps = 3;

    public static bool Shows(Picture picture, TraceSet traces) =>
        WaveModes.Both.Select(mode => traces.Of(mode, Layer.F1, Layer.F2)).ToArray() is [var o, var x]
        && (Shows(picture, o, x) || Shows(picture, x, o));

    /// <summary>
    /// Whether the trace turns up and then ends with no cusp, as a low ray does whose high ray is too weak. A vertical trace that
    /// fades early does so too, so this counts only where the path is in doubt already.
    /// </summary>
    public static bool EndsBluntly(TraceSet traces)
    {
        Echo[] trace = WaveModes.Both.Select(mode => traces.Of(mode, Layer.F1, Layer.F2)).MaxBy(echoes => echoes.Length)!;
        double RiseKm(double fromShare, double toShare) =>
            new[] { (Share: toShare, Sign: 1), (Share: fromShare, Sign: -1) }.Sum(end =>
            end.Sign * trace.MinBy(echo => Math.Abs(echo.FrequencyMhz - (end.Share * trace[^1].FrequencyMhz)))!.VirtualHeightKm
                ?? 0);
        return trace.Length >= 2 * FewestEchoes && RiseKm(0.9, 1) is > LeastRiseKm / 4 and < CuspKm and var topKm
            && topKm > 2 * RiseKm(0.7, 0.8);
    }

    private static bool Shows(Picture picture, Echo[] low, Echo[] other)
    {
        if (low.Length < 2 * FewestEchoes)
        {
            return false;
        }

        double LowKm(Column column) => low.MinBy(echo => Math.Abs(echo.FrequencyMhz - column.FrequencyMhz))!.VirtualHeightKm ?? 0;

        // After a cusp the x trace comes down across the o trace's end, as a high ray would. But it goes on.
        ILookup<double, double?> passing = other.Where(_ => other[^1].FrequencyMhz > (1 + LeastShare) * low[^1].FrequencyMhz)
            .ToLookup(echo => echo.FrequencyMhz, echo => echo.VirtualHeightKm);
        double apartKm = ApartSteps * picture.StepKm;
        Peak[] Above(Column column) =>
        [
            .. column.Peaks.Where(peak => peak is { IsRare: true, IsOnLine: false } && peak.HeightKm > LowKm(column) + apartKm
                && !passing[column.FrequencyMhz].Any(heightKm => Math.Abs(heightKm - peak.HeightKm ?? 0) < apartKm)),
        ];
        return picture.Columns.Where(column => column.FrequencyMhz <= low[^1].FrequencyMhz
                && column.FrequencyMhz >= Math.Min(low[^3].FrequencyMhz, (1 - TipShare) * low[^1].FrequencyMhz))
            .SelectMany(Above).Where(peak => peak.HeightKm < low[^1].VirtualHeightKm + JumpKm)
            .Any(first =>
            {
                List<Peak> high = Follow(first, picture, Above);
                return high.Count >= FewestEchoes && high[^1].FrequencyMhz < (1 - LeastShare) * first.FrequencyMhz
                    && high[^1].HeightKm > first.HeightKm + LeastRiseKm
                    && high.Average(peak => Above(peak.Column).Count(other => other.HeightKm < peak.HeightKm)) < MostBetween;
            });
    }

    private static List<Peak> Follow(Peak first, Picture picture, Func<Column, Peak[]> above)
    {
        List<Peak> high = [first];
        for (int index = first.Column.Index - 1; index >= Math.Max(0, high[^1].Column.Index - MostMissed - 1); index--)
        {
            double lastKm = high[^1].HeightKm;
            high.AddRange(above(picture.Columns[index]).Where(peak => peak.HeightKm > lastKm && peak.HeightKm < lastKm + JumpKm)
                .Take(1));
        }

        return high;
    }
}
