namespace IonoHil.Core;

/// <summary>What a sounding's amplitudes mean.</summary>
public enum AmplitudeScale
{
    /// <summary>Decibels of field strength, up to an unknown gain.</summary>
    Decibels,

    /// <summary>Logarithmic, in a unit that the file does not state.</summary>
    UnknownUnit,

    /// <summary>Decibels over a noise level that changes with frequency.</summary>
    SignalToNoise,
}
