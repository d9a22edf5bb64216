namespace IonoHil.Formats;

/// <summary>The table [sdr].</summary>
internal sealed record SdrTable
{
    public static SdrTable Read(TomlSection table)
    {
        table.AllowOnly();
        return new();
    }
}
