using System.Net.Sockets;
using IonoHil.Core;

namespace IonoHil.Driver.Transports;

internal static class TcpLink
{
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(5);

    /// <summary>The name is such as "sample stream 127.0.0.1:5600".</summary>
    public static Stream Connect(string host, int port, string name, CancellationToken cancellation = default)
    {
        Socket socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            limit.CancelAfter(ConnectTimeout);
            socket.ConnectAsync(host, port, limit.Token).AsTask().GetAwaiter().GetResult();
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch (Exception failure) when (failure is SocketException or OperationCanceledException or ArgumentException)
        {
            socket.Dispose();
            cancellation.ThrowIfCancellationRequested();
            string cause = failure is OperationCanceledException ? "no answer" : failure.Message.TrimEnd('.');
            throw new DeviceException($"Cannot reach the {name}: {cause}. Check the address, the cable and the power.", failure);
        }
    }
}
