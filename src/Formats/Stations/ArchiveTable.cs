namespace IonoHil.Formats;

/// <summary>The table [archive].</summary>
internal sealed record ArchiveTable
{
    public static ArchiveTable Read(TomlSection table)
    {
        table.AllowOnly();
        return new();
    }
}
