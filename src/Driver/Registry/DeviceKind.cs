using IonoHil.Driver.Acquisition;

namespace IonoHil.Driver.Registry;

/// <summary>A type of device.</summary>
/// <param name="Name">Its type in a station file.</param>
/// <param name="Keys">The further keys that it takes there.</param>
/// <param name="Read">Reads those keys without touching the device, and returns what opens it.</param>
internal abstract record DeviceKind<T>(string Name, string[] Keys, Func<IDeviceKeys, Func<IDeviceHost, T>> Read);

internal enum DeviceLink
{
    Serial,
    Socket,

    /// <summary>The serial port, and a pin besides.</summary>
    SerialAndPin,
    Spi,
}

internal sealed record GeneratorKind(
    string Name, DeviceLink Link, string[] Keys, Func<IDeviceKeys, Func<IDeviceHost, ISweepGenerator>> Read)
    : DeviceKind<ISweepGenerator>(Name, Keys, Read)
{
    /// <summary>
    /// The receiver's oscillator is an output of its own, and the device keeps the sweep's time. So it can listen, mute, skip
    /// and offset, and falls silent by itself at the end.
    /// </summary>
    public bool HasTwoOutputs { get; init; }
}

internal sealed record ReceiverKind(string Name, string[] Keys, Func<IDeviceKeys, Func<IDeviceHost, IBeatReceiver>> Read)
    : DeviceKind<IBeatReceiver>(Name, Keys, Read);
