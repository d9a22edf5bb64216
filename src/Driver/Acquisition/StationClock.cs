namespace IonoHil.Driver.Acquisition;

/// <summary>What stands behind a clock's time at one moment.</summary>
/// <param name="Source">Such as "GPS" or "system clock".</param>
/// <param name="Quality">How far it can be trusted, in words.</param>
/// <param name="IsGps">Whether a current GPS fix sets it. That names the second; only a pulse marks its edge.</param>
/// <param name="Warnings">What there is to say against it.</param>
internal sealed record ClockStatus(string Source, string Quality, bool IsGps, IReadOnlyList<string> Warnings);

/// <summary>The clock that dates recordings: the computer's, unless a subclass knows better.</summary>
internal class StationClock(TimeProvider system) : TimeProvider
{
    public virtual ClockStatus Status => new("system clock", "not checked against another clock", false, []);

    public override long TimestampFrequency => system.TimestampFrequency;

    public static StationClock Of(TimeProvider clock) => clock as StationClock ?? new(clock);

    public override DateTimeOffset GetUtcNow() => system.GetUtcNow();

    public override long GetTimestamp() => system.GetTimestamp();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        system.CreateTimer(callback, state, dueTime, period);
}
