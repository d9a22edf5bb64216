using System.Runtime.InteropServices;

namespace IonoHil.Driver.Soapy;

/// <summary>
/// The part of SoapySDR 0.8's C interface that sounding needs. C's long is passed as nint, of which Windows reads the low half.
/// </summary>
internal static unsafe partial class SoapyApi
{
    public const int Tx = 0, Rx = 1;
    public const int EndBurst = 2, HasTime = 4;
    public const int Timeout = -1, StreamError = -2, Corruption = -3, Overflow = -4, NotSupported = -5;
    public const int TimeError = -6, Underflow = -7;

    private const string Library = "SoapySDR", Device = "SoapySDRDevice_";
    private const StringMarshalling Utf8 = StringMarshalling.Utf8;

    static SoapyApi() => NativeLibrary.SetDllImportResolver(
        typeof(SoapyApi).Assembly,
        (name, _, _) => name == Library && NativeLibrary.TryLoad(FileName, out nint handle) ? handle : 0);

    public static string FileName => OperatingSystem.IsWindows() ? "SoapySDR.dll"
        : OperatingSystem.IsMacOS() ? "libSoapySDR.0.8.dylib"
        : "libSoapySDR.so.0.8";

    public static bool IsInstalled => NativeLibrary.TryLoad(FileName, out _);

    /// <summary>The message of the C++ exception that this thread's last call caught; null if it caught none.</summary>
    public static string? Failure => LastError() is var text && *text != 0 ? Printable((nint)text) : null;

    /// <summary>Copies and frees a string that the library allocated.</summary>
    public static string Take(nint text)
    {
        string copy = Printable(text);
        Free(text);
        return copy;
    }

    public static string[] Take(nint* texts, nuint count)
    {
        string[] copies = new string[texts is null ? 0 : count];
        for (int i = 0; i < copies.Length; i++)
        {
            copies[i] = Take(texts[i]);
        }

        Free((nint)texts);
        return copies;
    }

    [LibraryImport(Library, EntryPoint = "SoapySDR_listModules")]
    public static partial nint* ListModules(out nuint count);

    [LibraryImport(Library, EntryPoint = "SoapySDR_loadModule", StringMarshalling = Utf8)]
    public static partial nint LoadModule(string path);

    [LibraryImport(Library, EntryPoint = Device + "makeStrArgs", StringMarshalling = Utf8)]
    public static partial nint Make(string arguments);

    [LibraryImport(Library, EntryPoint = Device + "unmake")]
    public static partial int Unmake(nint device);

    [LibraryImport(Library, EntryPoint = Device + "getDriverKey")]
    public static partial nint GetDriverKey(nint device);

    [LibraryImport(Library, EntryPoint = Device + "getHardwareKey")]
    public static partial nint GetHardwareKey(nint device);

    [LibraryImport(Library, EntryPoint = Device + "getNumChannels")]
    public static partial nuint GetNumChannels(nint device, int direction);

    [LibraryImport(Library, EntryPoint = Device + "setSampleRate")]
    public static partial int SetSampleRate(nint device, int direction, nuint channel, double rateHz);

    [LibraryImport(Library, EntryPoint = Device + "listSampleRates")]
    public static partial double* ListSampleRates(nint device, int direction, nuint channel, out nuint count);

    [LibraryImport(Library, EntryPoint = Device + "getSampleRate")]
    public static partial double GetSampleRate(nint device, int direction, nuint channel);

    [LibraryImport(Library, EntryPoint = Device + "setFrequency")]
    public static partial int SetFrequency(nint device, int direction, nuint channel, double frequencyHz, nint arguments);

    [LibraryImport(Library, EntryPoint = Device + "getFrequency")]
    public static partial double GetFrequency(nint device, int direction, nuint channel);

    [LibraryImport(Library, EntryPoint = Device + "setAntenna", StringMarshalling = Utf8)]
    public static partial int SetAntenna(nint device, int direction, nuint channel, string name);

