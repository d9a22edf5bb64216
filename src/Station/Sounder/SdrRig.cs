using IonoHil.Core;
using IonoHil.Driver;
using IonoHil.Emulator;
using IonoHil.Formats;

namespace IonoHil.Station;

/// <summary>A software-defined radio as both generator and receiver.</summary>
internal static class SdrRig
{
    /// <param name="station">Has an [sdr] table.</param>
    /// <param name="clock">Follows GPS where the station has a [gps] table; its status says whether it does now.</param>
    /// <param name="emulated">Stands in for the radio and the sky; null for a real radio.</param>
    public static (ISweepGenerator Generator, IBeatReceiver Receiver) Open(
        StationFile station, StationClock clock, EmulatedStation? emulated) =>
        throw new DeviceException("This build has no SDR back end.");

    /// <summary>Names the real radio, so that two programs never open it at once.</summary>
    public static string DeviceName(StationFile station) => "sdr";

    /// <summary>A line for each radio attached, or one that says why none can be listed. Never searches a network.</summary>
    public static IReadOnlyList<string> List() => [];

    /// <summary>Checks the station's radio without transmitting. Nothing else has it open.</summary>
    public static IReadOnlyList<Finding> Check(StationFile station) => [];
}
