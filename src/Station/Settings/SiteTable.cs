using IonoHil.Core;
using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

internal static class SiteTable
{
    public static (string? Name, Site? Site) Read(TomlSection table)
    {
        table.AllowOnly("name", "latitude_deg", "longitude_deg");
        return (table.OptionalText("name"), ReadPosition(table));
    }

    public static Site? ReadPosition(TomlSection table) => table.Has("latitude_deg") || table.Has("longitude_deg")
        ? new(table.Number("latitude_deg", -90, 90), table.Number("longitude_deg", -180, 360))
        : null;
}
