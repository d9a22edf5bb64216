using IonoHil.Formats.Text;
using IonoHil.Station.Campaigns;

namespace IonoHil.Station.Settings;

/// <summary>The table [archive].</summary>
internal sealed record ArchiveTable
{
    public const double BytesPerMb = 1e6;

    /// <summary>No sweep starts that would leave less than this free.</summary>
    public double MinFreeMb { get; init; } = 500;

    /// <summary>How long raw recordings are kept; null for ever.</summary>
    public TimeSpan? Retention { get; init; }

    public static ArchiveTable Read(TomlSection table)
    {
        table.AllowOnly("min_free_mb", "keep_recordings_days");
        return new()
        {
            MinFreeMb = table.OptionalNumber("min_free_mb", 0, 1e12) ?? new ArchiveTable().MinFreeMb,
            Retention = table.OptionalNumber("keep_recordings_days", 0.001, 36_500) is { } days ? TimeSpan.FromDays(days) : null,
        };
    }
}
