namespace IonoHil.Formats;

/// <summary>The table [emulator.passage].</summary>
internal sealed record PassageTable
{
    public static PassageTable Read(TomlSection table)
    {
        table.AllowOnly();
        return new();
    }
}
