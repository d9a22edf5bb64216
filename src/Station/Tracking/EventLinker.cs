using IonoHil.Core;
using static System.FormattableString;

namespace IonoHil.Station.Tracking;

/// <summary>
/// Links detections into events, a sounding at a time in order. A link depends only on the last <see cref="Memory"/>, so linking
/// can start anywhere and gives the same events.
/// </summary>
/// <param name="earlier">The linked detections of that time before the first sounding to come, in order.</param>
internal sealed class EventLinker(IEnumerable<SkyDetection> earlier)
{
    /// <summary>An event outlasts three soundings that miss it.</summary>
    private const double MostPeriods = 4.5;

    /// <summary>How far a centre may move between detections: its half-width, and 100 m/s, up to a limit.</summary>
    private const double FastestKmS = 0.1, FurthestKm = 60;

    private readonly List<SkyDetection> recent = [.. earlier];

    public static TimeSpan Memory { get; } = TimeSpan.FromHours(1);

    /// <summary>Gives each detection of one sounding its event.</summary>
    public IReadOnlyList<SkyDetection> Link(IReadOnlyList<SkyDetection> detections)
    {
        if (detections is not [{ Sounding.Slot: var slot, PeriodS: var periodS }, ..])
        {
            return [];
        }

        recent.RemoveAll(old => slot - old.Sounding.Slot > Memory);
        var candidates =
            from track in recent.GroupBy(old => old.Event)
            let last = track.Last()
            where (slot - last.Sounding.Slot).TotalSeconds <= MostPeriods * Math.Max(periodS, last.PeriodS)
            from detection in detections
            let cost = Cost(track.LastOrDefault(old => old.HeightKm is not null), detection)
            where cost <= 1
            orderby cost, last.Sounding.Slot descending, detection.Number, last.Number
            select (detection.Number, Event: track.Key);

        Dictionary<int, string?> chosen = [];
        foreach (var (number, name) in candidates)
        {
            if (!chosen.ContainsValue(name))
            {
                chosen.TryAdd(number, name);
            }
        }

        SkyDetection[] linked =
        [
            .. detections.Select(one =>
                one with { Event = chosen.GetValueOrDefault(one.Number) ?? Invariant($"{one.Sounding}.{one.Number}") }),
        ];
        recent.AddRange(linked);
        return linked;
    }

    /// <summary>The move as a share of the furthest allowed. What has no size may continue any event, as a last choice.</summary>
    private static double Cost(SkyDetection? last, SkyDetection next)
    {
        if (last is not { HeightKm: { } fromKm, Size: { } before } || next is not { HeightKm: { } toKm, Size: { } after })
        {
            return 1;
        }

        double elapsedS = (next.Sounding.Slot - last.Sounding.Slot).TotalSeconds;
        double widthKm = Math.Max(before.HalfWidthKm.Value ?? 0, after.HalfWidthKm.Value ?? 0);
        return before.DensityCm3.Value * after.DensityCm3.Value < 0
            ? double.PositiveInfinity
            : Math.Abs(toKm - fromKm) / Math.Min(widthKm + (FastestKmS * elapsedS), FurthestKm);
    }
}
