using IonoHil.Core;

namespace IonoHil.Compare;

/// <summary>An echo that the fit used, beside what the models predict for it. Amplitudes include the fitted gain.</summary>
/// <param name="FrequencyMhz">The sounding frequency.</param>
/// <param name="Mode">The mode, as the fit labels it.</param>
/// <param name="AmplitudeDb">Measured; null where not used.</param>
/// <param name="VirtualHeightKm">Measured.</param>
internal sealed record FitPoint(double FrequencyMhz, WaveMode Mode, double? AmplitudeDb, double? VirtualHeightKm)
{
    /// <summary>Predicted by the background with its disturbances; null where that gives no echo.</summary>
    public double? FittedAmplitudeDb { get; init; }

    public double? FittedHeightKm { get; init; }

    /// <summary>Predicted by the background alone. The minima are those of measured less this.</summary>
    public double? BackgroundAmplitudeDb { get; init; }

    public double? BackgroundHeightKm { get; init; }

    /// <summary>The antenna's pattern from earlier soundings, which both predicted amplitudes include.</summary>
    public double PatternDb { get; init; }

    /// <summary>Too far from the fitted curve to have pulled on it.</summary>
    public bool IsOutlier { get; init; }
}
