using System.Collections.Concurrent;
using IonoHil.Core.Recordings;

namespace IonoHil.Driver.Acquisition;

/// <summary>Stores a sweep on a thread of its own, so that a disk that stalls cannot keep the transmitter on.</summary>
internal sealed class QueuedSink : IDisposable
{
    private readonly BlockingCollection<Action> queue = [];
    private readonly IRecordingSink sink;
    private readonly Task writer;

    public QueuedSink(IRecordingSink sink)
    {
        this.sink = sink;
        writer = Task.Factory.StartNew(Write, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>What stopped the writing; null if nothing has so far.</summary>
    public Exception? Failure => writer.Exception?.InnerException;

    public void Describe(RecordingInfo info) => queue.Add(() => sink.Describe(info));

    public void Append(float[] values) => queue.Add(() => sink.Append(values));

    /// <summary>Waits until all is written, or the writing has failed.</summary>
    public void Dispose()
    {
        queue.CompleteAdding();
        Task.WaitAny(writer);
        queue.Dispose();
    }

    private void Write()
    {
        foreach (Action write in queue.GetConsumingEnumerable())
        {
            write();
        }
    }
}
