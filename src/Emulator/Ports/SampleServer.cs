using System.Net;
using System.Net.Sockets;

namespace IonoHil.Emulator.Ports;

/// <summary>Serves an emulated sound card to other processes on this computer only.</summary>
internal sealed class SampleServer : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public SampleServer() => listener.Start();

    public IPEndPoint Address => (IPEndPoint)listener.LocalEndpoint;

    /// <summary>Gives each client in turn a stream of its own, until cancelled.</summary>
    public async Task ServeAsync(Func<Stream> open, CancellationToken cancellation)
    {
        while (true)
        {
            using TcpClient client = await listener.AcceptTcpClientAsync(cancellation).ConfigureAwait(false);
            using Stream samples = open();
            try
            {
                await samples.CopyToAsync(client.GetStream(), cancellation).ConfigureAwait(false);
            }
            catch (Exception failure) when (failure is IOException or InvalidOperationException)
            {
                // Hanging up is how a client stops recording.
            }
        }
    }

    public void Dispose() => listener.Dispose();
}
