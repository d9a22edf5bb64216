using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Formats.Text;
using static System.FormattableString;

namespace IonoHil.Formats.Recordings;

/// <summary>Reads a recording of beat signal, WAV or SigMF, and holds the checks that both need.</summary>
internal static class RecordingFile
{
    public const double LowestRateHz = 100, HighestRateHz = 1e6;

    public static Recording Read(string path) => SigMfPath(path) is { } sigMf ? SigMfReader.Read(sigMf) : WavReader.Read(path);

    /// <summary>
    /// A SigMF recording may be named by either of its files, or without their extensions. Null if it is not one.
    /// </summary>
    public static string? SigMfPath(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is SigMfMeta.Extension or SigMfMeta.DataExtension ? path
        : !Path.Exists(path) && File.Exists(path + SigMfMeta.Extension) ? path + SigMfMeta.Extension
        : null;

    public static BeatFormat CheckedFormat(
        string path, string place, double rateHz, long channels, bool isComplex, double highestRateHz = HighestRateHz) =>
        channels is not (1 or 2)
            ? throw new InputException(
                path, place, Invariant($"{channels} channels; a recording has one or two, one for each antenna."))
        : !(rateHz >= LowestRateHz && rateHz <= highestRateHz)
            ? throw new InputException(
                path, place, Invariant($"a sample rate of {rateHz} Hz; a beat signal has 100 Hz to 1 MHz."))
        : new(rateHz, (int)channels, isComplex);

    /// <summary>Room for the frames. Their count must come from the file's real length, never from its header alone.</summary>
    public static float[] Allocate(string path, long frames, BeatFormat format) =>
        frames <= 0 ? throw new InputException(path, null, "the recording has no samples.")
        : frames > Recording.MaxValues / format.ValuesPerFrame
            ? throw new InputException(
                path, null, Invariant($"more than the limit of {Recording.MaxValues} samples in all channels."))
        : new float[frames * format.ValuesPerFrame];

    public static FileStream OpenSeekable(string path)
    {
        FileStream file = InputFile.Open(path);
        if (!file.CanSeek)
        {
            file.Dispose();
            throw new InputException(path, null, "a recording must be a file, not a pipe.");
        }

        return file;
    }

    public static void CheckFinite(string path, float[] samples, BeatFormat format)
    {
        if (Array.FindIndex(samples, value => !float.IsFinite(value)) is >= 0 and var index)
        {
            throw new InputException(path, Invariant($"sample {index / format.ValuesPerFrame}"), "not a finite number.");
        }
    }

    public static string? Truncation(long frames, double promised, BeatFormat format) => frames < promised
        ? Invariant($"truncated: it holds {frames / format.SampleRateHz:0.0##} s of {promised / format.SampleRateHz:0.0##} s.")
        : null;
}
