using System.Globalization;
using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

/// <summary>The table [schedule]. Slots lie at whole periods since 1970-01-01 00:00 UTC, plus the offset.</summary>
internal sealed record ScheduleTable(TimeSpan Period)
{
    private const double DayS = 86_400;

    private static readonly string[] TimeFormats =
    [
        "yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyyMMdd'T'HHmmss'Z'",
    ];

    public TimeSpan Offset { get; init; }

    /// <summary>No sweep starts at or after this time.</summary>
    public DateTimeOffset? End { get; init; }

    /// <summary>How often a loop-back calibration is made; null for never.</summary>
    public TimeSpan? CalibrateEvery { get; init; }

    public static ScheduleTable Read(TomlSection table)
    {
        table.AllowOnly("period_s", "offset_s", "end_utc", "calibrate_every_s");
        double periodS = table.Number("period_s", 1, DayS), offsetS = table.OptionalNumber("offset_s", 0, DayS) ?? 0;
        if (offsetS >= periodS)
        {
            throw table.Error("offset_s", "offset_s must be less than period_s.");
        }

        return new(TimeSpan.FromSeconds(periodS))
        {
            Offset = TimeSpan.FromSeconds(offsetS),
            End = table.OptionalText("end_utc") is { } end
                ? ParseUtc(end) ?? throw table.Error("end_utc", "end_utc must be a time such as 2027-03-01T06:00:00Z.")
                : null,
            CalibrateEvery = table.OptionalNumber("calibrate_every_s", periodS, 366 * DayS) is { } everyS
                ? TimeSpan.FromSeconds(everyS)
                : null,
        };
    }

    /// <summary>An ISO 8601 date or time, in UTC unless it has an offset. Null for anything else, such as 01/02/2027.</summary>
    public static DateTimeOffset? ParseUtc(string text) => DateTimeOffset.TryParseExact(
        text.Trim().ToUpperInvariant().Replace(' ', 'T'),
        TimeFormats,
        CultureInfo.InvariantCulture,
        DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal,
        out DateTimeOffset time) ? time : null;

    /// <summary>The first slot at or after a time.</summary>
    public DateTimeOffset SlotFrom(DateTimeOffset time)
    {
        long past = (time - DateTimeOffset.UnixEpoch - Offset).Ticks % Period.Ticks;
        return time.ToUniversalTime().AddTicks(past > 0 ? Period.Ticks - past : -past);
    }
}
