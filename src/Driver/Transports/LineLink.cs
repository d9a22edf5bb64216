using System.Diagnostics;
using System.Text;
using IonoHil.Core;

namespace IonoHil.Driver.Transports;

/// <summary>Lines of text to and from a device, with a time limit on everything.</summary>
/// <param name="stream">The connection.</param>
/// <param name="name">What messages call the device.</param>
/// <param name="close">Closes the connection; by default the stream is disposed.</param>
/// <param name="byteByByte">For a stream whose read may wait until its buffer is full.</param>
internal sealed class LineLink(Stream stream, string name, Action? close = null, bool byteByByte = false) : IDisposable
{
    private const int LongestLine = 512;
    private const int LongestQuote = 80;

    private readonly TimedReader reader = new(stream, name, byteByByte ? 1 : LongestLine);
    private readonly StringBuilder line = new();
    private ReadOnlyMemory<byte> unread;
    private Task writing = Task.CompletedTask;

    public string Name => name;

    /// <summary>How long a device may take to accept a line or to answer it.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromSeconds(2);

    /// <summary>What has come since the last line end.</summary>
    public string Unfinished => line.ToString();

    public void WriteLine(string text)
    {
        byte[] bytes = Encoding.ASCII.GetBytes(text + "\n");
        bool sent;
        try
        {
            // Behind a write that is still stuck, the line is queued but not waited for.
            TimeSpan patience = writing.IsCompleted ? Timeout : TimeSpan.Zero;
            writing = stream.WriteAsync(bytes, 0, bytes.Length);
            sent = writing.Wait(patience);
        }
        catch (Exception failure) when (TimedReader.IsDisconnection(failure))
        {
            throw TimedReader.Disconnected(name, failure);
        }

        if (!sent)
        {
            throw new DeviceException($"{name} does not accept data. Check the cable.");
        }
    }

    /// <summary>The next line without its end, or null if none came in time. An endless line comes in pieces.</summary>
    public string? ReadLine(CancellationToken cancellation)
    {
        long began = Stopwatch.GetTimestamp();
        while (true)
        {
            while (!unread.IsEmpty)
            {
                char next = (char)unread.Span[0];
                unread = unread[1..];
                if (next == '\n' || line.Append(next).Length >= LongestLine)
                {
                    string whole = line.ToString().TrimEnd('\r');
                    line.Clear();
                    return whole;
                }
            }

            unread = reader.Read(Timeout - Stopwatch.GetElapsedTime(began), cancellation);
            if (unread.IsEmpty)
            {
                return null;
            }
        }
    }

    /// <summary>A device's words, made short and safe for a terminal.</summary>
    public static string Quote(string reply) =>
        $"\"{string.Concat(reply.Take(LongestQuote).Select(c => c is >= ' ' and <= '~' ? c : '?'))}"
        + (reply.Length > LongestQuote ? "...\"" : "\"");

    public void Dispose() => (close ?? stream.Dispose)();
}
