using IonoHil.Core;
using IonoHil.Emulator;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;

namespace IonoHil.Tests.Station;

/// <summary>An emulated station whose cable is pulled at a set moment. Its port is gone until it is plugged in again.</summary>
internal sealed class LooseCable
{
    private readonly StationFile station;
    private readonly EmulatedStation emulated;
    private readonly TimeProvider time;
    private bool isPlugged = true;

    public LooseCable(string stationText, ScriptedClock clock, double pulledAtS)
    {
        (station, time) = (StationFile.Parse(stationText, "station.toml"), clock.Time);
        emulated = Emulation.Create(station, time);
        clock.At(pulledAtS, () =>
        {
            isPlugged = false;
            emulated.Cable.Dispose();
        });
    }

    public bool IsTransmitting => emulated.IsTransmitting;

    public void PlugIn() => isPlugged = true;

    public Rig Open(CancellationToken cancellation) =>
        isPlugged ? Rig.Open(station, time, emulated, cancellation) : throw new DeviceException("No such port.");
}