    [LibraryImport(Library, EntryPoint = Device + "getAntenna")]
    public static partial nint GetAntenna(nint device, int direction, nuint channel);

    [LibraryImport(Library, EntryPoint = Device + "hasGainMode")]
    public static partial byte HasGainMode(nint device, int direction, nuint channel);

    [LibraryImport(Library, EntryPoint = Device + "setGainMode")]
    public static partial int SetGainMode(nint device, int direction, nuint channel, byte automatic);

    [LibraryImport(Library, EntryPoint = Device + "setGain")]
    public static partial int SetGain(nint device, int direction, nuint channel, double gainDb);

    [LibraryImport(Library, EntryPoint = Device + "getGain")]
    public static partial double GetGain(nint device, int direction, nuint channel);

    [LibraryImport(Library, EntryPoint = Device + "setClockSource", StringMarshalling = Utf8)]
    public static partial int SetClockSource(nint device, string source);

    [LibraryImport(Library, EntryPoint = Device + "getClockSource")]
    public static partial nint GetClockSource(nint device);

    [LibraryImport(Library, EntryPoint = Device + "setTimeSource", StringMarshalling = Utf8)]
    public static partial int SetTimeSource(nint device, string source);

    [LibraryImport(Library, EntryPoint = Device + "getTimeSource")]
    public static partial nint GetTimeSource(nint device);

    [LibraryImport(Library, EntryPoint = Device + "hasHardwareTime", StringMarshalling = Utf8)]
    public static partial byte HasHardwareTime(nint device, string what);

    [LibraryImport(Library, EntryPoint = Device + "getHardwareTime", StringMarshalling = Utf8)]
    public static partial long GetHardwareTime(nint device, string what);

    [LibraryImport(Library, EntryPoint = Device + "setHardwareTime", StringMarshalling = Utf8)]
    public static partial int SetHardwareTime(nint device, long timeNs, string what);

    [LibraryImport(Library, EntryPoint = Device + "listSensors")]
    public static partial nint* ListSensors(nint device, out nuint count);

    [LibraryImport(Library, EntryPoint = Device + "readSensor", StringMarshalling = Utf8)]
    public static partial nint ReadSensor(nint device, string key);

    [LibraryImport(Library, EntryPoint = Device + "setupStream", StringMarshalling = Utf8)]
    public static partial nint SetupStream(
        nint device, int direction, string format, nuint* channels, nuint count, nint arguments);

    [LibraryImport(Library, EntryPoint = Device + "closeStream")]
    public static partial int CloseStream(nint device, nint stream);

    [LibraryImport(Library, EntryPoint = Device + "activateStream")]
    public static partial int ActivateStream(nint device, nint stream, int flags, long timeNs, nuint count);

    [LibraryImport(Library, EntryPoint = Device + "deactivateStream")]
    public static partial int DeactivateStream(nint device, nint stream, int flags, long timeNs);

    [LibraryImport(Library, EntryPoint = Device + "readStream")]
    public static partial int ReadStream(
        nint device, nint stream, float** buffers, nuint count, ref int flags, ref long timeNs, nint timeoutUs);

    [LibraryImport(Library, EntryPoint = Device + "writeStream")]
    public static partial int WriteStream(
        nint device, nint stream, float** buffers, nuint count, ref int flags, long timeNs, nint timeoutUs);

    [LibraryImport(Library, EntryPoint = Device + "readStreamStatus")]
    public static partial int ReadStreamStatus(
        nint device, nint stream, ref nuint channels, ref int flags, ref long timeNs, nint timeoutUs);

    [LibraryImport(Library, EntryPoint = Device + "lastError")]
    private static partial byte* LastError();

    [LibraryImport(Library, EntryPoint = "SoapySDR_free")]
    public static partial void Free(nint pointer);

    private static string Printable(nint text) =>
        string.Concat((Marshal.PtrToStringUTF8(text) ?? "").Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim();
}
