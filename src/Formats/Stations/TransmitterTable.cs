namespace IonoHil.Formats;

/// <summary>Whether to transmit, and the drive as a share of the generator's full amplitude.</summary>
internal sealed record TransmitterTable(bool Enabled = false, double Level = 1)
{
    public static TransmitterTable Read(TomlSection table)
    {
        table.AllowOnly("enabled", "level");
        return new(table.OptionalBoolean("enabled") ?? false, table.OptionalNumber("level", 0.001, 1) ?? 1);
    }
}
