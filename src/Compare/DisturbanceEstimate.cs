namespace IonoHil.Compare;

/// <summary>The size of a Gaussian disturbance, in the terms of <see cref="Sim.Disturbance"/>.</summary>
public sealed record DisturbanceEstimate
{
    internal DisturbanceEstimate(Estimate densityCm3, Estimate heightKm, Estimate halfWidthKm) =>
        (DensityCm3, HeightKm, HalfWidthKm) = (densityCm3, heightKm, halfWidthKm);

    /// <summary>The excess density at its centre's height, above the sounder; negative for a depletion.</summary>
    public Estimate DensityCm3 { get; }

    /// <summary>The true height of its centre.</summary>
    public Estimate HeightKm { get; }

    /// <summary>Its vertical half-width.</summary>
    public Estimate HalfWidthKm { get; }

    /// <summary>
    /// Its horizontal half-width, or a lower bound alone; null without usable amplitudes. The value takes it to be centred
    /// overhead, and the lower bound allows for an offset.
    /// </summary>
    public Estimate? HorizontalHalfWidthKm { get; internal init; }

    /// <summary>The excess density over the background's at that height.</summary>
    public double RelativeDensity { get; internal init; }

    /// <summary>Twice the natural logarithm of how much more likely the data are with it than without.</summary>
    public double Significance { get; internal init; }

    /// <summary><see cref="RelativeDensity"/> with its interval.</summary>
    internal Estimate? Share { get; init; }

    /// <summary><see cref="HorizontalHalfWidthKm"/> for a disturbance that is known to be centred overhead.</summary>
    internal Estimate? OverheadHalfWidthKm { get; init; }
}
