using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Pairs;
using IonoHil.Scaling.Physics;

namespace IonoHil.Scaling.Traces;

/// <summary>
/// Finds where a followed trace has stepped over to a U-shaped one. A layered sky's cusp is approached from below as steeply as
/// it is left. A tilted front's U stands apart: the trace under it ends without rising, and an arm runs up from its start.
/// </summary>
internal static class Hooks
{
    /// <summary>The least step up from the trace to the foot of the U. After a cusp a trace falls back further.</summary>
    private const double StepKm = 25;

    /// <summary>
    /// An arm's peaks lie this near to each other in height, and it reaches at least the one and at most the other.
    /// </summary>
    private const double ArmGapKm = 16, ShortestArmKm = 40, LongestArmKm = 200;

    private const int FewestInArm = 5;

    /// <summary>How many of the trace's peaks are its own, and the peaks of the U with its arms; none if there is no U.</summary>
    public static (int Count, Peak[] Hook) Split(Peak[] trace, WaveMode mode, Reading reading, Picture picture, bool[] taken)
    {
        for (int i = 1; i < trace.Length - FewestInArm; i++)
        {
            var (before, after) = (trace[i - 1], trace[i]);
            Wave wave = before.Column.WaveOf(mode)!;
            double footKm = trace[i..].Min(peak => peak.HeightKm);
            if (footKm - before.HeightKm > StepKm && !reading.Daylight.MayBeFoF1(wave.PlasmaMhz) && !IsSpread(trace[..i])
                && Arms([after], footKm, picture, taken).Where(peak => peak.FrequencyMhz < (1 + Bins.Width) * after.FrequencyMhz)
                .ToArray()
                    is { Length: >= FewestInArm } arm
                && arm.Max(peak => peak.HeightKm) > after.HeightKm + ShortestArmKm)
            {
                return (i, [.. trace[i..], .. Arms(trace[i..], footKm, picture, taken)]);
            }
        }

        return (trace.Length, []);
    }

    /// <summary>Behind a spread trace, an arm cannot be told from the scatter.</summary>
    private static bool IsSpread(Peak[] trace) =>
        Robust.Median(trace.TakeLast(2 * FewestInArm).Select(own => (double)own.Column.Peaks.Count(
        peak => peak.HeightKm - own.HeightKm is > 0 and < ShortestArmKm && peak.Mode == own.Mode))) > 1;

    /// <summary>The free peaks that can be reached from some others in short steps, above a height.</summary>
    private static HashSet<Peak> Arms(Peak[] roots, double footKm, Picture picture, bool[] taken)
    {
        HashSet<Peak> arms = [];
        for (Stack<Peak> open = new(roots); open.TryPop(out Peak? peak);)
        {
            foreach (Column column in picture.Around(
                peak.Column, Math.Clamp((int)(Bins.Width / 2 / picture.StepFolds(peak.Column)), 1, 8)))
            {
                column.Peaks.FindAll(next => !taken[next.Index] && next.RarityKm > 0 && next.Mode == peak.Mode
                    && Math.Abs(next.HeightKm - peak.HeightKm) < ArmGapKm && next.HeightKm - footKm is > 0 and < LongestArmKm
                    && arms.Add(next))
                    .ForEach(open.Push);
            }
        }

        return arms;
    }
}
