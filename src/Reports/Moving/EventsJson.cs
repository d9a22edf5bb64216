using System.Text.Json.Nodes;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Reports.Files;
using static IonoHil.Reports.Files.JsonParts;

namespace IonoHil.Reports.Moving;

/// <summary>Writes events.json. What is not known is null.</summary>
internal static class EventsJson
{
    public const string FileName = "events.json";

    private const int FormatVersion = 1;

    public static void Write(string path, TrackedSequence result, IEnumerable<string> warnings) => Save(path, new()
    {
        ["format_version"] = FormatVersion,
        ["status"] = result.Status.Name(),
        ["statement"] = TrackingText.Statement(result),
        ["reasons"] = List(result.Reasons, reason => SnakeCase(reason)),
        ["events"] = List(result.Events, Event),
        ["windows"] = List(result.Windows, window => new JsonObject
        {
            ["start_utc"] = Time(window.StartUtc),
            ["end_utc"] = Time(window.EndUtc),
            ["soundings"] = window.Soundings,
            ["reason"] = SnakeCase(window.Reason),
            ["height_median_abs_km"] = Number(window.MedianMisfitKm),
        }),
        ["program_version"] = Product.Version,
        ["warnings"] = List(warnings, warning => warning),
    });

    public static JsonObject Event(TravellingEvent one) => new(
    [
        new("kind", one.Kind.Name()),
        new("start_utc", Time(one.StartUtc)),
        new("end_utc", Time(one.EndUtc)),
        new("time_utc", Time(one.TimeUtc)),
        .. one.Sizes.Select(size => KeyValuePair.Create(size.Key, (JsonNode?)Interval(size.Value))),
        new("mirror_azimuth_deg", Number(one.MirrorAzimuthDeg)),
        new("aliased", one.IsAliased),
        new("apparent_period_min", Number(one.ApparentPeriodMin)),
        new("significance", Number(one.Significance)),
        new("amplitude_narrowing", one.Narrowing is null ? null
            : new JsonObject(one.Narrowing.Select(size => KeyValuePair.Create(size.Key, (JsonNode?)Number(size.Value))))),
    ]);
}
