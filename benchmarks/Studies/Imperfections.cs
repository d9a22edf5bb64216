namespace IonoHil.Benchmarks.Studies;

/// <summary>What an instrument adds to the predicted echoes.</summary>
/// <param name="AmplitudeDb">White noise on the amplitude.</param>
/// <param name="HeightKm">White noise on the virtual height; null if that is not measured.</param>
internal sealed record Imperfections(double AmplitudeDb, double? HeightKm)
{
    /// <summary>Fading of each mode, correlated over 0.05 to 0.4 MHz.</summary>
    public double FadingDb { get; init; }

    /// <summary>A sinusoid common to both modes, of period 0.4 to 2 MHz.</summary>
    public double RippleDb { get; init; }
}
