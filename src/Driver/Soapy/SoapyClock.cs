using System.Diagnostics;
using System.Globalization;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Dechirp;
using IonoHil.Driver.Sdr;
using static System.FormattableString;

namespace IonoHil.Driver.Soapy;

/// <summary>
/// Sets a radio's clock to Unix time: on the edge of a pulse where it has one, and otherwise from the computer.
/// </summary>
internal sealed class SoapyClock(SoapyDevice device, RadioSettings settings)
{
    private const string Now = "", LastPulse = "PPS";
    private const long SecondNs = 1_000_000_000, SamePulseNs = 1000;
    private const double PulseWaitS = 2.5, LockWaitS = 2, LargestOffsetS = 0.4;

    // A pulse may latch the old time as it sets the new one, so a setting can take two more pulses to show.
    private const int MostPulses = 4;
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(10);

    private bool chosen;

    public long TimeNs => Read(Now);

    /// <summary>A LimeSDR claims a clock, but that reads zero until a stream runs.</summary>
    public string? WhyUntimed => device.Checked(SoapyApi.HasHardwareTime(device.Handle, Now), "tell whether it has a clock") == 0
        ? "has no hardware clock"
        : Read(Now) == 0 && Read(Now) == 0 ? "has a clock that stands still between streams"
        : null;

    public static void Sleep(TimeSpan time, CancellationToken cancellation)
    {
        cancellation.WaitHandle.WaitOne(time);
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Only once, because changing the reference unlocks the radio for a moment.</summary>
    public void ChooseSources()
    {
        if (chosen)
        {
            return;
        }

        Choose("clock source", settings.ClockSource, SoapyApi.SetClockSource, SoapyApi.GetClockSource);
        Choose("time source", settings.TimeSource, SoapyApi.SetTimeSource, SoapyApi.GetTimeSource);
        chosen = true;
    }

    public RadioTime Set(StationClock clock, CancellationToken cancellation)
    {
        ChooseSources();
        if (settings.HasReference && !Await(() => device.Sensor("ref_locked") != "false", LockWaitS, cancellation))
        {
            throw device.Error($"is not locked to its {settings.ClockSource} reference. Check that cable and its level.");
        }

        if (!settings.HasPulse)
        {
            Write(ChirpSchedule.UnixNs(clock.GetUtcNow()), Now);
            return new(clock.Status.Source, clock.Status.Quality);
        }

        string? gpsLocked = settings.TimeSource == "gpsdo" ? device.Sensor("gps_locked") : null;
        if (gpsLocked is not (null or "true"))
        {
            throw device.Error("has no GPS lock. Check its GPS antenna, and give it some minutes.");
        }

        for (int pulse = 0; pulse < MostPulses; pulse++)
        {
            long before = Read(LastPulse);
            if (!Await(() => Read(LastPulse) != before, PulseWaitS, cancellation))
            {
                throw device.Error($"gets no pulse per second from its {settings.TimeSource} time source. Check that cable.");
            }

            long secondNs = SecondNs * (gpsLocked is null ? ComputerSecond(clock) : GpsSecond());
            if (Math.Abs(Read(LastPulse) - secondNs) < SamePulseNs)
            {
                return gpsLocked is null
                    ? new("pulse per second", $"set on the pulse's edge; its second is named by the {clock.Status.Source}")
                    : new("GPS", "set on the edge of the pulse of the radio's locked GPS oscillator");
            }

            Write(secondNs + SecondNs, LastPulse);
        }

        throw device.Error("does not take the time at its pulse per second");
    }

    private static bool Await(Func<bool> condition, double limitS, CancellationToken cancellation)
    {
        for (long began = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(began).TotalSeconds < limitS;)
        {
            if (condition())
            {
                return true;
            }

            Sleep(Poll, cancellation);
        }

        return condition();
    }

    private void Choose(string what, string? source, Func<nint, string, int> set, Func<nint, nint> get)
    {
        if (source is not null)
        {
            device.Checked(set(device.Handle, source), $"take {source} as its {what}");
            if (device.Text(get(device.Handle), $"name its {what}") is var found && found != source)
            {
                throw device.Error($"has the {what} {found}, not {source}");
            }
        }
    }

    private long GpsSecond() =>
        long.TryParse(device.Sensor("gps_time"), CultureInfo.InvariantCulture, out long second)
            && second is > 0 and < 9_000_000_000
            ? second
            : throw device.Error("gives no GPS time");

    private long ComputerSecond(StationClock clock)
    {
        double pulseS = (ChirpSchedule.UnixNs(clock.GetUtcNow()) - (Read(Now) - Read(LastPulse))) / 1e9;
        double offsetS = pulseS - Math.Round(pulseS);
        return Math.Abs(offsetS) < LargestOffsetS ? (long)Math.Round(pulseS) : throw device.Error(Invariant(
            $"gets its pulse {offsetS:0.00} s off the computer's second, too far to tell which it is. Set that clock."));
    }

    private long Read(string what) => device.Checked(SoapyApi.GetHardwareTime(device.Handle, what), "read its clock");

    private void Write(long timeNs, string what) =>
        device.Checked(SoapyApi.SetHardwareTime(device.Handle, timeNs, what), "set its clock");
}
