using System.Device.Gpio;
using System.Device.Spi;
using IonoHil.Core;
using IonoHil.Driver.Transports;
using Iot.Device.Ft232H;

namespace IonoHil.Driver.Gpio;

/// <summary>The pins and the SPI bus of a Raspberry Pi or an FT232H. Every failure is a <see cref="DeviceException"/>.</summary>
/// <param name="name">What messages call it.</param>
/// <param name="pins">Its lines.</param>
/// <param name="spi">Null unless it was asked for.</param>
/// <param name="adapter">Closed last.</param>
internal sealed class GpioBoard(string name, GpioController pins, SpiDevice? spi = null, IDisposable? adapter = null)
    : IDisposable
{
    private const string ModelFile = "/proc/device-tree/model";
    private const int Ft232HChipSelect = 3;

    public string Name => name;

    /// <summary>Such as "Raspberry Pi 4 Model B Rev 1.4"; null on any other computer.</summary>
    public static string? RaspberryPiModel =>
        File.Exists(ModelFile) && File.ReadAllText(ModelFile).TrimEnd('\0') is var model
        && model.StartsWith("Raspberry Pi", StringComparison.Ordinal) ? model : null;

    /// <summary>The settings of the one SPI device.</summary>
    public static SpiConnectionSettings SpiSettings(int chipSelect = 0) =>
        new(0, chipSelect) { Mode = SpiMode.Mode0, DataFlow = DataFlow.MsbFirst, ClockFrequency = 1_000_000 };

    public static GpioBoard OpenRaspberryPi(bool withSpi)
    {
        // The library would fall back on any computer's lines, which may be its power button or a disk's supply.
        string model = RaspberryPiModel ?? throw new DeviceException(
            "This computer is not a Raspberry Pi. On another, use an FT232H and set board = \"ft232h\" in [gpio].");
        const string Advice = "Join the groups gpio and spi, switch SPI on in raspi-config, and on a Pi 5 install libgpiod.";
        SpiDevice? spi = withSpi ? Guard($"The SPI bus cannot be opened. {Advice}", () => SpiDevice.Create(SpiSettings())) : null;
        return new(model, Guard($"The pins cannot be opened. {Advice}", () => new GpioController(), spi), spi);
    }

    /// <summary>The serial numbers of the FT232H adapters that are plugged in.</summary>
    public static IReadOnlyList<string> ListFt232H() => [.. Adapters().Select(adapter => adapter.SerialNumber)];

    /// <param name="serialNumber">Null where there is only one.</param>
    /// <param name="withSpi">Takes D0 to D3 for the bus.</param>
    public static GpioBoard OpenFt232H(string? serialNumber, bool withSpi)
    {
        List<Ft232HDevice> all = Adapters();
        if (all.FindAll(adapter => serialNumber is null || adapter.SerialNumber == serialNumber) is not [var chosen])
        {
            throw new DeviceException(all.Count == 0
                ? "No FT232H is plugged in. Check the cable, and on Linux that the module ftdi_sio has not taken it."
                : $"Set serial in [gpio] to one of: {string.Join(", ", all.Select(one => LineLink.Quote(one.SerialNumber)))}.");
        }

        // The bus comes first, because starting it resets the pins.
        const string Trouble = "The FT232H cannot be opened. Check that no other program, nor the module ftdi_sio, has it.";
        SpiDevice? spi = withSpi ? Guard(Trouble, () => chosen.CreateSpiDevice(SpiSettings(Ft232HChipSelect)), chosen) : null;
        return new("FT232H", Guard(Trouble, chosen.CreateGpioController, chosen), spi, chosen);
    }

    public void OpenOutput(int pin, bool high = false) => Use(() => pins.OpenPin(pin, PinMode.Output, high));

    public void OpenInput(int pin) => Use(() => pins.OpenPin(pin, PinMode.Input));

    public void Write(int pin, bool high) => Use(() =>
    {
        pins.Write(pin, high);
        return high;
    });

    public bool Read(int pin) => Use(() => pins.Read(pin) == PinValue.High);

    /// <summary>A high pulse of at least 2 µs, which every input here accepts.</summary>
    public void Pulse(int pin)
    {
        Write(pin, true);
        for (long began = TimeProvider.System.GetTimestamp(); TimeProvider.System.GetElapsedTime(began).TotalMicroseconds < 2;)
        {
            Thread.SpinWait(10);
        }

        Write(pin, false);
    }

    /// <summary>One SPI transaction: returns the bytes that came in while these went out.</summary>
    public byte[] Transfer(byte[] sent) => Use(() =>
    {
        byte[] received = new byte[sent.Length];
        spi!.TransferFullDuplex(sent, received);
        return received;
    });

    public void Dispose()
    {
        foreach (IDisposable? part in new[] { spi, pins, adapter })
        {
            try
            {
                part?.Dispose();
            }
            catch (Exception failure) when (IsHardware(failure))
            {
                // It has gone, which closes it well enough.
            }
        }
    }

    private static List<Ft232HDevice> Adapters()
    {
        try
        {
            return Guard("The FT232H adapters cannot be listed.", Ft232HDevice.GetFt232H);
        }
        catch (DeviceException failure) when (failure.InnerException is DllNotFoundException)
        {
            throw new DeviceException("An FT232H needs FTDI's D2XX library (ftd2xx), which is not installed.", failure);
        }
    }

    private static T Guard<T>(string trouble, Func<T> action, IDisposable? opened = null)
    {
        try
        {
            return action();
        }
        catch (Exception failure) when (IsHardware(failure))
        {
            opened?.Dispose();
            throw new DeviceException($"{trouble} ({failure.Message.Split('\n')[0].TrimEnd('.', '\r')}.)", failure);
        }
    }

    private static bool IsHardware(Exception failure) => failure is IOException or UnauthorizedAccessException
        or InvalidOperationException or NotSupportedException or ArgumentException or TypeLoadException or TimeoutException;

    private T Use<T>(Func<T> action) => Guard($"The {name} failed or was unplugged.", action);
}
