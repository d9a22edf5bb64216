using IonoHil.Station.Settings;
using static System.FormattableString;

namespace IonoHil.Station.Campaigns;

/// <summary>Waits for slots. It looks at the clock every second, so it follows the clock when that is set either way.</summary>
internal sealed class Timetable(ScheduleTable schedule, CampaignClock clock, CampaignState state, CampaignLog log)
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    /// <summary>The date has stepped if it moves this much against the steady clock, beyond what slewing does.</summary>
    private static readonly TimeSpan LeastStep = TimeSpan.FromSeconds(2);

    private readonly TimeSpan tolerance = TimeSpan.FromSeconds(Math.Min(2, schedule.Period.TotalSeconds / 4));
    private (DateTimeOffset Utc, long Timestamp) seen = (clock.Time.GetUtcNow(), clock.Time.GetTimestamp());
    private DateTimeOffset? next;

    /// <summary>How often the clock has been seen to step.</summary>
    public int Steps { get; private set; }

    /// <summary>Returns as a slot begins, or null at the schedule's end. Slots that are already past are skipped.</summary>
    public DateTimeOffset? WaitForSlot(CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            DateTimeOffset now = Now(), slot = next ?? schedule.SlotFrom(now);
            if (slot >= schedule.End)
            {
                return null;
            }

            if (now - slot > tolerance)
            {
                next = schedule.SlotFrom(now);
                Skipped(slot, next > schedule.End ? schedule.SlotFrom(schedule.End.Value) : next.Value);
            }
            else if (now >= slot)
            {
                next = slot + schedule.Period;
                return slot;
            }
            else
            {
                next = slot;
                state.Pulse(old => old with { NextSlot = slot });
                clock.Sleep(slot - now < Second ? slot - now : Second, cancellation);
            }
        }
    }

    /// <summary>Reads the clock, and logs a step that it has made since the last reading.</summary>
    public DateTimeOffset Now()
    {
        var (now, timestamp) = (clock.Time.GetUtcNow(), clock.Time.GetTimestamp());
        TimeSpan elapsed = clock.Time.GetElapsedTime(seen.Timestamp, timestamp), step = now - seen.Utc - elapsed;
        seen = (now, timestamp);
        if (step.Duration() > LeastStep + (elapsed / 1000))
        {
            Steps++;
            next = step < TimeSpan.Zero ? null : next;
            string way = step < TimeSpan.Zero ? "back" : "forward";
            log.Write(
                Severity.Warning,
                "clock_stepped",
                Invariant($"The clock was set {way} by {step.Duration().TotalSeconds:0} s."),
                ("step_s", Math.Round(step.TotalSeconds, 3)));
        }

        return now;
    }

    private void Skipped(DateTimeOffset first, DateTimeOffset resumed)
    {
        long count = (resumed - first).Ticks / schedule.Period.Ticks;
        state.Update(old => old with { Skipped = old.Skipped + count });
        string slots = count == 1 ? "the slot of" : Invariant($"{count} slots from");
        log.Write(
            Severity.Warning,
            "slots_skipped",
            Invariant($"Skipped {slots} {first:yyyy-MM-dd HH:mm:ss}: too late."),
            ("first_slot_utc", first),
            ("count", count));
    }
}
