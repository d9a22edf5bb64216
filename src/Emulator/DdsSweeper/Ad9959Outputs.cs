namespace IonoHil.Emulator.DdsSweeper;

/// <summary>One output from a moment on: it climbs to its last frequency and stays there.</summary>
internal readonly record struct Ramp(double BeganS, double FirstHz, double LastHz, double RateHzS, double Amplitude)
{
    public RadioOutput At(double timeS) => new(
        LastHz >= FirstHz
            ? Math.Min(LastHz, FirstHz + (RateHzS * (timeS - BeganS)))
            : Math.Max(LastHz, FirstHz - (RateHzS * (timeS - BeganS))),
        Amplitude);
}

/// <summary>The past and the scheduled future of the AD9959's four outputs.</summary>
internal sealed class Ad9959Outputs
{
    public const int Count = 4;

    private readonly Timeline<Ramp[]> states = new(AfterReset());

    /// <summary>No frequency, but full amplitude: the scaler is bypassed.</summary>
    public static Ramp[] AfterReset() => [.. Enumerable.Repeat(new Ramp(0, 0, 0, 0, 1), Count)];

    public RadioOutput At(int channel, double timeS) => RampsAt(timeS)[channel].At(timeS);

    public Ramp[] RampsAt(double timeS) => states.At(timeS);

    /// <inheritdoc cref="Timeline{T}.Set"/>
    public void Set(double fromS, Ramp[] ramps) => states.Set(fromS, ramps);

    public void Forget(double nowS) => states.Forget(nowS);
}
