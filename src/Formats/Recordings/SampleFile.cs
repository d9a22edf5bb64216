using IonoHil.Core.Recordings;

namespace IonoHil.Formats.Recordings;

/// <summary>Frames that follow one another in a file.</summary>
/// <param name="Frames">Their place in time, which counts lost frames too.</param>
/// <param name="Offset">The first one's byte.</param>
internal readonly record struct SampleRun(Stretch Frames, long Offset);

/// <summary>
/// A recording on disk, of beat or of radio frequencies, whatever its format. None of its samples has been read.
/// </summary>
/// <param name="Path">What messages call it.</param>
/// <param name="DataPath">The file that has the samples.</param>
/// <param name="Info">What it says of itself. The gaps include what lies between the runs.</param>
/// <param name="Encoding">How a value is stored.</param>
/// <param name="Runs">In order; one at least.</param>
internal sealed record SampleFile(
    string Path, string DataPath, RecordingInfo Info, SampleEncoding Encoding, IReadOnlyList<SampleRun> Runs)
{
    public long Frames => Runs[^1].Frames.End;

    public double DurationS => Frames / Info.Format.SampleRateHz;

    /// <summary>The radio's tuning, where the file or its name gives one.</summary>
    public double? CentreHz { get; init; }

    /// <summary>Whether ionohil wrote it, in which case it holds beat.</summary>
    public bool IsOurs { get; init; }

    /// <summary>A WAV file has no exact time, and does not say whether its two channels are two antennas or I and Q.</summary>
    public bool IsWav { get; init; }

    /// <summary>How the file falls short of what its header promises; null if it does not.</summary>
    public string? Truncation { get; init; }

    /// <summary>Why it cannot be read as one run of radio-frequency samples; null if it can.</summary>
    public string? Discontinuity { get; init; }

    /// <summary>With a tuning, which makes a stereo WAV file one channel of I and Q.</summary>
    public SampleFile TunedTo(double centreHz) => this with
    {
        CentreHz = centreHz,
        Info = IsWav && Info.Format.Channels == 2
            ? Info with { Format = new(Info.Format.SampleRateHz, 1, IsComplex: true) }
            : Info,
    };
}
