using System.Diagnostics;
using IonoHil.Driver.Acquisition;

namespace IonoHil.Station.Campaigns;

/// <summary>
/// An emulated station's time. It moves only with the campaign's waits and sweeps, and stands still while the computer is behind,
/// so a slow computer makes the same soundings as a fast one.
/// </summary>
/// <param name="start">Its first moment.</param>
/// <param name="speed">At most so many of its seconds pass in a real one; may be infinite.</param>
/// <param name="isBehind">Whether it should stand still between sweeps.</param>
internal class FastClock(DateTimeOffset start, double speed, Func<bool> isBehind) : CampaignClock
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(20);

    private readonly Dial dial = new(start);
    private readonly Stopwatch real = Stopwatch.StartNew();
    private TimeSpan due;

    public override TimeProvider Computer => dial;

    public bool IsBehind => isBehind();

    /// <summary>An emulated GPS receiver only repeats this clock, and late.</summary>
    public override void Follow(TimeProvider rigClock)
    {
    }

    public override void Sleep(TimeSpan span, CancellationToken cancellation)
    {
        while (IsBehind)
        {
            base.Sleep(Glance, cancellation);
        }

        Received(span, cancellation);
    }

    public override void Received(TimeSpan span, CancellationToken cancellation)
    {
        // Time that was lost to a busy computer is not made up for in a rush.
        TimeSpan now = real.Elapsed;
        due = (due > now - Glance ? due : now - Glance) + (span / speed);
        base.Sleep(due > now ? due - now : TimeSpan.Zero, cancellation);
        Interlocked.Add(ref dial.ElapsedTicks, span.Ticks);
    }

    /// <summary>Sets the date forward or back, as a time server does, without any time passing.</summary>
    public void Step(TimeSpan span) => Interlocked.Add(ref dial.StepTicks, span.Ticks);

    private sealed class Dial(DateTimeOffset start) : StationClock(System)
    {
        public long ElapsedTicks, StepTicks;

        public override ClockStatus Status => new("emulated clock", "not a real date", false, []);

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Interlocked.Read(ref ElapsedTicks);

        public override DateTimeOffset GetUtcNow() => start.AddTicks(GetTimestamp() + Interlocked.Read(ref StepTicks));
    }
}
