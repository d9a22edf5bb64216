using System.Threading.Channels;

namespace IonoHil.Emulator;

/// <summary>A serial line in memory, for systems without pseudo-terminals.</summary>
internal sealed class MemoryPort(ISerialDevice device) : BlockStream
{
    private readonly Channel<byte[]> answers = Channel.CreateUnbounded<byte[]>();
    private bool closed;

    public override bool CanWrite => true;

    public override void Write(byte[] buffer, int offset, int count) => Send(buffer.AsSpan(offset, count));

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        Send(buffer.Span);
        return ValueTask.CompletedTask;
    }

    protected override async ValueTask<byte[]> NextBlockAsync(CancellationToken cancellation) =>
        await answers.Reader.WaitToReadAsync(cancellation).ConfigureAwait(false) && answers.Reader.TryRead(out byte[]? answer)
            ? answer
            : [];

    protected override void Dispose(bool disposing)
    {
        closed = true;
        answers.Writer.TryComplete();
        base.Dispose(disposing);
    }

    private void Send(ReadOnlySpan<byte> bytes)
    {
        ObjectDisposedException.ThrowIf(closed, this);
        if (device.Receive(bytes) is { Length: > 0 } answer)
        {
            answers.Writer.TryWrite(answer);
        }
    }
}
