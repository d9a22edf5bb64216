namespace IonoHil.Emulator.Sky;

/// <summary>The emulated antennas, mixers and sound card, and what they pick up besides echoes.</summary>
/// <param name="SampleRateHz">The sound card's rate.</param>
/// <param name="AzimuthsDeg">One antenna for each channel.</param>
/// <param name="FullScaleDb">The rms field, over 1 µV/m, that gives a full-scale sine.</param>
internal sealed record Reception(double SampleRateHz, IReadOnlyList<double> AzimuthsDeg, double FullScaleDb)
{
    public const double UsualNoiseDbHz = -16;

    /// <summary>Noise along each antenna in 1 Hz of the beat spectrum, over 1 µV/m.</summary>
    public double NoiseDbHz { get; init; } = UsualNoiseDbHz;

    /// <summary>Adds the ground wave, second hops, carriers, lightning and mains hum.</summary>
    public bool Interference { get; init; }

    /// <summary>The relay feeds the generator straight to the receiver, in place of the antennas.</summary>
    public bool LoopBack { get; init; }

    public Instrument Instrument { get; init; } = new();

    public int Seed { get; init; } = 1;

    /// <summary>The peak sample value of a field.</summary>
    public double Peak(double levelDb) => double.Exp10((levelDb - FullScaleDb) / 20);

    /// <summary>The anti-alias filter's gain.</summary>
    public double Passes(double beatHz) =>
        0.5 + (0.5 * double.CosPi(Math.Clamp(((Math.Abs(beatHz) / SampleRateHz) - 0.4) / 0.1, 0, 1)));
}
