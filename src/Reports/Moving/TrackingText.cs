using IonoHil.Compare;
using IonoHil.Compare.Models.Moving;
using IonoHil.Compare.Outcome;
using IonoHil.Compare.Verdict.Moving;
using static System.FormattableString;

namespace IonoHil.Reports.Moving;

/// <summary>A sequence's verdict and its events in words.</summary>
internal static class TrackingText
{
    private const int MostNamed = 3;

    /// <summary>The sizes that are shown, in their order. events.json has the rest too.</summary>
    private static readonly (string Key, string Name, string Unit, int Decimals)[] Shown =
    [
        ("relative_amplitude", "amplitude", "%", 1), ("density_cm3", "excess density", "cm^-3", -2),
        ("period_min", "period", "min", 1),
        ("horizontal_wavelength_km", "horizontal wavelength", "km", 0),
        ("vertical_wavelength_km", "vertical wavelength", "km", 0),
        ("horizontal_half_width_km", "horizontal half-width", "km", 0), ("height_km", "height", "km", 0),
        ("half_width_km", "half-width", "km", 0), ("tilt_deg", "tilt", "deg", 0), ("speed_m_s", "speed", "m/s", 0),
        ("vertical_speed_m_s", "vertical speed", "m/s", 0), ("azimuth_deg", "heading", "deg", 0),
    ];

    public static string Name(this MoverKind kind) => kind.ToString().ToLowerInvariant();

    public static string Verdict(TrackedSequence result) => result.Status switch
    {
        SkyStatus.Disturbed => result.Events.Count == 1
            ? "One travelling disturbance"
            : Invariant($"{result.Events.Count} travelling disturbances"),
        SkyStatus.Quiet => "Quiet: nothing travels",
        _ => "The data cannot tell",
    };

    public static string Statement(TrackedSequence result) => result.Reasons[0] switch
    {
        MotionReason.Moves => $"The sky is disturbed by {string.Join(" and ", result.Events.Take(MostNamed).Select(Brief))}"
            + (result.Events.Count > MostNamed ? Invariant($", and by {result.Events.Count - MostNamed} weaker events.") : "."),
        MotionReason.TooFewSoundings =>
            Invariant($"There are too few soundings: at least {Tracker.FewestSoundings} in a row must have an F trace."),
        MotionReason.PoorFit => "No moving sky follows the echoes, at least for a part of the time. No size is given.",
        MotionReason.Unexplained =>
            "The heights vary more than a drifting background explains, but no wave, front or blob describes that.",
        _ => "A smoothly drifting background explains the echoes. A wave slower than a window is long, or under about 1.5% of "
            + "the density, cannot be excluded.",
    };

    public static IEnumerable<string> Warnings(TrackedSequence result) => result.Reasons.Skip(1).Select(reason => reason switch
    {
        MotionReason.OneMode => "There is one mode only, so horizontal scale, speed and heading are not known.",
        MotionReason.FewFrequencies => "The echoes come from too few frequencies to give more than a period.",
        MotionReason.Aliased => "A wave is aliased: the soundings are too far apart to give its period, speed or heading.",
        MotionReason.MayBeAliased => "The soundings are so far apart that a much quicker wave would look the same.",
        MotionReason.KindUncertain => "Another kind of disturbance fits almost as well, so horizontal sizes are withheld.",
        MotionReason.Blended => "Two waves of nearly one period cannot be told apart, so only a period is given.",
        MotionReason.PoorFit => "In some windows no moving sky follows the echoes.",
        _ => "The heights vary by more than the fitted sky explains. The intervals allow for that.",
    }).Concat(result.Windows.Count(window => window.Reason == MotionReason.TooFewSoundings) is > 0 and var brief
        && brief < result.Windows.Count
        ? [Invariant($"Runs of fewer than {Tracker.FewestSoundings} soundings were not fitted: {brief}.")] : []);

    /// <summary>Such as "Wave, 12:00 to 12:58 UTC".</summary>
    public static string Heading(TravellingEvent one) => one.Kind + (one.EndUtc > one.StartUtc
        ? Invariant($", {one.StartUtc?.UtcDateTime:yyyy-MM-dd HH:mm} to {one.EndUtc?.UtcDateTime:HH:mm} UTC") : "");

    public static IEnumerable<(string Name, EstimateText Size, string Unit)> Sizes(TravellingEvent one) =>
        from shown in Shown
        where one.Sizes.ContainsKey(shown.Key)
            && (shown.Key, one.Kind) is not (("height_km" or "half_width_km", MoverKind.Wave) or ("height_km", MoverKind.Front))
        let estimate = shown.Unit == "%" ? EstimateText.Percent(one.Sizes[shown.Key]) : one.Sizes[shown.Key]
        select (shown.Name, EstimateText.Of(estimate, shown.Decimals), shown.Unit);

    public static string? Mirror(TravellingEvent one) => one.MirrorAzimuthDeg is { } degrees
        ? Invariant($"A heading of {degrees:0} deg, its mirror image in the magnetic meridian, fits as well.") : null;

    public static IEnumerable<string> Lines(TravellingEvent one) =>
    [
        $"{Heading(one)}, with 95% intervals:",
        .. Sizes(one).Select(size => $"  {size.Name,-22} {size.Size.WithUnit(size.Unit)}"),
        .. Mirror(one) is { } mirror ? [$"  {mirror}"] : (string[])[],
    ];

    public static string Brief(TravellingEvent one) => $"a {one.Kind.Name()}"
        + (one.Sizes["relative_amplitude"]?.Value is { } share ? Invariant($" of {Math.Abs(share):0%}") : "")
        + (one.ApparentPeriodMin is { } minutes
            ? Invariant($" with {(one.IsAliased ? "an aliased" : "a")} period of {minutes:0} minutes")
            : one.EndUtc > one.StartUtc
                ? Invariant($" near {(one.StartUtc + ((one.EndUtc - one.StartUtc) / 2))?.UtcDateTime:HH:mm} UTC") : "");
}
