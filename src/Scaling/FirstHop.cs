using IonoHil.Core;

namespace IonoHil.Scaling;

/// <summary>The echoes of a sounding that may have come straight from overhead, found without a model.</summary>
internal sealed class FirstHop
{
    /// <summary>Anything nearer is the ground wave or the transmitter.</summary>
    public const double LowestKm = 70;

    /// <summary>Echoes from under this virtual height come from the E region.</summary>
    public const double FRegionKm = 165;

    private const double WellPartedKm = 12;

    /// <summary>Bounds the work on a list that has a great many echoes at one frequency.</summary>
    private const int MostPerColumn = 40;

    /// <summary>Amplitudes in any unit serve to tell hops apart, and are then dropped unless they are to be kept.</summary>
    public FirstHop(IEnumerable<Echo> echoes, bool arePeaks, bool keepAmplitudes, double gyrofrequencyMhz)
    {
        Echo Kept(Echo echo) =>
            keepAmplitudes && double.IsFinite(echo.AmplitudeDb ?? 0) ? echo : echo with { AmplitudeDb = null };
        Echo[] usable = [.. echoes.Where(echo => !(echo.VirtualHeightKm < LowestKm)).OrderBy(echo => echo.FrequencyMhz)];
        IsLabelled = usable.All(echo => echo.Mode is not null);
        IsTrace = !arePeaks && IsLabelled && (usable.Count(echo => echo.VirtualHeightKm is null) > usable.Length / 4
            || usable.DistinctBy(echo => (echo.FrequencyMhz, echo.Mode)).Count() == usable.Length);
        if (IsTrace)
        {
            Candidates = [.. usable.Select(Kept).Where(echo => (echo.VirtualHeightKm ?? echo.AmplitudeDb) is not null)];
            Tracks = [WithoutSporadicE(Candidates)];
            return;
        }

        Echo[] direct = WithoutRepeats([.. usable.Where(echo => echo.VirtualHeightKm is not null)]);
        Candidates = [.. WithoutSporadicE(direct).Select(Kept)];
        Tracks = Tracking.WithoutOutlying(Tracking.Link(Candidates));
        if (!IsLabelled)
        {
            HashSet<Echo> tip = new(Tracking.ExtraordinaryTip(Tracks, gyrofrequencyMhz), ReferenceEqualityComparer.Instance);
            (Candidates, Tracks) = Relabelled(echo => tip.Contains(echo) ? WaveMode.Extraordinary : echo.Mode);
        }
    }

    private FirstHop(FirstHop source, (Echo[] Candidates, Echo[][] Tracks) echoes)
    {
        (IsLabelled, IsTrace) = (source.IsLabelled, source.IsTrace);
        (Candidates, Tracks) = echoes;
    }

    public bool IsLabelled { get; }

    /// <summary>Someone has already picked one echo for each frequency and mode.</summary>
    public bool IsTrace { get; }

    /// <summary>By frequency: all but the ground wave and, unless they are a trace, further hops and plain sporadic E.</summary>
    public Echo[] Candidates { get; }

    /// <summary>The candidates that line up over several frequencies, as interference and noise do not.</summary>
    public Echo[][] Tracks { get; }

    /// <summary>True also of an echo that has no height.</summary>
    public static bool MayBeFRegion(Echo echo) => !(echo.VirtualHeightKm < FRegionKm);

    /// <summary>The same echoes with o and x exchanged.</summary>
    public FirstHop Swapped() => new(this, Relabelled(echo => echo.Mode?.Other()));

