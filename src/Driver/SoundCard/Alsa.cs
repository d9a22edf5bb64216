using System.Runtime.InteropServices;

namespace IonoHil.Driver.SoundCard;

/// <summary>The part of ALSA's pcm.h that capture needs. Negative results are error numbers.</summary>
internal static unsafe partial class Alsa
{
    public const string Library = "libasound.so.2";
    public const int Capture = 1, NonBlocking = 1, Interleaved = 3;
    public const int S16 = 2, S32 = 10, S24Packed = 32;
    public const int Interrupted = -4, TryAgain = -11, Overrun = -32, Suspended = -86;

    public static string Explain(int error) => Marshal.PtrToStringUTF8(ErrorText(error)) ?? "unknown error";

    [LibraryImport(Library, EntryPoint = "snd_pcm_open", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(out nint pcm, string name, int stream, int mode);

    [LibraryImport(Library, EntryPoint = "snd_pcm_set_params")]
    public static partial int SetParameters(
        nint pcm, int format, int access, uint channels, uint rate, int resample, uint latencyUs);

    [LibraryImport(Library, EntryPoint = "snd_pcm_hw_params_sizeof")]
    public static partial nuint ParametersSize();

    [LibraryImport(Library, EntryPoint = "snd_pcm_hw_params_any")]
    public static partial int PossibleParameters(nint pcm, byte* parameters);

    [LibraryImport(Library, EntryPoint = "snd_pcm_hw_params_test_format")]
    public static partial int TestFormat(nint pcm, byte* parameters, int format);

    [LibraryImport(Library, EntryPoint = "snd_pcm_hw_params_current")]
    public static partial int CurrentParameters(nint pcm, byte* parameters);

    [LibraryImport(Library, EntryPoint = "snd_pcm_hw_params_get_rate_numden")]
    public static partial int GetRate(byte* parameters, out uint numerator, out uint denominator);

    [LibraryImport(Library, EntryPoint = "snd_pcm_drop")]
    public static partial int Drop(nint pcm);

    [LibraryImport(Library, EntryPoint = "snd_pcm_prepare")]
    public static partial int Prepare(nint pcm);

    [LibraryImport(Library, EntryPoint = "snd_pcm_start")]
    public static partial int Start(nint pcm);

    [LibraryImport(Library, EntryPoint = "snd_pcm_wait")]
    public static partial int Wait(nint pcm, int timeoutMs);

    [LibraryImport(Library, EntryPoint = "snd_pcm_readi")]
    public static partial nint Read(nint pcm, byte* buffer, nuint frames);

    [LibraryImport(Library, EntryPoint = "snd_pcm_close")]
    public static partial int Close(nint pcm);

    [LibraryImport(Library, EntryPoint = "snd_strerror")]
    private static partial nint ErrorText(int error);
}
