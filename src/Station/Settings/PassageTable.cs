using IonoHil.Formats.Models;
using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

/// <summary>The table [emulator.passage]: a disturbance that passes through a campaign's emulated sky, again and again.</summary>
internal sealed record PassageTable
{
    /// <summary>From the campaign's start to the disturbance's appearance.</summary>
    public double StartS { get; init; } = 450;

    public double DurationS { get; init; } = 2400;

    /// <summary>From one appearance to the next.</summary>
    public double RepeatS { get; init; } = 5400;

    /// <summary>At its strongest; negative for a depletion.</summary>
    public double DensityCm3 { get; init; } = 95_000;

    /// <summary>Where it appears.</summary>
    public double HeightKm { get; init; } = 220;

    public double HalfWidthKm { get; init; } = 10;

    /// <summary>Positive upwards.</summary>
    public double VerticalSpeedMS { get; init; } = -20;

    public static PassageTable Read(TomlSection table)
    {
        table.AllowOnly("start_s", "duration_s", "repeat_s", "density_cm3", "height_km", "half_width_km", "vertical_speed_m_s");
        PassageTable usual = new();
        double durationS = table.OptionalNumber("duration_s", 1, 1e7) ?? usual.DurationS;
        PassageTable passage = new()
        {
            StartS = table.OptionalNumber("start_s", 0, 1e9) ?? usual.StartS,
            DurationS = durationS,
            RepeatS = table.OptionalNumber("repeat_s", durationS, 1e9) ?? durationS * usual.RepeatS / usual.DurationS,
            DensityCm3 =
                table.OptionalNumber("density_cm3", -ModelFile.MaxDensityCm3, ModelFile.MaxDensityCm3) ?? usual.DensityCm3,
            HeightKm = table.OptionalNumber("height_km", 80, 1000) ?? usual.HeightKm,
            HalfWidthKm = table.OptionalNumber("half_width_km", 1, 200) ?? usual.HalfWidthKm,
            VerticalSpeedMS = table.OptionalNumber("vertical_speed_m_s", -1000, 1000) ?? usual.VerticalSpeedMS,
        };
        return passage.HeightKm + (passage.VerticalSpeedMS * durationS / 1e3) is >= 80 and <= 1000
            ? passage
            : throw table.Error("vertical_speed_m_s", "at this speed and duration the disturbance would leave 80 to 1000 km.");
    }
}
