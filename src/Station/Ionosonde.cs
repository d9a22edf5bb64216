using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;

namespace IonoHil.Station;

/// <summary>The devices that a station file describes. They transmit only if it enables that, and only during a sweep.</summary>
public sealed class Ionosonde : IDisposable
{
    private readonly StationFile station;
    private readonly Rig rig;

    private Ionosonde(StationFile station, ISampleSource? receiver)
    {
        (this.station, Field) = (station, StationProcessing.FieldOf(station, TimeProvider.System.GetUtcNow()).Field);
        rig = Rig.Open(station, receiver);
    }

    /// <summary>The geomagnetic field over the station.</summary>
    public GeomagneticField Field { get; }

    /// <summary>Opens the devices, and locks them against other programs.</summary>
    /// <param name="stationPath">The station file.</param>
    /// <param name="receiver">Takes the place of the station file's receiver.</param>
    /// <exception cref="InputException">The station file has a fault.</exception>
    /// <exception cref="DeviceException">A device cannot be opened.</exception>
    public static Ionosonde Open(string stationPath, ISampleSource? receiver = null) =>
        new(StationFile.Load(stationPath), receiver);

    /// <summary>
    /// Makes one sweep, and processes it with the station's calibration. However it ends, the transmitter is switched off.
    /// </summary>
    /// <param name="cancellation">Ends the sweep. Cancel it on Ctrl-C: a program that just exits leaves a sweep running.</param>
    /// <exception cref="DeviceException">A device failed. Dispose of this object, and open a new one.</exception>
    public Sounding Sound(CancellationToken cancellation = default) =>
        StationProcessing.Process(rig.Sweep(new DiscardingSink(), null, cancellation), station, cancellation);

    /// <summary>Closes the devices.</summary>
    public void Dispose() => rig.Dispose();
}
