namespace IonoHil.Core;

/// <summary>What the instrument cannot vouch for. The bounds are at 95%, and widen the intervals that they affect.</summary>
internal sealed record SoundingDoubts
{
    /// <summary>How far all frequencies may be off, because the start of the sweep is not known exactly.</summary>
    public double FrequencyMhz { get; init; }

    /// <summary>How far all heights may be off, because the instrument's own delay was not taken out.</summary>
    public double HeightKm { get; init; }

    /// <summary>One channel of two is dead or a copy, so amplitudes are those of one antenna and not of a mode.</summary>
    public bool HasLostChannel { get; init; }
}
