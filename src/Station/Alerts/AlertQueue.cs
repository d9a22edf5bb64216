using System.Threading.Channels;

namespace IonoHil.Station.Alerts;

/// <summary>Delivers alerts by one way, in order. Adding one never waits.</summary>
internal sealed class AlertQueue : IDisposable
{
    /// <summary>Past so many, the oldest are dropped: the newest tell how things stand.</summary>
    private const int Backlog = 50;

    /// <summary>Each attempt may take this long, and at a campaign's end all that are left may take the second.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10), Parting = TimeSpan.FromSeconds(3);

    /// <summary>The wait before each attempt.</summary>
    private static readonly double[] WaitsS = [0, 2, 15, 60, 300];

    private readonly Channel<Alert> waiting;
    private readonly CancellationTokenSource stop = new();
    private readonly Task work;

    /// <param name="send">One attempt.</param>
    /// <param name="failed">Told the cause of each attempt that fails, and whether the alert is then given up.</param>
    /// <param name="clock">Times the waits.</param>
    public AlertQueue(Func<Alert, CancellationToken, Task> send, Action<string, bool> failed, TimeProvider clock)
    {
        waiting = Channel.CreateBounded<Alert>(
            new(Backlog) { FullMode = BoundedChannelFullMode.DropOldest }, _ => failed("too many are waiting", true));
        work = Task.Run(async () =>
        {
            await foreach (Alert alert in waiting.Reader.ReadAllAsync(stop.Token))
            {
                foreach (double waitS in WaitsS)
                {
                    await Task.Delay(TimeSpan.FromSeconds(waitS), clock, stop.Token);
                    if (await Attempt(send, alert, clock) is not { } cause)
                    {
                        break;
                    }

                    failed(cause, waitS == WaitsS[^1]);
                }
            }
        });
    }

    public void Add(Alert alert) => waiting.Writer.TryWrite(alert);

    public void Dispose()
    {
        waiting.Writer.Complete();
        stop.CancelAfter(Parting);
        work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        stop.Dispose();
    }

    private async Task<string?> Attempt(Func<Alert, CancellationToken, Task> send, Alert alert, TimeProvider clock)
    {
        using CancellationTokenSource limit = new(Patience, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(limit.Token, stop.Token);
        try
        {
            await send(alert, either.Token);
            return null;
        }
        catch (Exception failure)
        {
            return failure is OperationCanceledException ? "it did not answer in time" : failure.Message;
        }
    }
}
