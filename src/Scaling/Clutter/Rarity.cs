using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IonoHil.Core;
using IonoHil.Core.Numerics;

namespace IonoHil.Scaling.Clutter;

/// <summary>
/// Weighs each peak by how often clutter as strong turns up around it. That is counted in the picture itself, so it holds for
/// any noise, any threshold and any unit of level.
/// </summary>
internal static class Rarity
{
    /// <summary>Peaks within this of each other count as equally strong.</summary>
    public const double AlikeDb = 2;

    /// <summary>Clutter peaks a column that even the cleanest picture is taken to have.</summary>
    private const double LeastClutter = 0.06;

    /// <summary>So many stronger peaks in a column may be other echoes, and each is clutter only with this chance.</summary>
    private const int OtherEchoes = 3;
    private const double ClutterShare = 0.2;

    /// <summary>The chance for one that is part of a long run, or of the same patch of echoes.</summary>
    private const double ClutterShareInRun = 0.07;

    /// <summary>What a jammed column adds: its strongest peak is no rarer than a middling one elsewhere.</summary>
    private const double JammedClutter = 4;

    /// <summary>
    /// The rarity of a peak where a later hop is due: the width of that gate over the chance that one is there.
    /// </summary>
    private const double RepeatRarityKm = 11;

    /// <summary>
    /// Paths by way of sporadic E are rarer than second hops, and short runs are doubtful sources. Each is this close at most.
    /// </summary>
    private const double MixedCloseness = 0.5;

    /// <summary>Scatter is this much weaker than the trace that it follows, and noise is weaker than the second.</summary>
    private const double ScatterDb = 4, FaintestScatterDb = 9;

    /// <summary>A first hop may have faded this far below its second.</summary>
    private const double FadeDb = 4;

    /// <summary>A beam's code is often wrong for a weak echo, so an oblique one is only made this much less likely.</summary>
    private const double ObliqueFactor = 0.2;

    public static void Weigh(Picture picture)
    {
        // Lowest first, since a repeat is no source of further ones.
        foreach (Peak peak in picture.Rising)
        {
            peak.RepeatCloseness = RepeatCloseness(peak, picture);
        }

        var (scatter, scatterDb) = Scatter(picture);
        Ambient ambient = new(picture);
        foreach (Column column in picture.Columns)
        {
            if (column.Peaks.Count == 0)
            {
                continue;
            }

            // An echo's rank among the clutter is taken as even in its logarithm. This makes clutter's mean ratio at most 1.
            ambient.MoveTo(column);
            double rankFolds = 1 + Math.Log(1 + (ambient.PerColumn(null) / LeastClutter));
            foreach (Peak peak in column.Peaks)
            {
                double clutter = LeastClutter + Rivals(peak) + ambient.PerColumn(peak) + (column.IsJammed ? JammedClutter : 0)
                    + (peak.BehindDb > scatterDb && ambient.HasScatterNear(peak) ? scatter : 0) + Crowd(peak, picture.SpanKm);
                peak.IsRare = !peak.IsOnLine && clutter < 1;
                peak.RarityKm = peak.IsOnLine ? 0 : 1
                    / ((rankFolds * clutter / picture.SpanKm) + (peak.RepeatCloseness * peak.RepeatCloseness / RepeatRarityKm));
                peak.RarityKm *= peak.Echo.Arrival is { IsOblique: true } ? ObliqueFactor : 1;
            }
        }
    }

    /// <summary>
    /// Spread F lasts through a sweep, so the share of faint followers that are ragged holds for all that are as faint.
    /// </summary>
    private static (double PerColumn, double BehindDb) Scatter(Picture picture)
    {
        const double RaggedKm = 15, ChanceRagged = 3;
        Peak[] followers = Array.FindAll(
            picture.Peaks, peak => peak is { BehindDb: > ScatterDb, StrengthDb: > FaintestScatterDb, RepeatCloseness: 0 }
            && !peak.Column.Peaks.Exists(first =>
                first is { IsInLongRun: true, IsOnLine: false, HeightKm: > 170 } && first.HeightKm < 0.6 * peak.HeightKm));
        double[] raggedDb = [.. followers.Where(peak => peak.IsRagged).Select(peak => peak.BehindDb)];
        return (Math.Max(raggedDb.Length - ChanceRagged, 0) / Math.Max(followers.Length, 1) * picture.SpanKm / RaggedKm,
            Robust.Quantile(raggedDb, 0.05));
    }

