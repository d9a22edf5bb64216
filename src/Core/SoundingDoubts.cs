namespace IonoHil.Core;

/// <summary>What the instrument cannot vouch for. The bounds are added to both ends of the intervals that they affect.</summary>
internal sealed record SoundingDoubts
{
    /// <summary>
    /// A thick F layer's half-width. Its true heights move by this much times the share by which frequencies are off.
    /// </summary>
    private const double LayerKm = 120;

    /// <summary>How far all frequencies may be off, by the start of the sweep or the reduction of a path.</summary>
    public double FrequencyMhz { get; init; }

    /// <summary>How far all heights may be off, by the instrument's own delay or the reduction of a path.</summary>
    public double HeightKm { get; init; }

    /// <summary>The sounding has been reduced to the midpoint of a path this long; null if no path was stated.</summary>
    public double? PathKm { get; init; }

    public SoundingFlaws Flaws { get; init; }

    /// <summary>One channel of two is dead or a copy, so amplitudes are those of one antenna and not of a mode.</summary>
    public bool HasLostChannel => Flaws.HasFlag(SoundingFlaws.LostChannel);

    /// <summary>The flaws that no other warning tells of, in words.</summary>
    public IEnumerable<string> Warnings => new (SoundingFlaws Flaw, string Sentence)[]
    {
        (SoundingFlaws.StartAssumed, "The recording shows no sign of the sweep's start, so the start was assumed to be its "
            + "first sample. If that is wrong, so is every frequency; `process --start-s` gives another."),
        (SoundingFlaws.RelativeHeights, "There is no exact time and no ground wave, so heights are relative: their zero and "
            + "their tilt are not known."),
        (SoundingFlaws.WentSilent, "The signal went silent for part of the sweep. Check the receiver, the transmitter and their "
            + "cables."),
        (SoundingFlaws.Oblique, "The trace ends in a nose and not in a cusp, so the path is taken for oblique and there are no "
            + "vertical values. Give the distance to the transmitter with --path-km, which may be 0."),
    }.Where(one => Flaws.HasFlag(one.Flaw)).Select(one => one.Sentence);

    /// <summary>How far the true height of a plasma frequency may be off.</summary>
    public double TrueHeightKm(double plasmaMhz) => HeightKm + (plasmaMhz > 0 ? LayerKm * FrequencyMhz / plasmaMhz : 0);
}

/// <summary>A trace file gives these names in snake case.</summary>
[Flags]
internal enum SoundingFlaws
{
    None = 0,
    LostChannel = 1,
    StartAssumed = 2,
    RelativeHeights = 4,
    WentSilent = 8,

    /// <summary>The trace has a nose, and no path was stated.</summary>
    Oblique = 16,
}
