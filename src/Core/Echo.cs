namespace IonoHil.Core;

/// <summary>One measured echo. What the instrument did not measure is null.</summary>
/// <param name="FrequencyMhz">The sounding frequency.</param>
/// <param name="Mode">Null where the instrument cannot tell o from x.</param>
/// <param name="AmplitudeDb">In the unit that <see cref="Sounding.AmplitudeScale"/> gives.</param>
/// <param name="VirtualHeightKm">Half the group path.</param>
public sealed record Echo(double FrequencyMhz, WaveMode? Mode, double? AmplitudeDb, double? VirtualHeightKm)
{
    /// <summary>Signal-to-noise ratio.</summary>
    public double? SnrDb { get; init; }

    /// <summary>The measured ellipse, not the one that the mode should have.</summary>
    public Polarization? Polarization { get; init; }

    /// <summary>Reasons to trust this echo less.</summary>
    public EchoCautions Cautions { get; init; }
}

/// <summary>Reasons to trust an echo less. The comparator leaves out the amplitude of an echo that has any.</summary>
[Flags]
public enum EchoCautions
{
    /// <summary>Nothing known against it.</summary>
    None = 0,

    /// <summary>The receiver clipped.</summary>
    Clipped = 1,

    /// <summary>So much interference was blanked that the amplitude may be off.</summary>
    Interference = 2,

    /// <summary>Samples were lost nearby.</summary>
    Gap = 4,

    /// <summary>The transmitter was muted nearby.</summary>
    Muted = 8,

    /// <summary>The echo is spread in delay, at a cusp or in spread F, so part of its power may be missed.</summary>
    Spread = 16,

    /// <summary>It overlaps the other mode and could not be separated from it.</summary>
    Blended = 32,
}
