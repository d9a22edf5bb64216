namespace IonoHil.Formats;

/// <summary>The table [schedule].</summary>
internal sealed record ScheduleTable
{
    public static ScheduleTable Read(TomlSection table)
    {
        table.AllowOnly();
        return new();
    }
}
