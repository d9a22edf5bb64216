using IonoHil.Core;

namespace IonoHil.Sim;

/// <summary>A first-hop echo that returns to the sounder.</summary>
public sealed record PredictedEcho
{
    internal PredictedEcho()
    {
    }

    /// <summary>The sounding frequency.</summary>
    public double FrequencyMhz { get; internal init; }

    /// <summary>The wave.</summary>
    public WaveMode Mode { get; internal init; }

    /// <summary>The true height at which it turns.</summary>
    public double ReflectionHeightKm { get; internal init; }

    /// <summary>Half the group path.</summary>
    public double VirtualHeightKm { get; internal init; }

    /// <summary>Half the phase path.</summary>
    public double PhaseHeightKm { get; internal init; }

    /// <summary>How far towards the nearer magnetic pole it turns.</summary>
    public double PolewardOffsetKm { get; internal init; }

    /// <summary>How far east of the sounder it turns.</summary>
    public double ReflectionEastKm { get; internal init; }

    /// <summary>How far north of the sounder it turns.</summary>
    public double ReflectionNorthKm { get; internal init; }

    /// <summary>The distance in free space over which a ray tube would spread as much.</summary>
    public double SpreadingDistanceKm { get; internal init; }

    /// <summary>Collisional loss up and down, ∫ Im k · dr.</summary>
    public double AbsorptionDb { get; internal init; }

    /// <summary>The loss as the paper's equation 18 prints it, without the cosine between ray and wave normal.</summary>
    public double AbsorptionAlongRayDb { get; internal init; }

    /// <summary>Field strength over 1 µV/m without absorption; null at a caustic, where rays give no amplitude.</summary>
    public double? LosslessAmplitudeDb { get; internal init; }

    /// <summary>Field strength over 1 µV/m; null at a caustic.</summary>
    public double? AmplitudeDb => LosslessAmplitudeDb - AbsorptionDb;

    /// <summary>The ellipse at the ground.</summary>
    public Polarization Polarization { get; internal init; }

    /// <summary>Positive where the reflection comes nearer.</summary>
    internal double DopplerHz { get; init; }

    /// <summary>E = √(30 W)/r (equation 13), in dB over 1 µV/m.</summary>
    internal static double FreeSpaceAmplitudeDb(double powerW, double distanceKm) =>
        20 * Math.Log10(1e3 * Math.Sqrt(30 * powerW) / distanceKm);
}
