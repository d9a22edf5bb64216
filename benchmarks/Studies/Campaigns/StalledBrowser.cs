using System.Net.Sockets;
using System.Text;

namespace IonoHil.Benchmarks;

/// <summary>Connections that ask for much and then read nothing, as from a phone that has left the network.</summary>
internal sealed class StalledBrowser : IDisposable
{
    private const int Connections = 6, Repeats = 200;

    private readonly List<Socket> sockets = [];

    /// <summary>Stalls some more connections on each path, and one halfway through its request.</summary>
    public void Stall(Uri page, params string[] paths)
    {
        static string Requests(string path) =>
            string.Concat(Enumerable.Repeat($"GET /{path} HTTP/1.1\r\nHost: localhost\r\n\r\n", Repeats));
        foreach (string text in paths.SelectMany(path => Enumerable.Repeat(Requests(path), Connections)).Append("GET / HT"))
        {
            sockets.Add(new(SocketType.Stream, ProtocolType.Tcp) { ReceiveBufferSize = 1024 });
            sockets[^1].Connect(page.Host, page.Port);
            sockets[^1].Send(Encoding.ASCII.GetBytes(text));
        }
    }

    public void Dispose() => sockets.ForEach(socket => socket.Dispose());
}
