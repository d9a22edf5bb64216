using IonoHil.Core;
using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

internal static class SiteTable
{
    public static (string? Name, Site? Site) Read(TomlSection table)
    {
        table.AllowOnly("name", "latitude_deg", "longitude_deg");
        Site? site = table.Has("latitude_deg") || table.Has("longitude_deg")
            ? new(table.Number("latitude_deg", -90, 90), table.Number("longitude_deg", -180, 360))
            : null;
        return (table.OptionalText("name"), site);
    }
}
