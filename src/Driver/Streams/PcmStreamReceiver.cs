using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Registry;
using IonoHil.Driver.Transports;
using static System.FormattableString;

namespace IonoHil.Driver.Streams;

/// <summary>A sound card at the far end of a stream: signed 32-bit little-endian frames, from the moment of connection.</summary>
internal sealed class PcmStreamReceiver(string name, BeatFormat format, Func<Stream> connect) : IBeatReceiver
{
    private const int SampleBytes = 4;
    private const int BufferBytes = 1 << 14;

    /// <summary>A server may need seconds to start its card, or may first send what it has buffered.</summary>
    private const double UsualLatencyS = 3;

    private static readonly TimeSpan SilenceLimit = TimeSpan.FromSeconds(5);

    private readonly byte[] bytes = new byte[2 * BufferBytes];
    private int held;
    private Stream? stream;
    private TimedReader? reader;

    public static ReceiverKind Kind { get; } = new("stream", ["address", "latency_s"], keys =>
    {
        var (address, latencyS) = (keys.Address()!, keys.Number("latency_s", 0, 60, UsualLatencyS));
        return host =>
        {
            host.Lock(Invariant($"sample stream {address.Host}:{address.Port}"));
            return OverTcp(address.Host, address.Port, host.Format, latencyS);
        };
    });

    public string Description => $"sample stream {name}";

    public BeatFormat Format => format;

    public bool StartsWithSweep { get; init; }

    public double LatencyS { get; init; }

    public static PcmStreamReceiver OverTcp(string host, int port, BeatFormat format, double latencyS = UsualLatencyS) =>
        new($"{host}:{port}", format, () => TcpLink.Connect(host, port, $"sample stream {host}:{port}")) { LatencyS = latencyS };

    /// <summary>Connects once for a trial, so that nothing is transmitted for a receiver that is not there.</summary>
    public Sweep Prepare(Sweep sweep, CancellationToken cancellation)
    {
        connect().Dispose();
        return sweep;
    }

    public void Start()
    {
        stream = connect();
        (reader, held) = (new(stream, $"The sample stream {name}", BufferBytes), 0);
    }

    public BeatBlock Read(Span<float> values, CancellationToken cancellation)
    {
        int frameBytes = SampleBytes * format.ValuesPerFrame;
        while (held < frameBytes)
        {
            ReadOnlySpan<byte> fresh = reader!.Read(SilenceLimit, cancellation).Span;
            if (fresh.IsEmpty)
            {
                throw new DeviceException($"The sample stream {name} has stopped giving samples.");
            }

            fresh.CopyTo(bytes.AsSpan(held));
            held += fresh.Length;
        }

        int frames = Math.Min(held / frameBytes, values.Length / format.ValuesPerFrame);
        Pcm.Decode(bytes, SampleBytes, values[..(frames * format.ValuesPerFrame)]);
        bytes.AsSpan((frames * frameBytes)..held).CopyTo(bytes);
        held -= frames * frameBytes;
        return new(frames);
    }

    public IReadOnlyList<string> Stop()
    {
        Dispose();
        return [];
    }

    public void Dispose()
    {
        stream?.Dispose();
        (stream, reader) = (null, null);
    }
}
