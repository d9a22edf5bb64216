namespace IonoHil.Formats;

/// <summary>The table [calibration].</summary>
internal sealed record CalibrationTable
{
    public static CalibrationTable Read(TomlSection table)
    {
        table.AllowOnly();
        return new();
    }
}
