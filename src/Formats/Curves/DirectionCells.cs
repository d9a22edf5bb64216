using IonoHil.Formats.Text;
using IonoHil.Sim.Rays;

namespace IonoHil.Formats.Curves;

/// <summary>A direction as two columns. The vertical has no azimuth.</summary>
internal static class DirectionCells
{
    private const double VerticalSine = 1e-5;

    public static string[] Columns(string prefix) => [$"{prefix}_elevation_deg", $"{prefix}_azimuth_deg"];

    public static CsvCell[] Of(Vec2? sines) =>
    [
        CsvCell.Fixed(sines?.ElevationDeg, 3),
        CsvCell.Fixed(sines is { Length: > VerticalSine } slant ? Math.Round(slant.AzimuthDeg, 3) % 360 : null, 3),
    ];
}
