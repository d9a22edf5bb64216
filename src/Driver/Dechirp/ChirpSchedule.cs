using IonoHil.Core;

namespace IonoHil.Driver.Dechirp;

/// <summary>
/// A chirp that repeats by the clock: it passes a frequency whenever Unix time is an offset past a whole period.
/// </summary>
/// <param name="PeriodS">From one chirp to the next.</param>
/// <param name="OffsetS">When it passes <paramref name="OffsetMhz"/>.</param>
/// <param name="OffsetMhz">Null for the sweep's start.</param>
internal sealed record ChirpSchedule(double PeriodS, double OffsetS, double? OffsetMhz)
{
    /// <summary>A double would hold today's time only to 240 ns, which is 36 m.</summary>
    public static long UnixNs(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).Ticks * 100;

    public static DateTimeOffset FromUnixNs(long timeNs) => DateTimeOffset.UnixEpoch.AddTicks(timeNs / 100);

    /// <summary>The first time, not before the one given, at which the chirp is at the sweep's start.</summary>
    public long NextStartNs(Sweep sweep, long fromNs)
    {
        long periodNs = (long)Math.Round(PeriodS * 1e9);
        long offsetNs =
            (long)Math.Round((OffsetS + ((sweep.StartMhz - (OffsetMhz ?? sweep.StartMhz)) * 1e3 / sweep.RateKhzS)) * 1e9);
        return fromNs + ((((offsetNs - fromNs) % periodNs) + periodNs) % periodNs);
    }
}
