using IonoHil.Core;

namespace IonoHil.Compare;

/// <summary>One echo's measurement less the model's prediction. It is null where either of the two is missing.</summary>
public sealed class Residual
{
    private readonly FitPoint point;

    internal Residual(FitPoint point) => this.point = point;

    /// <summary>The sounding frequency.</summary>
    public double FrequencyMhz => point.FrequencyMhz;

    /// <summary>The mode, as the fit labels it.</summary>
    public WaveMode Mode => point.Mode;

    /// <summary>In virtual height, against the whole fitted model.</summary>
    public double? HeightKm => point.VirtualHeightKm - point.FittedHeightKm;

    /// <summary>In amplitude, against the whole fitted model.</summary>
    public double? AmplitudeDb => point.AmplitudeDb - point.FittedAmplitudeDb;

    /// <summary>In virtual height, against the background alone.</summary>
    public double? BackgroundHeightKm => point.VirtualHeightKm - point.BackgroundHeightKm;

    /// <summary>In amplitude, against the background alone. A disturbance shows as this one's minima.</summary>
    public double? BackgroundAmplitudeDb => point.AmplitudeDb - point.BackgroundAmplitudeDb;
}
