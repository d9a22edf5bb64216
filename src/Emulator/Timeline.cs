namespace IonoHil.Emulator;

/// <summary>A device's past and scheduled states, because an echo is of what was sent earlier. One writer, any readers.</summary>
internal sealed class Timeline<T>(T first)
{
    // Longer than any echo's delay, and than a paced receiver lags.
    private const double MemoryS = 60;

    // Replaced whole, so that the sky can read it from another thread.
    private volatile (double FromS, T State)[] states = [(double.NegativeInfinity, first)];

    public T Last => states[^1].State;

    public T At(double timeS)
    {
        var known = states;
        int index = known.Length - 1;
        while (index > 0 && known[index].FromS > timeS)
        {
            index--;
        }

        return known[index].State;
    }

    /// <summary>Replaces whatever was to come from that moment on.</summary>
    public void Set(double fromS, T state) => states = [.. states.Where(known => known.FromS < fromS), (fromS, state)];

    public void Forget(double nowS) =>
        states = states[Math.Max(0, Array.FindLastIndex(states, known => known.FromS < nowS - MemoryS))..];

    /// <summary>For a device that schedules nothing.</summary>
    public void Change(double nowS, T state)
    {
        Set(nowS, state);
        Forget(nowS);
    }
}
