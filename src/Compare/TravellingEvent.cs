using IonoHil.Compare.Models.Moving;

namespace IonoHil.Compare;

/// <summary>A wave, a front or a blob that passed over the sounder.</summary>
/// <param name="Kind">Which of those.</param>
/// <param name="TimeUtc">The time zero of its place and phase.</param>
/// <param name="StartUtc">When it came into view.</param>
/// <param name="EndUtc">When it left.</param>
/// <param name="Sizes">Under their keys in a model file. What the data cannot tell is null or a bound.</param>
internal sealed record TravellingEvent(
    MoverKind Kind, DateTimeOffset? TimeUtc, DateTimeOffset? StartUtc, DateTimeOffset? EndUtc, OrderedDictionary<string,
        Estimate?> Sizes)
{
    /// <summary>Waves whose periods differ by less than this share are one.</summary>
    private const double SamePeriodShare = 0.2;

    /// <summary>The end of the window that it was found in, which began at its time zero.</summary>
    public DateTimeOffset? WindowEndUtc { get; init; }

    /// <summary>The heading that fits as well: its mirror image in the magnetic meridian.</summary>
    public double? MirrorAzimuthDeg { get; init; }

    /// <summary>A wave's period as the soundings show it, which may be an alias.</summary>
    public double? ApparentPeriodMin { get; init; }

    /// <summary>The soundings are too far apart to follow it.</summary>
    public bool IsAliased { get; init; }

    /// <summary>Its largest share of the density above the sounder.</summary>
    public double Share { get; init; }

    /// <summary>Twice the logarithm of how much more likely the heights are with it than without.</summary>
    public double Significance { get; init; }

    /// <summary>The share by which amplitudes, Doppler shifts and directions narrowed each interval; null without them.</summary>
    public OrderedDictionary<string, double>? Narrowing { get; init; }

    /// <summary>
    /// Events from overlapping windows, each once, the strongest first. The window that saw one best gives its sizes.
    /// </summary>
    public static TravellingEvent[] Merged(IEnumerable<TravellingEvent> events)
    {
        List<TravellingEvent> kept = [];
        foreach (TravellingEvent one in events.OrderBy(one => one.StartUtc))
        {
            TravellingEvent[] same = [one, .. kept.Where(one.IsSame)];
            kept.RemoveAll(one.IsSame);
            TravellingEvent best = same.MaxBy(other => other.Significance)!;
            TravellingEvent[] alike = Array.FindAll(same, other => other.Kind == best.Kind);
            kept.Add(best with { StartUtc = alike.Min(other => other.StartUtc), EndUtc = alike.Max(other => other.EndUtc) });
        }

        return [.. kept.OrderByDescending(one => one.Share)];
    }

    /// <summary>A window that holds only a part of something may take it for another kind.</summary>
    public bool IsSame(TravellingEvent other)
    {
        TimeSpan? shared =
            (EndUtc < other.EndUtc ? EndUtc : other.EndUtc) - (StartUtc > other.StartUtc ? StartUtc : other.StartUtc);
        return (TimeUtc, WindowEndUtc) != (other.TimeUtc, other.WindowEndUtc)
            && ((ApparentPeriodMin / other.ApparentPeriodMin) is { } ratio
            ? shared >= TimeSpan.Zero && Math.Abs(Math.Log(ratio)) < SamePeriodShare
            : 2 * shared > EndUtc - StartUtc || 2 * shared > other.EndUtc - other.StartUtc);
    }
}
