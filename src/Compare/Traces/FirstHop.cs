using IonoHil.Core;

namespace IonoHil.Compare;

/// <summary>The echoes of a sounding that may have come straight from overhead, found without a model.</summary>
internal sealed class FirstHop
{
    /// <summary>Anything nearer is the ground wave or the transmitter.</summary>
    public const double LowestKm = 70;

    /// <summary>Echoes from under this virtual height come from the E region.</summary>
    public const double FRegionKm = 165;

    private const int ShortestTrack = 5;
    private const double SteepestLinkKmPerMhz = 250;

    /// <summary>Amplitudes in any unit serve to tell hops apart, and are then dropped unless they are to be kept.</summary>
    public FirstHop(IEnumerable<Echo> echoes, bool arePeaks, bool keepAmplitudes)
    {
        Echo Kept(Echo echo) => keepAmplitudes && double.IsFinite(echo.AmplitudeDb ?? 0) ? echo : echo with { AmplitudeDb = null };
        Echo[] usable = [.. echoes.Where(echo => !(echo.VirtualHeightKm < LowestKm)).OrderBy(echo => echo.FrequencyMhz)];
        IsLabelled = usable.All(echo => echo.Mode is not null);
        IsTrace = !arePeaks && IsLabelled && (usable.Any(echo => echo.VirtualHeightKm is null)
            || usable.DistinctBy(echo => (echo.FrequencyMhz, echo.Mode)).Count() == usable.Length);
        if (IsTrace)
        {
            Candidates = [.. usable.Select(Kept).Where(echo => (echo.VirtualHeightKm ?? echo.AmplitudeDb) is not null)];
            Tracks = [Candidates];
            return;
        }

        Echo[][] columns = [.. usable.Where(echo => echo.VirtualHeightKm is not null).GroupBy(echo => echo.FrequencyMhz).Select(column => column.ToArray())];
        columns = [.. columns.Select((column, i) => column.Where(echo => !IsRepeat(echo, columns.AsSpan(Math.Max(i - 1, 0)..Math.Min(i + 2, columns.Length)))).Select(Kept).ToArray())];
        Candidates = [.. columns.SelectMany(column => column)];
        Tracks = Link([.. columns.Where(column => column.Length > 0)]);
    }

    private FirstHop(FirstHop source, Dictionary<Echo, Echo> changed)
    {
        (IsLabelled, IsTrace, Candidates) = (source.IsLabelled, source.IsTrace, [.. source.Candidates.Select(echo => changed[echo])]);
        Tracks = [.. source.Tracks.Select(track => track.Select(echo => changed[echo]).ToArray())];
    }

    public bool IsLabelled { get; }

    /// <summary>Someone has already picked one echo for each frequency and mode.</summary>
    public bool IsTrace { get; }

    /// <summary>All but the ground wave and further hops, by frequency.</summary>
    public Echo[] Candidates { get; }

    /// <summary>The candidates that line up over several frequencies, as interference and noise do not.</summary>
    public Echo[][] Tracks { get; }

    /// <summary>The same echoes with o and x exchanged.</summary>
    public FirstHop Swapped() => new(this, Candidates.Distinct().ToDictionary(echo => echo, echo => echo with { Mode = echo.Mode?.Other() }));

    /// <summary>Whether a stronger echo nearby explains this one as a further hop, or as scatter that trails the second.</summary>
    private static bool IsRepeat(Echo echo, ReadOnlySpan<Echo[]> nearby)
    {
        double heightKm = echo.VirtualHeightKm ?? 0;
        foreach (Echo[] column in nearby)
        {
            foreach (Echo first in column)
            {
                double firstKm = first.VirtualHeightKm ?? 0, hops = Math.Round(heightKm / firstKm);
                if (first.Mode != echo.Mode || hops < 2 || first.AmplitudeDb < echo.AmplitudeDb || Math.Abs(first.FrequencyMhz - echo.FrequencyMhz) > 0.11)
                {
                    continue;
                }

                if (Math.Abs(heightKm - (hops * firstKm)) < 3 + (0.015 * heightKm) || (firstKm > FRegionKm && heightKm > 1.93 * firstKm))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static Echo[][] Link(Echo[][] columns)
    {
        Echo[] echoes = [.. columns.SelectMany(column => column)];
        int[] parents = [.. Enumerable.Range(0, echoes.Length)];
        int Root(int i)
        {
            while (parents[i] != i)
            {
                i = parents[i] = parents[parents[i]];
            }

            return i;
        }

        double stepMhz = Robust.Median(columns.Zip(columns.Skip(1), (a, b) => b[0].FrequencyMhz - a[0].FrequencyMhz));
        for (int i = 0; i < echoes.Length; i++)
        {
            for (int j = i - 1; j >= Math.Max(0, i - 64) && echoes[i].FrequencyMhz - echoes[j].FrequencyMhz is var gapMhz && gapMhz < 3.5 * stepMhz; j--)
            {
                double riseKm = Math.Abs(echoes[i].VirtualHeightKm - echoes[j].VirtualHeightKm ?? 0);
                if (gapMhz > 0 && echoes[i].Mode == echoes[j].Mode && riseKm < 5 + (SteepestLinkKmPerMhz * Math.Min(gapMhz, stepMhz)))
                {
                    parents[Root(j)] = Root(i);
                }
            }
        }

        return
        [
            .. Enumerable.Range(0, echoes.Length).GroupBy(Root, i => echoes[i])
                .Where(track => track.DistinctBy(echo => echo.FrequencyMhz).Count() >= ShortestTrack).Select(track => track.ToArray()),
        ];
    }
}
