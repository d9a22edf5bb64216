using System.Net;
using System.Net.Sockets;

namespace IonoHil.Emulator.Ports;

/// <summary>A real TCP port on loopback, with an emulated device behind it. Disposing of it is pulling the plug.</summary>
internal sealed class SocketPort : IDisposable
{
    private const int PollUs = 20_000;

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly Thread server;
    private int closed;

    public SocketPort(ISerialDevice device)
    {
        listener.Start();
        Address = (IPEndPoint)listener.LocalEndpoint;
        server = new(() => Serve(device)) { IsBackground = true, Name = "emulated network device" };
        server.Start();
    }

    public IPEndPoint Address { get; }

    private bool IsOpen => Volatile.Read(ref closed) == 0;

    public void Dispose()
    {
        if (Interlocked.Exchange(ref closed, 1) == 0)
        {
            server.Join();
            listener.Dispose();
        }
    }

    private void Serve(ISerialDevice device)
    {
        while (IsOpen)
        {
            try
            {
                if (listener.Server.Poll(PollUs, SelectMode.SelectRead))
                {
                    using Socket client = listener.AcceptSocket();
                    Converse(client, device);
                }
            }
            catch (SocketException)
            {
                // The client has hung up.
            }
        }
    }

    private void Converse(Socket client, ISerialDevice device)
    {
        (client.NoDelay, client.SendTimeout) = (true, 1000);
        byte[] buffer = new byte[1024];
        while (IsOpen)
        {
            if (client.Poll(PollUs, SelectMode.SelectRead))
            {
                int count = client.Receive(buffer);
                if (count == 0)
                {
                    return;
                }

                client.Send(device.Receive(buffer.AsSpan(0, count)));
            }
        }
    }
}
