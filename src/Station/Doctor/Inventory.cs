using System.Globalization;
using System.IO.Ports;
using System.Runtime.InteropServices;
using IonoHil.Core;
using IonoHil.Driver.Gpio;
using IonoHil.Driver.SoundCard;
using IonoHil.Station.Sounder;
using static System.FormattableString;

namespace IonoHil.Station.Doctor;

/// <summary>What is attached to this computer. It opens no port and searches no network.</summary>
internal static class Inventory
{
    private const string StableNames = "/dev/serial/by-id", AlsaDevices = "/proc/asound/pcm";

    /// <summary>A kind of device that cannot be listed says why, and the others are listed all the same.</summary>
    public static IEnumerable<(string Kind, IReadOnlyList<string> Lines)> List()
    {
        yield return ("Serial ports", Safely(SerialPorts));
        yield return ("Sound cards", Safely(SoundCards));
        yield return ("SDRs", Safely(SdrRig.List));
        yield return ("GPIO boards", [.. Safely(RaspberryPi), .. Safely(Ft232Hs)]);
    }

    /// <summary>The cards that can record, from lines such as "01-00: USB Audio : USB Audio : playback 1 : capture 1".</summary>
    public static IEnumerable<string> CaptureDevices(IEnumerable<string> lines) =>
        from line in lines
        let fields = line.Split(':', StringSplitOptions.TrimEntries)
        let numbers = Array.ConvertAll(fields[0].Split('-'), Number)
        where numbers is [>= 0, >= 0] && fields.Skip(2).Any(field => field.StartsWith("capture ", StringComparison.Ordinal))
        select Invariant($"hw:{numbers[0]},{numbers[1]}  {fields[1]}");

    private static int Number(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : -1;

    private static IReadOnlyList<string> Safely(Func<IEnumerable<string>> list)
    {
        try
        {
            return [.. list()];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return [$"not listed: {failure.Message}"];
        }
    }

    private static IEnumerable<string> SerialPorts()
    {
        ILookup<string?, string> stable = (Directory.Exists(StableNames) ? Directory.GetFiles(StableNames) : [])
            .ToLookup(link => File.ResolveLinkTarget(link, returnFinalTarget: true)?.FullName);
        return SerialPort.GetPortNames().Order(StringComparer.Ordinal)
            .Select(port => string.Join("  ", stable[port].Prepend(port)));
    }

    private static IEnumerable<string> SoundCards() => OperatingSystem.IsWindows() ? WasapiCapture.List()
        : NativeLibrary.TryLoad(Alsa.Library, out _)
            ? CaptureDevices(File.Exists(AlsaDevices) ? File.ReadAllLines(AlsaDevices) : [])
        : throw new DeviceException(
            $"sound cards need Windows, or Linux with ALSA's {Alsa.Library} (Debian package libasound2).");

    private static IEnumerable<string> RaspberryPi() => GpioBoard.RaspberryPiModel is { } model ? [model] : [];

    private static IEnumerable<string> Ft232Hs() => GpioBoard.ListFt232H().Select(serial => $"FT232H {serial}");
}
