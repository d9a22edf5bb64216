using System.Diagnostics;
using IonoHil.Core;
using IonoHil.Driver.Acquisition;

namespace IonoHil.Driver.Gpio;

/// <summary>The lines between a generator and the antennas; null where there is none.</summary>
/// <param name="Transmit">High lets the drive through to the amplifier.</param>
/// <param name="Watchdog">Pulses each second while transmitting, for a timer that cuts the drive if the computer dies.</param>
/// <param name="LoopBack">Works the relay that feeds the drive to the receiver.</param>
/// <param name="LoopBackActiveLow">Whether a low level pulls the relay in.</param>
internal sealed record ControlLines(
    int? Transmit = null, int? Watchdog = null, int? LoopBack = null, bool LoopBackActiveLow = false)
{
    /// <summary>Takes the lines, with the transmitter off and the receiver on its antennas.</summary>
    public void Open(GpioBoard board)
    {
        foreach (var (pin, idle) in new[] { (Transmit, false), (Watchdog, false), (LoopBack, LoopBackActiveLow) })
        {
            if (pin is { } number)
            {
                board.OpenOutput(number, idle);
            }
        }
    }
}

/// <summary>
/// A generator behind a transmit-enable line and a loop-back relay. The line goes on last and off first, and the relay never
/// moves under drive.
/// </summary>
internal sealed class SwitchedGenerator(ISweepGenerator generator, GpioBoard board, ControlLines lines) : ISweepGenerator
{
    private static readonly TimeSpan RelaySettles = TimeSpan.FromMilliseconds(30), WatchdogLapses = TimeSpan.FromSeconds(3);

    private bool radiates, looped, starved;
    private long? fedAt;

    public string Description => generator.Description;

    public double OffsetHz => generator.OffsetHz;

    public bool IsSilentOutsideSweep => generator.IsSilentOutsideSweep;

    public IReadOnlyList<string> Warnings => starved
        ? [.. generator.Warnings, "The computer stalled, so the watchdog may have cut the transmitter for a while."]
        : generator.Warnings;

    public Sweep Prepare(SweepRequest request, CancellationToken cancellation)
    {
        Enable(false);
        (radiates, starved, fedAt) = (request is { Transmit: true, LoopBack: false }, false, null);
        Sweep sweep = generator.Prepare(request, cancellation);
        Loop(request.LoopBack);
        return sweep;
    }

    public void Arm()
    {
        generator.Arm();
        FeedWatchdog();
        Enable(radiates);
    }

    public void Start() => generator.Start();

    public void Check(CancellationToken cancellation)
    {
        FeedWatchdog();
        generator.Check(cancellation);
    }

    public void Stop()
    {
        radiates = false;
        try
        {
            Enable(false);
        }
        finally
        {
            generator.Stop();
        }

        Loop(false);
    }

    public void Dispose()
    {
        try
        {
            Enable(false);
            Loop(false);
        }
        catch (DeviceException)
        {
            // Out of reach. The generator can still be silenced, and the watchdog is no longer fed.
        }

        generator.Dispose();
    }

    private void Enable(bool on)
    {
        if (lines.Transmit is { } pin)
        {
            board.Write(pin, on);
        }
    }

    private void FeedWatchdog()
    {
        if (radiates && lines.Watchdog is { } pin)
        {
            board.Pulse(pin);
            starved |= fedAt is { } last && Stopwatch.GetElapsedTime(last) > WatchdogLapses;
            fedAt = Stopwatch.GetTimestamp();
        }
    }

    private void Loop(bool on)
    {
        if (on != looped && lines.LoopBack is { } pin)
        {
            board.Write(pin, on != lines.LoopBackActiveLow);
            looped = on;
            Thread.Sleep(RelaySettles);
        }
    }
}
