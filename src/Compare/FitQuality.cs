namespace IonoHil.Compare;

/// <summary>How well the model fits, and the nuisance parameters that it needed.</summary>
internal sealed record FitQuality
{
    /// <summary>Echoes used, of both modes.</summary>
    public int Points { get; init; }

    public int OrdinaryPoints { get; init; }

    public int ExtraordinaryPoints { get; init; }

    /// <summary>False where the model does not describe the data, so that no size is given.</summary>
    public bool IsAdequate { get; init; }

    public double? HeightMedianAbsKm { get; init; }

    public double? AmplitudeRmsDb { get; init; }

    /// <summary>The share of the first-hop echoes that lie on the fitted curves.</summary>
    public double? ExplainedShare { get; init; }

    public NoiseLevel? HeightNoiseKm { get; init; }

    public NoiseLevel? AmplitudeNoiseDb { get; init; }

    public double? OrdinaryGainDb { get; init; }

    public double? ExtraordinaryGainDb { get; init; }

    /// <summary>Measured absorption over that of the standard collision profile.</summary>
    public double? AbsorptionScale { get; init; }

    /// <summary>One plain sentence: whether amplitudes were used or left out, and why.</summary>
    public string AmplitudeUse { get; init; } = "";

    /// <summary>By what share amplitudes narrowed the interval of the strongest disturbance's density.</summary>
    public double? AmplitudeNarrowing { get; init; }

    /// <summary>The input's o and x labels were found swapped and were corrected.</summary>
    public bool LabelsSwapped { get; init; }
}
