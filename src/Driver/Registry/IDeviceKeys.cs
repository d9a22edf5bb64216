using System.Net;

namespace IonoHil.Driver.Registry;

/// <summary>A device's table in the station file. A bad value is an error that names its line.</summary>
internal interface IDeviceKeys
{
    /// <summary>Without a usual value, the key must be there.</summary>
    double Number(string key, double min, double max, double? usual = null);

    string Text(string key, string usual);

    /// <summary>A file's path, counted from the station file's folder.</summary>
    string FilePath(string key);

    /// <summary>The key "port". An emulated device needs none.</summary>
    string? Port();

    /// <summary>
    /// The key "address". Where the device has a usual port, the port may be left out, and for an emulated one all.
    /// </summary>
    DnsEndPoint? Address(int? usualPort = null);
}
