using IonoHil.Core;
using IonoHil.Driver.Acquisition;
using IonoHil.Formats.Text;
using IonoHil.Scaling.Paths;

namespace IonoHil.Station.Settings;

/// <summary>Whether to transmit, the drive as a share of the generator's full amplitude, and the power then radiated.</summary>
internal sealed record TransmitterTable(bool Enabled = false, double Level = 1, double? PowerW = null)
{
    public const string BandsKey = "licensed_bands_mhz";

    private const int MostBands = 200;
    private const double HighestMhz = 100;

    /// <summary>Where the operator may transmit, in any order. They may touch or overlap.</summary>
    public IReadOnlyList<FrequencyBand> LicensedBands { get; init; } = [];

    /// <summary>Where it stands, if not with the receiver.</summary>
    public Site? Site { get; init; }

    /// <summary>Its distance, for those who know that and not its position.</summary>
    public double? PathKm { get; init; }

    public static TransmitterTable Read(TomlSection table)
    {
        table.AllowOnly("enabled", "level", "power_w", BandsKey, "latitude_deg", "longitude_deg", "path_km");
        return new(
            table.OptionalBoolean("enabled") ?? false,
            table.OptionalNumber("level", 0.001, 1) ?? 1,
            table.OptionalNumber("power_w", 1e-6, 1e7))
        {
            LicensedBands = ReadBands(table),
            Site = SiteTable.ReadPosition(table),
            PathKm = table.OptionalNumber("path_km", 0, Midpoint.LongestPathKm),
        };
    }

    private static FrequencyBand[] ReadBands(TomlSection table)
    {
        double[][] rows = table.OptionalNumberRows(BandsKey, 0, HighestMhz) ?? [];
        return rows.Length > MostBands
            ? throw table.Error(BandsKey, $"{BandsKey} lists more than the limit of {MostBands} bands.")
            : Array.ConvertAll(rows, row => row is [var low, var high] && low < high
                ? new FrequencyBand(low, high)
                : throw table.Error(BandsKey, "each band must be a lower and then a higher frequency, such as [3.5, 3.8]."));
    }
}
