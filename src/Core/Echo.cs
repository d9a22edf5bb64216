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

    /// <summary>Positive where the reflection comes nearer.</summary>
    internal double? DopplerHz { get; init; }

    internal Arrival? Arrival { get; init; }

    /// <summary>When this frequency was sounded, where the file dates each echo.</summary>
    internal DateTimeOffset? Time { get; init; }

    /// <summary>The layer, once a scaler has named it.</summary>
    internal Layer? Layer { get; init; }

    internal EchoKind Kind { get; init; }

    /// <summary>Which of a sounding's extra traces it is part of, from 1; otherwise 0.</summary>
    internal int Branch { get; init; }

    /// <summary>The plasma frequency that it came from. An echo without a mode is taken for o.</summary>
    internal double PlasmaMhz(GeomagneticField field) =>
        Plasma.ReflectingMhz(FrequencyMhz, Mode ?? WaveMode.Ordinary, field.GyrofrequencyMhz);
}