    /// <summary>
    /// With a first guess at more labels: of two well-parted traces near the top, the upper is o. That is nearly always so, and
    /// it keeps a fit from the trap of reading both as one smooth pair while it ignores their cusps.
    /// </summary>
    public FirstHop Seeded()
    {
        Echo[] tracked = [.. Tracks.SelectMany(track => track).Where(echo => echo.VirtualHeightKm > FRegionKm)];
        IEnumerable<Echo> tip = tracked.Where(echo => echo.Mode is not null);
        double tipMhz = tip.Select(echo => echo.FrequencyMhz).DefaultIfEmpty(double.NaN).Min();
        IEnumerable<Echo> nearTop = tracked.Where(echo => echo.Mode is null && echo.FrequencyMhz > 0.85 * tipMhz);
        Dictionary<Echo, WaveMode> guesses = new(ReferenceEqualityComparer.Instance);
        foreach (IGrouping<double, Echo> column in nearTop.GroupBy(echo => echo.FrequencyMhz))
        {
            Echo[] rising = [.. column.OrderBy(echo => echo.VirtualHeightKm)];
            if (rising is [var lower, var upper] && upper.VirtualHeightKm > lower.VirtualHeightKm + WellPartedKm)
            {
                (guesses[lower], guesses[upper]) = (WaveMode.Extraordinary, WaveMode.Ordinary);
            }
        }

        WaveMode? Guess(Echo echo) => guesses.TryGetValue(echo, out WaveMode mode) ? mode : echo.Mode;
        return guesses.Count == 0 ? this : new(this, Relabelled(Guess));
    }

    private static Echo[] WithoutSporadicE(Echo[] echoes)
    {
        Echo[] eRegion = [.. echoes.Where(echo => echo.VirtualHeightKm < FRegionKm)];
        IEnumerable<Echo> sporadic = Tracking.Link(eRegion).SelectMany(Tracking.SporadicPart);
        return [.. echoes.Except<Echo>(sporadic, ReferenceEqualityComparer.Instance)];
    }

    private (Echo[] Candidates, Echo[][] Tracks) Relabelled(Func<Echo, WaveMode?> label)
    {
        Dictionary<Echo, Echo> changed = new(ReferenceEqualityComparer.Instance);
        Array.ForEach(Candidates, echo => changed[echo] = echo with { Mode = label(echo) });
        Echo[] Changed(Echo[] echoes) => [.. echoes.Select(echo => changed[echo])];
        return (Changed(Candidates), [.. Tracks.Select(Changed)]);
    }

    /// <summary>Echoes that are sorted by frequency, less the second and further hops.</summary>
    private static Echo[] WithoutRepeats(Echo[] echoes)
    {
        Echo[][] columns = [.. echoes.GroupBy(echo => echo.FrequencyMhz).Select(column => column.ToArray())];
        HashSet<Echo> repeats = new(ReferenceEqualityComparer.Instance);
        for (int i = 0; i < columns.Length; i++)
        {
            Echo[][] neighbours = columns[Math.Max(i - 1, 0)..Math.Min(i + 2, columns.Length)];
            Echo[] nearby = [.. neighbours.SelectMany(column => column.Take(MostPerColumn))];
            repeats.UnionWith(columns[i].Where(echo => IsRepeat(echo, nearby)));
        }

        // A second hop can run on past the end of the first, by way of a tilt or of scatter. It is still one track.
        foreach (Echo[] track in Tracking.Link([.. echoes.Where(echo => echo.VirtualHeightKm > 2 * FRegionKm)]))
        {
            if (track.Count(repeats.Contains) > 0.4 * track.Length)
            {
                repeats.UnionWith(track);
            }
        }

        return [.. echoes.Where(echo => !repeats.Contains(echo))];
    }

    /// <summary>Whether a stronger echo nearby explains this one as a further hop, or as scatter behind the second.</summary>
    private static bool IsRepeat(Echo echo, Echo[] nearby)
    {
        double heightKm = echo.VirtualHeightKm ?? 0;
        foreach (Echo first in nearby)
        {
            double firstKm = first.VirtualHeightKm ?? 0, hops = Math.Round(heightKm / firstKm);
            double weakerDb = first.AmplitudeDb - echo.AmplitudeDb ?? 0;
            bool isAtMultiple = hops >= 2 && Math.Abs(heightKm - (hops * firstKm)) < 3 + (0.015 * heightKm);
            bool isMultiple = isAtMultiple && first.Mode == echo.Mode && weakerDb >= 0;

            // Scatter from the ground has lost its polarization, so it may carry either label.
            bool isScatter = firstKm > FRegionKm && heightKm > 1.87 * firstKm && weakerDb > (first.Mode == echo.Mode ? 6 : 12);
            if ((isMultiple || isScatter) && Math.Abs(first.FrequencyMhz - echo.FrequencyMhz) < 0.11)
            {
                return true;
            }
        }

        return false;
    }
}
