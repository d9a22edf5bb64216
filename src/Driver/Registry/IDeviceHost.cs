using System.Net;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Gpio;
using IonoHil.Driver.Transports;

namespace IonoHil.Driver.Registry;

/// <summary>
/// What a station lends a device that it opens. Each transport comes locked, and leads to the emulator if there is one.
/// </summary>
internal interface IDeviceHost
{
    CancellationToken Cancellation { get; }

    TimeProvider Clock { get; }

    Sweep Sweep { get; }

    /// <summary>The samples that the station file asks for.</summary>
    BeatFormat Format { get; }

    /// <summary>Whether a line can keep the generator's output from the amplifier.</summary>
    bool HasTransmitLine { get; }

    LineLink Serial(string? port, int baudRate);

    LineLink Socket(DnsEndPoint? address);

    /// <summary>A pin of [gpio], by its key.</summary>
    int Pin(string key);

    /// <summary>The board that the pins are on.</summary>
    GpioBoard Board { get; }

    /// <summary>Keeps a device that has no transport here to this program, such as "sound card hw:1,0".</summary>
    void Lock(string device);

    Recording ReadRecording(string path);
}
