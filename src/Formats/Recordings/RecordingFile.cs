using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Formats.Text;
using static System.FormattableString;

namespace IonoHil.Formats.Recordings;

/// <summary>Opens a recording, WAV or SigMF, and holds the checks that both need.</summary>
internal static class RecordingFile
{
    public const double LowestRateHz = 100, HighestRateHz = 1e6, HighestWidebandHz = 1e9;

    /// <summary>A SigMF pair may be named by either of its files, or without their extensions.</summary>
    public static SampleFile Open(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        SigMfMeta.ArchiveExtension => SigMfReader.OpenArchive(path),
        SigMfMeta.Extension or SigMfMeta.DataExtension => SigMfReader.Open(path),
        _ when !Path.Exists(path) && File.Exists(path + SigMfMeta.Extension) => SigMfReader.Open(path + SigMfMeta.Extension),
        _ => WavReader.Open(path),
    };

    /// <summary>All of a recording of beat, at its own rate.</summary>
    public static Recording Read(string path)
    {
        SampleFile file = CheckedBeat(Open(path));
        float[] samples = Allocate(file.DataPath, file.Frames, file.Info.Format);
        int done = 0;
        SampleReader.Copy(file, block =>
        {
            block.CopyTo(samples.AsSpan(done));
            done += block.Length;
        });
        return new(file.Info, samples) { Truncation = file.Truncation };
    }

    public static SampleFile CheckedBeat(SampleFile file) => file.Info.Format.SampleRateHz <= HighestRateHz ? file
        : throw new InputException(file.Path, null, Invariant(
            $"a sample rate of {file.Info.Format.SampleRateHz} Hz; a beat signal has 100 Hz to 1 MHz."));

    public static SampleRun[] CheckedRuns(string path, IEnumerable<SampleRun> runs) =>
        runs.Where(run => run.Frames.Count > 0).ToArray() is { Length: > 0 } filled ? filled
            : throw new InputException(path, null, "the recording has no samples.");

    public static BeatFormat CheckedFormat(
        string path, string place, double rateHz, long channels, bool isComplex) =>
        channels is not (1 or 2)
            ? throw new InputException(
                path, place, Invariant($"{channels} channels; a recording has one or two, one for each antenna."))
        : !(rateHz >= LowestRateHz && rateHz <= HighestWidebandHz)
            ? throw new InputException(
                path, place, Invariant($"a sample rate of {rateHz} Hz; a recording has 100 Hz to 1 GHz."))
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

    public static string? Truncation(long frames, double promised, BeatFormat format) => frames < promised
        ? Invariant($"truncated: it holds {frames / format.SampleRateHz:0.0##} s of {promised / format.SampleRateHz:0.0##} s.")
        : null;
}
