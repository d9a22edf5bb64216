using IonoHil.Core;

namespace IonoHil.Compare;

/// <summary>The echoes of a sounding that may have come straight from overhead, found without a model.</summary>
internal sealed class FirstHop
{
    /// <summary>Anything nearer is the ground wave or the transmitter.</summary>
    public const double LowestKm = 70;

    /// <summary>Echoes from under this virtual height come from the E region.</summary>
    public const double FRegionKm = 165;

    /// <summary>Bounds the work on a list that has a great many echoes at one frequency.</summary>
    private const int MostPerColumn = 40;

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

        usable = [.. usable.Where(echo => echo.VirtualHeightKm is not null)];
        Echo[][] columns = [.. usable.GroupBy(echo => echo.FrequencyMhz).Select(column => column.ToArray())];
        HashSet<Echo> repeats = new(ReferenceEqualityComparer.Instance), scatter = new(ReferenceEqualityComparer.Instance);
        for (int i = 0; i < columns.Length; i++)
        {
            Echo[] nearby = [.. columns[Math.Max(i - 1, 0)..Math.Min(i + 2, columns.Length)].SelectMany(column => column.Take(MostPerColumn))];
            repeats.UnionWith(columns[i].Where(echo => IsRepeat(echo, nearby)));
            scatter.UnionWith(columns[i].Where(echo => arePeaks && IsScatter(echo, nearby)));
        }

        // A second hop can run on past the end of the first, by way of a tilt or of scatter. It is still one track.
        foreach (Echo[] track in Tracking.Link([.. usable.Where(echo => echo.VirtualHeightKm > 2 * FRegionKm)]))
        {
            repeats.UnionWith(track.Count(repeats.Contains) > 0.4 * track.Length ? track : []);
        }

        Echo[] direct = [.. usable.Where(echo => !repeats.Contains(echo) && !scatter.Contains(echo))];
        IEnumerable<Echo> sporadic = Tracking.Link([.. direct.Where(echo => echo.VirtualHeightKm < FRegionKm)]).SelectMany(Tracking.SporadicPart);
        Candidates = [.. direct.Except<Echo>(sporadic, ReferenceEqualityComparer.Instance).Select(Kept)];
        Tracks = Tracking.WithoutOutlying(Tracking.Link(Candidates));
        HasSpreadF = scatter.Where(echo => echo.VirtualHeightKm > FRegionKm && !repeats.Contains(echo)).DistinctBy(echo => echo.FrequencyMhz).Count() > columns.Length / 4;
    }

    private FirstHop(FirstHop source, Dictionary<Echo, Echo> changed)
    {
        (IsLabelled, IsTrace, Candidates) = (source.IsLabelled, source.IsTrace, [.. source.Candidates.Select(echo => changed[echo])]);
        Tracks = [.. source.Tracks.Select(track => track.Select(echo => changed[echo]).ToArray())];
        HasSpreadF = source.HasSpreadF;
    }

    public bool IsLabelled { get; }

    /// <summary>Someone has already picked one echo for each frequency and mode.</summary>
    public bool IsTrace { get; }

    /// <summary>The F trace is the leading edge of diffuse scatter over much of its length.</summary>
    public bool HasSpreadF { get; }

    /// <summary>All but the ground wave, further hops, scatter and plain sporadic E, by frequency.</summary>
    public Echo[] Candidates { get; }

    /// <summary>The candidates that line up over several frequencies, as interference and noise do not.</summary>
    public Echo[][] Tracks { get; }

    /// <summary>The same echoes with o and x exchanged.</summary>
    public FirstHop Swapped() => new(this, Candidates.Distinct().ToDictionary(echo => echo, echo => echo with { Mode = echo.Mode?.Other() }));

    /// <summary>Whether a stronger echo nearby explains this one as a further hop, or as scatter that trails the second.</summary>
    private static bool IsRepeat(Echo echo, Echo[] nearby)
    {
        double heightKm = echo.VirtualHeightKm ?? 0;
        foreach (Echo first in nearby)
        {
            double firstKm = first.VirtualHeightKm ?? 0, hops = Math.Round(heightKm / firstKm);
            if (first.Mode == echo.Mode && hops >= 2 && !(first.AmplitudeDb < echo.AmplitudeDb) && Math.Abs(first.FrequencyMhz - echo.FrequencyMhz) < 0.11
                && (Math.Abs(heightKm - (hops * firstKm)) < 3 + (0.015 * heightKm) || (firstKm > FRegionKm && heightKm > 1.93 * firstKm)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a peak lies inside a crowd of them, and not on its lower edge, where the vertical echo is.</summary>
    private static bool IsScatter(Echo echo, Echo[] nearby)
    {
        int crowd = 0, below = 0;
        foreach (Echo other in nearby)
        {
            double riseKm = echo.VirtualHeightKm - other.VirtualHeightKm ?? 0;
            crowd += other.Mode == echo.Mode && Math.Abs(riseKm) < 45 ? 1 : 0;
            below += other.Mode == echo.Mode && riseKm is > 0 and < 45 && other.FrequencyMhz == echo.FrequencyMhz ? 1 : 0;
        }

        return echo.Mode is null ? crowd >= 11 && below >= 2 : crowd >= 6 && below >= 1;
    }
}
