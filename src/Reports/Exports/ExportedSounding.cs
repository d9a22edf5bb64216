using IonoHil.Core;
using IonoHil.Scaling;
using IonoHil.Scaling.Profiles;

namespace IonoHil.Reports.Exports;

/// <summary>A scaled sounding with all that the exchange formats must state.</summary>
/// <param name="Scaled">Its traces and values.</param>
/// <param name="Time">When its sweep began.</param>
/// <param name="Site">Where.</param>
/// <param name="Field">The field that it was scaled in.</param>
/// <param name="StationName">The user's text.</param>
/// <param name="UrsiCode">The station's five characters, if it has them.</param>
internal sealed record ExportedSounding(
    ScaledSounding Scaled, DateTimeOffset Time, Site Site, GeomagneticField Field, string? StationName, string? UrsiCode)
{
    /// <summary>A profile is exported at this step, as Digisondes do.</summary>
    private const double ProfileStepKm = 5;

    public string Code => UrsiCode is { Length: 5 } code && code.All(char.IsAsciiLetterOrDigit) ? code : "XXXXX";

    public double EastLongitudeDeg => (Site.LongitudeDeg + 360) % 360;

    public ProfileRow[] Profile => [.. Scaled.Profile?.Rows(ProfileStepKm) ?? []];

    public Echo[] Trace(Layer layer, WaveMode mode) =>
        [.. Scaled.Overhead.Where(echo => echo.Layer == layer && echo.Mode == mode && echo.VirtualHeightKm < 9999)];
}
