namespace IonoHil.Core.Recordings;

/// <summary>How beat samples are laid out: frame after frame, each a value per channel, or I then Q per channel.</summary>
internal sealed record BeatFormat(double SampleRateHz, int Channels, bool IsComplex = false)
{
    /// <summary>The beat was made in software, so it never passed through audio circuits that hum or whistle.</summary>
    public bool IsDechirped { get; init; }

    public int ValuesPerFrame => IsComplex ? 2 * Channels : Channels;
}

/// <summary>A run of frames.</summary>
internal readonly record struct Stretch(long Start, long Count)
{
    public long End => Start + Count;
}

/// <summary>When the first frame was taken, and by which clock.</summary>
/// <param name="Utc">The time of the first frame.</param>
/// <param name="Source">Such as "system clock"; null where a file does not say.</param>
internal sealed record StartTime(DateTimeOffset Utc, string? Source);

/// <summary>Everything about a recording but its samples.</summary>
internal sealed record RecordingInfo(BeatFormat Format)
{
    /// <summary>The sweep really made, starting at the first frame; null where the file does not say.</summary>
    public Sweep? Sweep { get; init; }

    public StartTime? Start { get; init; }

    /// <summary>How far the time's source can be trusted, in words; null where nothing is known.</summary>
    public string? TimeQuality { get; init; }

    /// <summary>The generator was fed straight to the receiver, so this holds the instrument's response and no echoes.</summary>
    public bool LoopBack { get; init; }

    /// <summary>At most how far the first frame lies from the start of the sweep.</summary>
    public double? AlignmentS { get; init; }

    /// <summary>Frames that were lost. They are stored as zeros, so that later frames keep their place.</summary>
    public IReadOnlyList<Stretch> Gaps { get; init; } = [];

    /// <summary>Frames during which the transmitter was muted.</summary>
    public IReadOnlyList<Stretch> Muted { get; init; } = [];

    public string? Hardware { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>The beat signal of one sweep, or of as much of it as there is. Full scale is 1.</summary>
internal sealed record Recording(RecordingInfo Info, ReadOnlyMemory<float> Samples)
{
    /// <summary>1 GiB of samples: over 20 minutes of stereo at 96 kHz.</summary>
    public const int MaxValues = 1 << 28;

    public int Frames => Samples.Length / Info.Format.ValuesPerFrame;

    public double DurationS => Frames / Info.Format.SampleRateHz;

    /// <summary>How the file fell short of what its header promised; null if it did not.</summary>
    public string? Truncation { get; init; }
}
