using System.Threading.Channels;

namespace IonoHil.Emulator.Ports;

/// <summary>A serial line in memory, for systems without pseudo-terminals.</summary>
internal sealed class MemoryPort(ISerialDevice device) : BlockStream
{
    private const int PollMs = 20;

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

    protected override async ValueTask<byte[]> NextBlockAsync(CancellationToken cancellation)
    {
        Task<bool> answered = answers.Reader.WaitToReadAsync(cancellation).AsTask();
        while (await Task.WhenAny(answered, Task.Delay(PollMs, cancellation)).ConfigureAwait(false) != answered)
        {
            Queue(device.Volunteer());
        }

        return await answered.ConfigureAwait(false) && answers.Reader.TryRead(out byte[]? answer) ? answer : [];
    }

    protected override void Dispose(bool disposing)
    {
        closed = true;
        answers.Writer.TryComplete();
        base.Dispose(disposing);
    }

    private void Send(ReadOnlySpan<byte> bytes)
    {
        ObjectDisposedException.ThrowIf(closed, this);
        Queue(device.Receive(bytes));
    }

    private void Queue(byte[] answer)
    {
        if (answer.Length > 0)
        {
            answers.Writer.TryWrite(answer);
        }
    }
}
