using System.IO.Ports;
using IonoHil.Core;

namespace IonoHil.Driver.Transports;

/// <summary>Opens and closes serial ports round the faults of System.IO.Ports.</summary>
internal static class SerialLink
{
    public const int UsualBaudRate = 115_200;

    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(1);

    public static LineLink Open(string portName, int baudRate = UsualBaudRate)
    {
        SerialPort? port = null;
        try
        {
            port = new(portName, baudRate);
            port.Open();
        }
        catch (Exception failure) when (failure is UnauthorizedAccessException or IOException or ArgumentException)
        {
            port?.Dispose();
            throw new DeviceException($"Cannot open the serial port {portName}: {Explain(portName, failure)}", failure);
        }

        try
        {
            port.DtrEnable = true; // USB serial firmware may stay silent without it.
        }
        catch (IOException)
        {
            // Pseudo-terminals and some adapters have no modem lines.
        }

        Stream stream = port.BaseStream;

        // Whether a read on Windows returns with the bytes that have come is up to the port's driver. Wine's does not.
        return new(stream, portName, () => Close(port, stream), byteByByte: OperatingSystem.IsWindows());
    }

    // Every cause arrives as UnauthorizedAccessException, with the real one inside.
    private static string Explain(string portName, Exception failure)
    {
        string[] ports = SerialPort.GetPortNames();
        if (OperatingSystem.IsWindows() ? !ports.Contains(portName, StringComparer.OrdinalIgnoreCase) : !File.Exists(portName))
        {
            string found = ports.Length == 0 ? "none" : string.Join(", ", ports.Order(StringComparer.Ordinal).Take(8));
            return $"there is no such port. Check the cable. Ports found: {found}.";
        }

        return $"{failure.GetBaseException().Message.TrimEnd('.')}. Check that it is a serial port, "
            + "that no other program has it, and that you may use it (on Linux, the group dialout).";
    }

    // After an unplug SerialPort.Close can hang for ever unless its stream goes first, and a stalled device can hold up either.
    private static void Close(SerialPort port, Stream stream)
    {
        Thread closer = new(() =>
        {
            foreach (IDisposable part in new IDisposable[] { stream, port })
            {
                try
                {
                    part.Dispose();
                }
                catch (Exception failure) when (TimedReader.IsDisconnection(failure))
                {
                    // The device has gone, which closes it well enough.
                }
            }
        })
        { IsBackground = true, Name = "serial close" };
        closer.Start();
        closer.Join(CloseTimeout);
    }
}
