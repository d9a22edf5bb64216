using System.Net;
using IonoHil.Driver.Registry;
using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

/// <summary>Gives a device its keys from a table, and remembers what it read.</summary>
internal sealed class DeviceKeys(TomlSection table) : IDeviceKeys
{
    private readonly Dictionary<string, object> values = [];

    public IReadOnlyDictionary<string, object> Values => values;

    /// <summary>The kind that the table names as its type, if any. Another kind's key is refused.</summary>
    public static TKind? KindOf<TKind, T>(TomlSection table, IReadOnlyList<TKind> kinds, params string[] sharedKeys)
        where TKind : DeviceKind<T>
    {
        string[] ownKeys = [.. kinds.SelectMany(kind => kind.Keys).Distinct()];
        table.AllowOnly(["type", .. sharedKeys, .. ownKeys]);
        string? type = table.OptionalChoice("type", [.. kinds.Select(kind => kind.Name)]);
        TKind? named = kinds.FirstOrDefault(kind => kind.Name == type);
        foreach (string key in ownKeys.Where(table.Has).Except(named?.Keys ?? []))
        {
            IEnumerable<string> owners = kinds.Where(kind => kind.Keys.Contains(key)).Select(kind => kind.Name);
            throw table.Error(key, $"{key} goes with type = \"{string.Join("\" or \"", owners)}\".");
        }

        return named;
    }

    public double Number(string key, double min, double max, double? usual = null) =>
        Kept(key, table.OptionalNumber(key, min, max) ?? usual ?? table.Number(key, min, max));

    public string Text(string key, string usual) => Kept(key, table.OptionalText(key) ?? usual);

    public string FilePath(string key) => Kept(key, StationFile.Resolve(table, key));

    public string? Port() => table.OptionalText("port") is not { } port ? null
        : port.Trim().Length > 0 && !port.Any(char.IsControl) ? Kept("port", port)
        : throw table.Error("port", "port must name a serial port, such as /dev/ttyACM0 or COM3.");

    public DnsEndPoint? Address(int? usualPort = null) => usualPort is not null && !table.Has("address") ? null
        : Uri.TryCreate($"tcp://{table.Text("address")}", UriKind.Absolute, out Uri? uri)
            && uri is { PathAndQuery: "/", Fragment: "", UserInfo: "", DnsSafeHost.Length: > 0 and < 255 }
            && (uri.Port < 0 ? usualPort : uri.Port) is > 0 and int port
            ? Kept("address", new DnsEndPoint(uri.DnsSafeHost, port))
        : throw table.Error("address", "address must be a host and a port, written \"HOST:PORT\".");

    private T Kept<T>(string key, T value)
        where T : notnull
    {
        values[key] = value;
        return value;
    }
}
