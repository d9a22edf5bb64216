using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using static System.FormattableString;

namespace IonoHil.Station.Sounder;

/// <summary>
/// Puts a library user's source where a receiver is expected, so that not even one that hangs keeps the transmitter on.
/// </summary>
internal sealed class OwnReceiver(ISampleSource source, BeatFormat format) : IBeatReceiver
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private Sweep? prepared;
    private bool isBegun;

    public string Description => source.GetType().Name;

    public BeatFormat Format => format;

    public double LatencyS => source.LatencyS;

    public Sweep Prepare(Sweep sweep, CancellationToken cancellation) => prepared = sweep;

    public void Start()
    {
        isBegun = true;
        Bounded(
            _ =>
            {
                source.Begin(prepared!);
                return 0;
            },
            CancellationToken.None);
    }

    public BeatBlock Read(Span<float> values, CancellationToken cancellation)
    {
        float[] own = new float[values.Length];
        int count = Bounded(limit => source.Read(own, limit), cancellation);
        if (count <= 0 || count > own.Length || count % format.ValuesPerFrame != 0 || !own.All(float.IsFinite))
        {
            throw new DeviceException(count == 0 ? $"{Description} ended before the sweep did."
                : Invariant(
                    $"{Description} gave {count} values, which are not whole frames of {format.ValuesPerFrame} finite numbers."));
        }

        own.AsSpan(0, count).CopyTo(values);
        return new(count / format.ValuesPerFrame);
    }

    public IReadOnlyList<string> Stop()
    {
        try
        {
            (isBegun ? source : null)?.Finish();
            return [];
        }
        catch (Exception failure)
        {
            return [$"{Description} failed as it finished: {failure.Message}"];
        }
        finally
        {
            isBegun = false;
        }
    }

    public void Dispose()
    {
    }

    private int Bounded(Func<CancellationToken, int> call, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        CancellationToken token = limit.Token;
        Task<int> running = Task.Factory.StartNew(() =>
            call(token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (Task.WaitAny([running], (int)Patience.TotalMilliseconds, cancellation) < 0)
        {
            limit.Cancel();
            throw new DeviceException(Invariant($"{Description} gave no samples for {Patience.TotalSeconds} s."));
        }

        return running.GetAwaiter().GetResult();
    }
}
