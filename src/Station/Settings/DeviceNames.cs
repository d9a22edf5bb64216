using System.Net;
using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

/// <summary>The keys that say where a device is.</summary>
internal static class DeviceNames
{
    public static string? OptionalPort(TomlSection table) =>
        table.OptionalText("port") is var port && (port is null || (port.Trim().Length > 0 && !port.Any(char.IsControl)))
            ? port
            : throw table.Error("port", "port must name a serial port, such as /dev/ttyACM0 or COM3.");

    /// <summary>The port may be left out where the device has a usual one.</summary>
    public static DnsEndPoint Address(TomlSection table, int? usualPort = null) =>
        Uri.TryCreate($"tcp://{table.Text("address")}", UriKind.Absolute, out Uri? uri)
        && uri is { PathAndQuery: "/", Fragment: "", UserInfo: "", DnsSafeHost.Length: > 0 and < 255 }
        && (uri.Port < 0 ? usualPort : uri.Port) is > 0 and int port
            ? new(uri.DnsSafeHost, port)
            : throw table.Error("address", "address must be a host and a port, written \"HOST:PORT\".");
}
