using IonoHil.Core;
using IonoHil.Driver.Transports;

namespace IonoHil.Driver.Gps;

/// <summary>Feeds a clock from a serial port, and reopens the port if it goes away. It sends nothing to the receiver.</summary>
internal sealed class GpsReceiver : IDisposable
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1), FirstSentenceWithin = TimeSpan.FromSeconds(2.5);

    private readonly CancellationTokenSource stop = new();
    private readonly TaskCompletionSource settled = new();
    private readonly Thread listener;

    public GpsReceiver(Func<LineLink> open, GpsClock clock)
    {
        listener = new(() => Listen(open, clock, stop.Token)) { IsBackground = true, Name = "GPS" };
        listener.Start();
    }

    /// <summary>Waits a little for the first word on the time, good or bad.</summary>
    public void Settle(CancellationToken cancellation) => settled.Task.Wait(FirstSentenceWithin, cancellation);

    public void Dispose()
    {
        if (!stop.IsCancellationRequested)
        {
            stop.Cancel();
            listener.Join();
            stop.Dispose();
        }
    }

    private void Listen(Func<LineLink> open, GpsClock clock, CancellationToken cancellation)
    {
        do
        {
            try
            {
                using LineLink link = open();
                Follow(link, clock, cancellation);
            }
            catch (DeviceException failure)
            {
                clock.Explain($"its port failed ({failure.Message.TrimEnd('.')})");
                settled.TrySetResult();
            }
            catch (OperationCanceledException)
            {
                return;
            }
        }
        while (!cancellation.WaitHandle.WaitOne(RetryAfter));
    }

    private void Follow(LineLink link, GpsClock clock, CancellationToken cancellation)
    {
        for (bool understood = false; ; cancellation.ThrowIfCancellationRequested())
        {
            string? line = link.ReadLine(cancellation);
            if (line is not null && clock.Hear(line))
            {
                understood = true;
                settled.TrySetResult();
            }
            else if (!understood && (line ?? link.Unfinished) is { Length: > 0 } heard)
            {
                clock.Explain($"{link.Name} gives {LineLink.Quote(heard)} and no RMC sentence (is baud_rate right?)");
            }
        }
    }
}