    /// <summary>
    /// Dense scatter lines up by chance and is not ragged, but shows as a crowd of faint followers in one column.
    /// </summary>
    private static double Crowd(Peak peak, double spanKm)
    {
        const double CrowdKm = 40, FaintDb = 8;
        const int FewestOthers = 2;
        int others = -1;
        foreach (Peak other in peak.BehindDb > FaintDb ? CollectionsMarshal.AsSpan(peak.Column.Peaks) : [])
        {
            others += other.BehindDb > FaintDb && other.Mode == peak.Mode && other.StrengthDb > peak.StrengthDb - ScatterDb
                && Math.Abs(other.HeightKm - peak.HeightKm) < CrowdKm ? 1 : 0;
        }

        return others >= FewestOthers ? others * spanKm / CrowdKm : 0;
    }

    /// <summary>The clutter that the peak's own column shows to be as strong as it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Rivals(Peak peak)
    {
        int inRuns = 0, others = 0;
        foreach (Peak other in peak.Column.Peaks)
        {
            if (other != peak && other.StrengthDb > peak.StrengthDb - AlikeDb && other.Mode == peak.Mode
                && !other.IsOnLine)
            {
                _ = other.IsInLongRun || (!other.IsLone && Math.Abs(other.HeightKm - peak.HeightKm) < Ambient.LocalKm) ? inRuns++
                    : others++;
            }
        }

        return (ClutterShareInRun * inRuns) + (ClutterShare * Math.Min(others, OtherEchoes)) + Math.Max(others - OtherEchoes, 0);
    }

    /// <summary>Only a peak that is part of something counts as the source. It may have faded in this very column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double RepeatCloseness(Peak peak, Picture picture)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static bool MayBeSource(Peak source) =>
            source is { IsLone: false, IsOnLine: false, Column.IsJammed: false, RepeatCloseness: < MixedCloseness };
        RangedEcho own = peak.Ranged with { LevelDb = peak.Ranged.LevelDb - FadeDb };
        double closeness = 0;
        foreach (Column near in picture.Around(peak.Column, 1))
        {
            foreach (Peak first in near.Peaks)
            {
                if (first.HeightKm >= 0.7 * peak.HeightKm)
                {
                    break;
                }

                if (MayBeSource(first) && first.StrengthDb > peak.StrengthDb - FadeDb)
                {
                    // A third or later hop comes only after the one before it.
                    double fit = RepeatedPaths.Closeness(own, first.Ranged) * (first.IsInLongRun ? 1 : MixedCloseness);
                    bool follows = fit > closeness && (peak.HeightKm < 2.5 * first.HeightKm
                        || HasPeakAt(near, peak.HeightKm - first.HeightKm, peak.StrengthDb - FadeDb));
                    closeness = follows ? fit : closeness;
                }
            }
        }

        foreach (Peak lower in peak.Column.Peaks)
        {
            if (lower.HeightKm >= Math.Min(peak.HeightKm / 2, RepeatedPaths.HighestSporadicKm))
            {
                break;
            }

            foreach (Peak upper in MayBeSource(lower) ? CollectionsMarshal.AsSpan(peak.Column.Peaks) : [])
            {
                if (upper != peak && MayBeSource(upper) && RepeatedPaths.IsMixedPath(own, upper.Ranged, lower.Ranged))
                {
                    return Math.Max(closeness, MixedCloseness);
                }
            }
        }

        return closeness;
    }

    private static bool HasPeakAt(Column column, double heightKm, double leastDb) =>
        column.Peaks.Exists(peak => Math.Abs((peak.HeightKm / heightKm) - 1) < 0.05 && !(peak.StrengthDb < leastDb));
}
