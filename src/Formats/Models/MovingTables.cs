using IonoHil.Formats.Text;
using IonoHil.Sim.Medium;

namespace IonoHil.Formats.Models;

/// <summary>A model file's [[wave]] and [[front]] tables.</summary>
internal static class MovingTables
{
    /// <summary>Faster than anything in the ionosphere.</summary>
    public const double MaxSpeedMS = 10_000;

    private const int MostOfAKind = 16;

    /// <summary>Rays need features of many wavelengths.</summary>
    private const double LeastKm = 1;

    public static IMediumPart[] Read(TomlSection model) =>
        [.. model.Tables("wave", MostOfAKind).Select(ReadWave), .. model.Tables("front", MostOfAKind).Select(ReadFront)];

    /// <summary>A part's table name, and its keys with their values.</summary>
    public static (string Name, (string Key, double? Value)[] Entries) Entries(IMediumPart part) => part switch
    {
        TravellingWave wave => ("wave",
        [
            ("relative_amplitude", wave.RelativeAmplitude), ("period_min", wave.PeriodMin),
            ("horizontal_wavelength_km", wave.HorizontalWavelengthKm), ("vertical_wavelength_km", wave.VerticalWavelengthKm),
            ("azimuth_deg", wave.AzimuthDeg), ("phase_deg", wave.PhaseDeg), ("height_km", wave.HeightKm),
            ("half_width_km", wave.HalfWidthKm),
        ]),
        Front front => ("front",
        [
            ("relative_amplitude", front.RelativeAmplitude), ("height_km", front.HeightKm), ("half_width_km", front.HalfWidthKm),
            ("tilt_deg", front.TiltDeg), ("azimuth_deg", front.AzimuthDeg), ("speed_m_s", front.SpeedMS),
        ]),
        _ => throw new ArgumentException("A model file has no table for this part.", nameof(part)),
    };

    private static TravellingWave ReadWave(TomlSection table) => new(
        table.AllowOnly(
            "relative_amplitude", "period_min", "horizontal_wavelength_km", "vertical_wavelength_km", "azimuth_deg", "phase_deg",
            "height_km", "half_width_km").Number("relative_amplitude", -1, 1),
        table.Number("period_min", 0.01, 1e6),
        table.Number("horizontal_wavelength_km", LeastKm, ModelFile.MaxDistanceKm),
        table.Number("vertical_wavelength_km", LeastKm, ModelFile.MaxDistanceKm),
        table.Number("azimuth_deg", -360, 360),
        table.OptionalNumber("phase_deg", -360, 360) ?? 0,
        table.Number("height_km", 0, ModelFile.MaxHeightKm),
        table.Number("half_width_km", LeastKm, ModelFile.MaxDistanceKm));

    /// <summary>A front that is still far off stands at a great height over the sounder, or under the ground.</summary>
    private static Front ReadFront(TomlSection table) => new(
        table.AllowOnly("relative_amplitude", "height_km", "half_width_km", "tilt_deg", "azimuth_deg", "speed_m_s")
            .Number("relative_amplitude", -1, 10),
        table.Number("height_km", -ModelFile.MaxDistanceKm, ModelFile.MaxDistanceKm),
        table.Number("half_width_km", LeastKm, ModelFile.MaxHeightKm),
        table.Number("tilt_deg", -90, 90),
        table.Number("azimuth_deg", -360, 360),
        table.OptionalNumber("speed_m_s", -MaxSpeedMS, MaxSpeedMS) ?? 0);
}
