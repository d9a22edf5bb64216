namespace IonoHil.Emulator;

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

    // Longer than any echo's delay, and than a paced receiver lags.
    private const double MemoryS = 60;

    // Replaced whole, so that the sky can read it from another thread.
    private volatile (double FromS, Ramp[] Ramps)[] states = [(double.NegativeInfinity, AfterReset())];

    /// <summary>No frequency, but full amplitude: the scaler is bypassed.</summary>
    public static Ramp[] AfterReset() => [.. Enumerable.Repeat(new Ramp(0, 0, 0, 0, 1), Count)];

    public RadioOutput At(int channel, double timeS) => RampsAt(timeS)[channel].At(timeS);

    public Ramp[] RampsAt(double timeS)
    {
        var known = states;
        int index = known.Length - 1;
        while (index > 0 && known[index].FromS > timeS)
        {
            index--;
        }

        return known[index].Ramps;
    }

    /// <summary>Replaces whatever was to come from that moment on.</summary>
    public void Set(double fromS, Ramp[] ramps) => states = [.. states.Where(state => state.FromS < fromS), (fromS, ramps)];

    public void Forget(double nowS) =>
        states = states[Math.Max(0, Array.FindLastIndex(states, state => state.FromS < nowS - MemoryS))..];
}
