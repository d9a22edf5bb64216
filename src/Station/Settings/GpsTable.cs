using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

/// <summary>A GPS receiver that sends NMEA. If it is required, no sweep starts without a current fix.</summary>
internal sealed record GpsTable(string? Port, int BaudRate, bool Required)
{
    public static GpsTable Read(TomlSection table)
    {
        table.AllowOnly("port", "baud_rate", "required");
        return new(
            new DeviceKeys(table).Port(),
            table.OptionalInteger("baud_rate", 1200, 921_600) ?? 9600,
            table.OptionalBoolean("required") ?? false);
    }
}
