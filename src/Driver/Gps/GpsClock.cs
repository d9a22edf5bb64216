using IonoHil.Driver.Acquisition;
using static System.FormattableString;

namespace IonoHil.Driver.Gps;

/// <summary>
/// The time by a GPS receiver's sentences, carried forward on the computer's steady timer, so that setting the system clock
/// does not move it. Until the first fix it is the system clock. Thread-safe.
/// </summary>
internal sealed class GpsClock(TimeProvider system) : StationClock(system)
{
    private const double CurrentS = 5, JumpS = 1.5, LeapNewsS = 900;

    // A sentence comes up to a second after the moment that it names.
    private const double LatencyS = 1;

    // GPS sends its week in ten bits, and an old receiver takes the wrong multiple.
    private static readonly TimeSpan WeekCycle = TimeSpan.FromDays(7 * 1024);

    private readonly Lock gate = new();
    private readonly List<Fix> recent = [];
    private string trouble = "the receiver has sent no RMC sentence";
    private long? leapAt;
    private Fix? doubted;
    private bool voided;

    public override ClockStatus Status
    {
        get
        {
            lock (gate)
            {
                return recent.Count > 0 ? Followed() : new(
                    "system clock", $"not checked against GPS: {trouble}", false,
                    [$"There is no GPS time, because {trouble}."]);
            }
        }
    }

    /// <summary>The sentence that was least delayed gives the latest time.</summary>
    public override DateTimeOffset GetUtcNow()
    {
        lock (gate)
        {
            long now = GetTimestamp();
            return recent.Count > 0 ? recent.Max(fix => fix.Utc + GetElapsedTime(fix.HeardAt, now)) : base.GetUtcNow();
        }
    }

    /// <summary>Takes a line as it arrives, and returns whether it spoke of the time.</summary>
    public bool Hear(string line)
    {
        long now = GetTimestamp();
        if (NmeaTime.Parse(line) is not { } time)
        {
            return false;
        }

        lock (gate)
        {
            (voided, trouble) = time.Utc is null ? (true, "the receiver has no fix") : (false, "the receiver has fallen silent");
            if (time.Utc is { } utc)
            {
                double cycles = (base.GetUtcNow() - utc) / WeekCycle;
                bool behind = cycles > 0.5 && (WeekCycle * Math.Abs(cycles - Math.Round(cycles))).TotalDays < 1;
                Take(new(behind ? utc + (Math.Round(cycles) * WeekCycle) : utc, now, behind), time.IsLeapSecond);
            }
        }

        return true;
    }

    /// <summary>Records why no sentences come, as the end of a sentence that begins "because".</summary>
    public void Explain(string cause)
    {
        lock (gate)
        {
            trouble = cause;
        }
    }

    /// <summary>The checksum lets some damage through, so a jump counts only when the next fix bears it out.</summary>
    private void Take(Fix fix, bool isLeapSecond)
    {
        bool Agrees(Fix earlier) =>
            Math.Abs((fix.Utc - earlier.Utc - GetElapsedTime(earlier.HeardAt, fix.HeardAt)).TotalSeconds) < JumpS;
        bool jumps = recent.Count > 0 && !Agrees(recent[^1]);
        if (jumps && (doubted is not { } witness || !Agrees(witness)))
        {
            doubted = fix;
            return;
        }

        (doubted, leapAt) = (null, isLeapSecond ? fix.HeardAt : leapAt);
        recent.RemoveAll(old => jumps || isLeapSecond || GetElapsedTime(old.HeardAt, fix.HeardAt).TotalSeconds > CurrentS);
        recent.Add(fix);
    }

    private ClockStatus Followed()
    {
        double ageS = GetElapsedTime(recent[^1].HeardAt).TotalSeconds, aheadS = (base.GetUtcNow() - GetUtcNow()).TotalSeconds;
        bool current = ageS <= CurrentS && !voided;
        List<string> warnings = current ? [] : [$"GPS time is carried on from an earlier fix, because {trouble}."];
        if (Math.Abs(aheadS) > LatencyS)
        {
            warnings.Add(Invariant($"The system clock is {Math.Abs(aheadS):0.0} s {(aheadS > 0 ? "ahead of" : "behind")} GPS. ")
                + "GPS time is used; set the clock.");
        }

        if (recent[^1].RolledOver)
        {
            warnings.Add("The GPS receiver's date is off by a multiple of 1024 weeks, and was corrected by the system clock.");
        }

        if (leapAt is { } at && GetElapsedTime(at).TotalSeconds < LeapNewsS)
        {
            warnings.Add("A leap second has just been inserted, so 23:59:59 UTC came twice.");
        }

        string quality = Invariant($"NMEA without a pulse, up to 1 s behind; last fix {ageS:0} s before; ")
            + Invariant($"system clock {aheadS:+0.00;-0.00} s");
        return new(current ? "GPS" : "GPS holdover", quality, current, warnings);
    }

    private readonly record struct Fix(DateTimeOffset Utc, long HeardAt, bool RolledOver);
}
