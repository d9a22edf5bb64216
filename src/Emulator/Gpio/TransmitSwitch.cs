namespace IonoHil.Emulator.Gpio;

/// <summary>The RF switch before the amplifier, and the retriggerable timer that must also be running for it to close.</summary>
internal sealed class TransmitSwitch(EmulatedClock clock, bool hasWatchdog)
{
    public const double WatchdogS = 3;

    private readonly Timeline<(bool Enabled, double UntilS)> states =
        new((false, hasWatchdog ? double.NegativeInfinity : double.PositiveInfinity));

    public bool Passes(double timeS) => states.At(timeS) is (true, var untilS) && timeS < untilS;

    public void Enable(bool level) => states.Change(clock.NowS, (level, states.Last.UntilS));

    public void Watchdog(bool level)
    {
        if (level)
        {
            states.Change(clock.NowS, (states.Last.Enabled, clock.NowS + WatchdogS));
        }
    }
}
