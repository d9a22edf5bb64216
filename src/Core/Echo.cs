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
