using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

/// <summary>The table [calibration].</summary>
internal sealed record CalibrationTable
{
    /// <summary>A calibration file, or a folder of them.</summary>
    public string? Path { get; init; }

    /// <summary>The delay that the loop-back path itself adds; null where the file does not say.</summary>
    public double? LoopDelayUs { get; init; }

    /// <summary>Of one reflection. The default is moist ground (ε 15, 5 mS/m) at normal incidence near 5 MHz.</summary>
    public double GroundLossDb { get; init; } = 3;

    public static CalibrationTable Read(TomlSection table)
    {
        table.AllowOnly("path", "loop_delay_us", "ground_loss_db");
        return new()
        {
            Path = table.Has("path") ? StationFile.Resolve(table, "path") : null,
            LoopDelayUs = table.OptionalNumber("loop_delay_us", 0, Limits.LongestLoopUs),
            GroundLossDb = table.OptionalNumber("ground_loss_db", 0, 20) ?? new CalibrationTable().GroundLossDb,
        };
    }
}
