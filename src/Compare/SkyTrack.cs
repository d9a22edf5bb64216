using IonoHil.Compare.Models.Moving;
using IonoHil.Compare.Outcome;
using IonoHil.Core;
using IonoHil.Scaling;

namespace IonoHil.Compare;

/// <summary>The waves, fronts and blobs in a sequence of soundings, as `ionohil track` finds them.</summary>
public sealed class SkyTrack
{
    private SkyTrack(TrackedSequence result) =>
        (Status, Events) = (result.Status, [.. result.Events.Select(one => new TrackedEvent(one))]);

    /// <summary>The verdict. With too few soundings it is undetermined.</summary>
    public SkyStatus Status { get; }

    /// <summary>The strongest first.</summary>
    public IReadOnlyList<TrackedEvent> Events { get; }

    /// <summary>Fits a moving sky to each window of a sequence.</summary>
    /// <param name="soundings">In any order. Those without a time or without an F trace are left out.</param>
    /// <param name="field">The geomagnetic field over the sounder.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static SkyTrack Of(IEnumerable<Sounding> soundings, GeomagneticField field, CancellationToken cancellation =
        default) => new(
        new Tracker(null, cancellation).Run(soundings.OrderBy(sounding => sounding.Time)
            .Select(sounding => Frame.Of(sounding, Scaler.Scale(sounding, field), field)).OfType<Frame>()));
}

/// <summary>Something that passed over the sounder.</summary>
public sealed class TrackedEvent
{
    private readonly TravellingEvent found;

    internal TrackedEvent(TravellingEvent found) => this.found = found;

    /// <summary>"wave", "front" or "blob".</summary>
    public string Kind => found.Kind.ToString().ToLowerInvariant();

    /// <summary>When it came into view.</summary>
    public DateTimeOffset? Start => found.StartUtc;

    /// <summary>When it left.</summary>
    public DateTimeOffset? End => found.EndUtc;

    /// <summary>Under their names in events.json, such as "period_min". What the data cannot tell is null or a bound.</summary>
    public IReadOnlyDictionary<string, Estimate?> Sizes => found.Sizes;

    /// <summary>The heading that fits as well as "azimuth_deg": its mirror image in the magnetic meridian.</summary>
    public double? MirrorAzimuthDeg => found.MirrorAzimuthDeg;

    /// <summary>The soundings are too far apart to follow it.</summary>
    public bool IsAliased => found.IsAliased;
}
