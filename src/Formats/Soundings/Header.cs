using System.Globalization;
using IonoHil.Core;
using IonoHil.Formats.Text;

namespace IonoHil.Formats.Soundings;

/// <summary>What the headers of all formats have in common. A value that cannot be true counts as absent.</summary>
internal static class Header
{
    /// <summary>Null at 0° N 0° E too, which is what an instrument writes when it was never told where it is.</summary>
    public static Site? Site(double? latitudeDeg, double? longitudeDeg) =>
        latitudeDeg is >= -90 and <= 90 and { } latitude && longitudeDeg is >= -360 and <= 360 and { } longitude
        && (latitude, longitude) != (0, 0)
            ? new(latitude, Math.IEEERemainder(longitude, 360))
            : null;

    /// <summary>No header states the declination, so it is zero.</summary>
    public static GeomagneticField? Field(double? gyrofrequencyMhz, double? dipDeg) =>
        gyrofrequencyMhz is >= 0.3 and <= 2.5 and { } gyrofrequency && dipDeg is >= -90 and <= 90 and { } dip
            ? new(gyrofrequency / Plasma.GyroMhzPerNt, dip, 0)
            : null;

    public static DateTimeOffset? Time(string text, params string[] formats) =>
        DateTimeOffset.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time
            : null;

    public static string? Name(string? text) =>
        string.IsNullOrWhiteSpace(text) ? null : Hints.Printable(text[..Math.Min(text.Length, 200)]).Trim();
}
