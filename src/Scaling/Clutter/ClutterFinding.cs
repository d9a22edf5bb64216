namespace IonoHil.Scaling.Clutter;

internal enum ClutterKind
{
    /// <summary>A carrier or a noisy band, between two frequencies in MHz.</summary>
    Interference,

    /// <summary>A line at constant range, between two heights in km.</summary>
    SteadyLine,

    /// <summary>Evenly spaced lines at constant range, from the lowest to the highest in km.</summary>
    Hum,

    /// <summary>The transmitter's own signal, between two heights in km.</summary>
    GroundWave,
}

/// <summary>Something in an ionogram that is no echo, with its place in the unit that its kind gives.</summary>
internal sealed record ClutterFinding(ClutterKind Kind, double From, double To);
