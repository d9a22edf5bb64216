using IonoHil.Core;

namespace IonoHil.Driver.Transports;

/// <summary>Reads a stream with a time limit, whether or not the stream honours time-outs and cancellation.</summary>
internal sealed class TimedReader(Stream stream, string name, int bufferBytes)
{
    private readonly byte[] buffer = new byte[bufferBytes];

    // A read that timed out stays pending, so no byte is lost.
    private Task<int>? pending;

    /// <summary>The next bytes, valid until the next call; empty if none came in time.</summary>
    public ReadOnlyMemory<byte> Read(TimeSpan timeout, CancellationToken cancellation)
    {
        try
        {
            pending ??= stream.ReadAsync(buffer, 0, buffer.Length, CancellationToken.None);
            if (!pending.Wait(timeout > TimeSpan.Zero ? timeout : TimeSpan.Zero, cancellation))
            {
                return default;
            }
        }
        catch (Exception failure) when (IsDisconnection(failure))
        {
            throw Disconnected(name, failure);
        }

        int count = pending.Result;
        pending = null;
        return count > 0 ? buffer.AsMemory(0, count) : throw Disconnected(name, null);
    }

    public static bool IsDisconnection(Exception failure) =>
        failure is AggregateException or IOException or InvalidOperationException or UnauthorizedAccessException;

    public static DeviceException Disconnected(string name, Exception? cause) => new($"{name} was disconnected.", cause);
}
