namespace IonoHil.Formats;

/// <summary>Whether to transmit, the drive as a share of the generator's full amplitude, and the power then radiated.</summary>
internal sealed record TransmitterTable(bool Enabled = false, double Level = 1, double? PowerW = null)
{
    public static TransmitterTable Read(TomlSection table)
    {
        table.AllowOnly("enabled", "level", "power_w");
        return new(
            table.OptionalBoolean("enabled") ?? false,
            table.OptionalNumber("level", 0.001, 1) ?? 1,
            table.OptionalNumber("power_w", 1e-6, 1e7));
    }
}
