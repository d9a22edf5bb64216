namespace IonoHil.Emulator;

/// <summary>The emulated world's seconds. Paced, they follow a clock; otherwise they pass as fast as samples are taken.</summary>
internal sealed class EmulatedClock(TimeProvider clock, bool paced)
{
    private readonly long began = clock.GetTimestamp();
    private double reachedS;

    public double NowS => paced ? clock.GetElapsedTime(began).TotalSeconds : Volatile.Read(ref reachedS);

    public bool Paced => paced;

    public Task ReachAsync(double timeS, CancellationToken cancellation)
    {
        Volatile.Write(ref reachedS, Math.Max(reachedS, timeS));
        return timeS - NowS is > 0 and var waitS
            ? Task.Delay(TimeSpan.FromSeconds(waitS), clock, cancellation)
            : Task.CompletedTask;
    }
}
