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

    public static Stretch Between(long start, long end) => new(start, end - start);
}

/// <summary>When the first frame was taken, and by which clock.</summary>
/// <param name="Utc">The time of the first frame.</param>
/// <param name="Source">Such as "system clock"; null where a file does not say.</param>
internal sealed record StartTime(DateTimeOffset Utc, string? Source);

/// <summary>What is known of the beat that a path of no length would give.</summary>
internal enum RangeZero
{
    /// <summary>It is the recording's offset.</summary>
    Known,

    /// <summary>The chirp was found in the signal, with no exact time. The zero must come from the ground wave.</summary>
    Sought,

    /// <summary>There is no ground wave either, so heights are relative.</summary>
    Unknown,
}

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

    /// <summary>At most how far the first frame lies from the start of the sweep; null where that is only assumed.</summary>
    public double? AlignmentS { get; init; }

    /// <summary>The user has said where the sweep starts, so that is not looked for.</summary>
    public bool StartIsGiven { get; init; }

    /// <summary>
    /// The transmitter held a carrier before and after the sweep, so the direct wave's ends are not the sweep's.
    /// </summary>
    public bool HoldsCarrier { get; init; }

    /// <summary>What is added to every beat, because the oscillator ran above the transmitter.</summary>
    public double OffsetHz { get; init; }

    public RangeZero Zero { get; init; }

    /// <summary>How far a zero that is known from a coarse clock may be off.</summary>
    public double RangeDoubtKm { get; init; }

    /// <summary>Frames that clipped, where the samples have been filtered since and no longer show it.</summary>
    public IReadOnlyList<Stretch> Clipped { get; init; } = [];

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

    /// <summary>
    /// From a frame on. Before the first, zeros are put in as a gap. Muted stretches count from the sweep's start, and stay.
    /// </summary>
    public Recording From(int frame)
    {
        int width = Info.Format.ValuesPerFrame;
        Stretch[] Moved(IEnumerable<Stretch> parts) =>
            [.. parts.Where(part => part.End > frame)
                .Select(part => Stretch.Between(Math.Max(0, part.Start - frame), part.End - frame))];
        return this with
        {
            Samples = frame >= 0
                ? Samples[(Math.Min(frame, Frames) * width)..]
                : (float[])[.. new float[-frame * width], .. Samples.Span],
            Info = Info with
            {
                Start = Info.Start is { Utc.Year: > 1 and < 9999 } start
                    ? start with { Utc = start.Utc.AddSeconds(frame / Info.Format.SampleRateHz) }
                    : null,
                Gaps = Moved(frame < 0 ? [new(frame, -frame), .. Info.Gaps] : Info.Gaps),
                Clipped = Moved(Info.Clipped),
            },
        };
    }

    /// <summary>How the file fell short of what its header promised; null if it did not.</summary>
    public string? Truncation { get; init; }
}
