using IonoHil.Core;
using IonoHil.Core.Numerics;

namespace IonoHil.Scaling;

/// <summary>Joins echoes that line up from one frequency to the next.</summary>
internal static class Tracking
{
    private const int FewestColumns = 5;

    /// <summary>A chirp sounder's columns overlap, so one burst of interference can fill this much.</summary>
    private const double NarrowestMhz = 0.15;
    private const double RaggedKm = 3.5;
    private const double SteepestKmPerMhz = 250;

    /// <summary>The usual distance between the frequencies of echoes that are sorted by it.</summary>
    public static double StepMhz(Echo[] echoes) =>
        Robust.Median(echoes.Zip(echoes.Skip(1), (a, b) => b.FrequencyMhz - a.FrequencyMhz).Where(gapMhz => gapMhz > 0));

    /// <summary>Cuts a row of echoes between each two neighbours that are apart.</summary>
    public static IEnumerable<Echo[]> Runs(Echo[] echoes, Func<Echo, Echo, bool> isApart)
    {
        for (int first = 0, end = 1; end <= echoes.Length; end++)
        {
            if (end == echoes.Length || isApart(echoes[end - 1], echoes[end]))
            {
                yield return echoes[first..end];
                first = end;
            }
        }
    }

    /// <summary>The long enough chains among echoes that are sorted by frequency.</summary>
    public static Echo[][] Link(Echo[] echoes)
    {
        int[] parents = [.. Enumerable.Range(0, echoes.Length)];
        int Root(int i)
        {
            while (parents[i] != i)
            {
                i = parents[i] = parents[parents[i]];
            }

            return i;
        }

        double stepMhz = StepMhz(echoes);
        for (int i = 0; i < echoes.Length; i++)
        {
            for (int j = i - 1; j >= Math.Max(0, i - 80); j--)
            {
                double gapMhz = echoes[i].FrequencyMhz - echoes[j].FrequencyMhz;
                double riseKm = Math.Abs(echoes[i].VirtualHeightKm - echoes[j].VirtualHeightKm ?? 0);
                if (gapMhz > 0 && gapMhz < Math.Max(3.5 * stepMhz, 0.05) && echoes[i].Mode == echoes[j].Mode
                    && riseKm < 5 + (SteepestKmPerMhz * Math.Min(gapMhz, stepMhz)))
                {
                    parents[Root(j)] = Root(i);
                }
            }
        }

        var chains = Enumerable.Range(0, echoes.Length).GroupBy(Root, i => echoes[i]);
        return [.. chains.Select(chain => chain.ToArray()).Where(IsLong)];
    }

    /// <summary>Without short tracks that are ragged, as scatter is, or lie past the rest, as a carrier's line does.</summary>
    public static Echo[][] WithoutOutlying(Echo[][] tracks)
    {
        int longest = tracks.Select(track => track.Length).DefaultIfEmpty().Max();
        bool IsMain(Echo[] track) => track.Length > longest / 5;
        static bool IsRagged(Echo[] track) => Robust.Scatter([.. track.Select(echo => echo.VirtualHeightKm ?? 0)]) > RaggedKm;
        static bool IsLevel(Echo[] track) =>
            track.Max(echo => echo.VirtualHeightKm) - track.Min(echo => echo.VirtualHeightKm) < 3;

        tracks = [.. tracks.Where(track => IsMain(track) || !IsRagged(track))];
        double reachedMhz = tracks.Where(IsMain).Select(track => track[^1].FrequencyMhz).DefaultIfEmpty().Max();
        List<Echo[]> kept = [];
        foreach (Echo[] track in tracks.OrderBy(track => track[0].FrequencyMhz))
        {
            if (track[0].FrequencyMhz < (IsLevel(track) ? 1 : 1.12) * reachedMhz)
            {
                kept.Add(track);
                reachedMhz = Math.Max(reachedMhz, track[^1].FrequencyMhz);
            }
        }

        return [.. kept];
    }

    /// <summary>
    /// The part of an E-region track that is sporadic E. The regular layer's trace rises all the way to its critical
    /// frequency, so whatever follows a drop is sporadic, and so is a long track that stays level.
    /// </summary>
    public static IEnumerable<Echo> SporadicPart(Echo[] track)
    {
        double Level(int i) => Robust.Median(
            track[Math.Max(i - 3, 0)..Math.Min(i + 4, track.Length)].Select(echo => echo.VirtualHeightKm ?? double.NaN));
        if (!(Level(track.Length - 1) < FirstHop.FRegionKm))
        {
            return [];
        }

        double[] levelsKm = [.. Enumerable.Range(0, track.Length).Select(Level)];
        int top = 0;
        for (int i = 0; i < track.Length; i++)
        {
            top = levelsKm[i] > levelsKm[top] ? i : top;
            if (levelsKm[i] < levelsKm[top] - 5 && levelsKm[top] > levelsKm[..(top + 1)].Min() + 3)
            {
                return track[(top + 1)..];
            }
        }

        bool staysLevel = levelsKm[^1] < levelsKm[track.Length / 3] + 2;
        return SpanMhz(track) > 0.8 && staysLevel ? track : [];
    }

    /// <summary>
    /// Where the F trace is double, x outlasts o by half the gyrofrequency, so the single trace at the very end is x's. Where
    /// it is still double there, the sweep stopped first.
    /// </summary>
    public static IEnumerable<Echo> ExtraordinaryTip(Echo[][] tracks, double gyrofrequencyMhz)
    {
        Echo[][] columns = [.. tracks.SelectMany(track => track).Where(echo => echo.VirtualHeightKm > FirstHop.FRegionKm)
            .GroupBy(echo => echo.FrequencyMhz).OrderBy(column => column.Key).Select(column => column.ToArray())];
        static double DoubleShare(Echo[][] among) => (double)among.Count(column => column.Length > 1) / among.Length;
        double topMhz = columns.Length > 0 ? columns[^1][0].FrequencyMhz : 0;
        double topCm3 = Plasma.ReflectingDensityCm3(topMhz, WaveMode.Extraordinary, gyrofrequencyMhz);
        double lastOrdinaryMhz = Plasma.FrequencyMhz(topCm3);
        Echo[][] tip = [.. columns.Where(column => column[0].FrequencyMhz > double.Lerp(lastOrdinaryMhz, topMhz, 0.12))];
        bool isDouble = DoubleShare(columns[(columns.Length / 2)..]) > 0.25;
        return isDouble && DoubleShare(tip) < 0.5 ? tip.SelectMany(column => column) : [];
    }

    private static double SpanMhz(Echo[] track) => track[^1].FrequencyMhz - track[0].FrequencyMhz;

    private static bool IsLong(Echo[] track) =>
        SpanMhz(track) >= NarrowestMhz && track.DistinctBy(echo => echo.FrequencyMhz).Count() >= FewestColumns;
}
