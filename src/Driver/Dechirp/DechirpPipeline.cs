using System.Runtime.ExceptionServices;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using static System.FormattableString;

namespace IonoHil.Driver.Dechirp;

/// <summary>
/// Dechirps one sweep as it comes: a thread that reads, and one for each channel. A ring of blocks lies between them, and a
/// ring of beat after them, so that neither a busy core nor a slow disk holds up the radio. The rings are all its memory.
/// </summary>
internal sealed class DechirpPipeline : IDisposable
{
    private const int BlockSamples = 1 << 15, Blocks = 64;
    private const double BeatRingS = 8;
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50), Patience = TimeSpan.FromSeconds(3);

    private readonly DechirpPlan plan;
    private readonly Dechirper[] dechirpers;
    private readonly float[][][] blocks;
    private readonly Stretch[] indices = new Stretch[Blocks];
    private readonly float[] beat;
    private readonly int beatFrames, width;
    private readonly Queue<Stretch> gaps = new(64);
    private readonly CancellationTokenSource stop = new();
    private readonly List<Thread> threads = [];

    // The gate guards the counts, which say who owns each part of the rings.
    private readonly object gate = new();
    private readonly long[] blocksDone, framesDone;
    private long blocksRead, framesTaken, framesInAll, wakeAt;
    private bool ended;
    private int working;
    private Exception? failure;

    public DechirpPipeline(DechirpPlan plan)
    {
        (this.plan, framesInAll, working, width) = (plan, plan.Frames, plan.Channels, plan.Format.ValuesPerFrame);
        dechirpers = [.. Enumerable.Range(0, plan.Channels).Select(_ => new Dechirper(plan.NewChirp(), plan.Decimation))];
        blocks = [.. indices.Select(_ => dechirpers.Select(_ => new float[2 * BlockSamples]).ToArray())];
        beatFrames = (int)(BeatRingS * plan.Format.SampleRateHz) + (4 * (BlockSamples / plan.Decimation)) + 8;
        beat = new float[beatFrames * width];
        (blocksDone, framesDone) = (new long[plan.Channels], new long[plan.Channels]);
    }

    /// <summary>Whether its threads have ended. Until then the source must not be closed.</summary>
    public bool IsIdle => threads.TrueForAll(thread => !thread.IsAlive);

    public IReadOnlyList<string> Warnings => dechirpers.Max(one => one.ClippedSamples) / plan.SampleRateHz is > 0 and var clippedS
        ? [Invariant($"The radio was overloaded for up to {clippedS:0.000###} s. Lower its gain, or filter its input.")]
        : [];

    public void Start(IWidebandSource source)
    {
        Run("wideband reader", () => ReadSource(source));
        for (int channel = 0; channel < plan.Channels; channel++)
        {
            int own = channel;
            Run(Invariant($"dechirper {own}"), () => Dechirp(own));
        }
    }

    /// <summary>
    /// Gives nothing at the end. A failure of the source is thrown after all that came before it has been given.
    /// </summary>
    public BeatBlock Read(Span<float> values, CancellationToken cancellation)
    {
        lock (gate)
        {
            while (true)
            {
                cancellation.ThrowIfCancellationRequested();
                bool inGap = gaps.TryPeek(out Stretch gap) && gap.Start <= framesTaken;
                long limit = Math.Min(framesInAll, gaps.Count == 0 ? long.MaxValue : inGap ? gap.End : gap.Start);
                long ready = Math.Min(Least(framesDone), limit);
                wakeAt = Math.Min(limit, framesTaken + (inGap ? int.MaxValue : Math.Min(values.Length / width, beatFrames / 2)));
                if (inGap && gap.End <= framesTaken)
                {
                    gaps.Dequeue();
                }
                else if (inGap && limit > framesTaken)
                {
                    // The gap's frames count as taken, so the dechirpers may run through them without waiting for room.
                    (long lost, framesTaken) = (limit - framesTaken, limit);
                    Monitor.PulseAll(gate);
                    return new(0, lost);
                }
                else if (ready > framesTaken && (ready >= wakeAt || working == 0))
                {
                    return new(Take(values, (int)(Math.Min(ready, wakeAt) - framesTaken)));
                }
                else if (working == 0 || framesTaken >= framesInAll)
                {
                    if (failure is not null && framesTaken < plan.Frames)
                    {
                        ExceptionDispatchInfo.Throw(failure);
                    }

                    return default;
                }
                else
                {
                    Monitor.Wait(gate, Poll);
                }
            }
        }
    }

    public void Dispose()
    {
        stop.Cancel();
        Update(() => { });
        threads.ForEach(thread => thread.Join(Patience));
    }

    private static long Least(long[] counts) => Math.Min(counts[0], counts[^1]);

    private void Update(Action change)
    {
        lock (gate)
        {
            change();
            Monitor.PulseAll(gate);
        }
    }

    private void Run(string name, Action work)
    {
        threads.Add(new(() => work()) { Name = name, IsBackground = true });
        threads[^1].Start();
    }

    private int Take(Span<float> values, int frames)
    {
        int from = (int)(framesTaken % beatFrames), first = Math.Min(frames, beatFrames - from);
        beat.AsSpan(from * width, first * width).CopyTo(values);
        beat.AsSpan(0, (frames - first) * width).CopyTo(values[(first * width)..]);
        framesTaken += frames;
        Monitor.PulseAll(gate);
        return frames;
    }

    private void ReadSource(IWidebandSource source)
    {
        long next = 0, wanted = plan.Frames * plan.Decimation;
        Exception? trouble = null;
        try
        {
            while (next < wanted && WaitForBlock() && source.Read(blocks[blocksRead % Blocks], stop.Token) is { Count: > 0 } read)
            {
                lock (gate)
                {
                    if (read.Start > next)
                    {
                        long from = next / plan.Decimation;
                        gaps.Enqueue(new(from, ((Math.Min(read.Start, wanted) - 1) / plan.Decimation) + 1 - from));
                    }

                    indices[blocksRead++ % Blocks] = read.Start < wanted ? read : new(wanted, 0);
                    Monitor.PulseAll(gate);
                }

                next = read.End;
            }
        }
        catch (Exception caught)
        {
            trouble = caught;
        }

        Update(() => (ended, failure, framesInAll) = (true, trouble, Math.Min(framesInAll, next / plan.Decimation)));
    }

    private bool WaitForBlock()
    {
        lock (gate)
        {
            while (blocksRead - Least(blocksDone) == Blocks && !stop.IsCancellationRequested)
            {
                Monitor.Wait(gate);
            }

            return !stop.IsCancellationRequested;
        }
    }

    private void Dechirp(int channel)
    {
        Dechirper dechirper = dechirpers[channel];
        float[] frames = new float[2 * ((BlockSamples / plan.Decimation) + 2)];
        void SkipTo(long position)
        {
            while (dechirper.Position < position && !stop.IsCancellationRequested)
            {
                Store(channel, frames, dechirper.Skip((int)Math.Min(BlockSamples, position - dechirper.Position), frames));
            }
        }

        for (long block = 0; TakeBlock(channel, block); block++)
        {
            Stretch index = indices[block % Blocks];
            SkipTo(index.Start);
            Store(channel, frames, dechirper.Process(blocks[block % Blocks][channel].AsSpan(0, 2 * (int)index.Count), frames));
        }

        SkipTo(dechirper.Position + dechirper.Lag);
        Update(() => working--);
    }

    /// <summary>Gives back the blocks before this one, and waits for it; false if it will never come.</summary>
    private bool TakeBlock(int channel, long block)
    {
        lock (gate)
        {
            bool wasFull = blocksRead - Least(blocksDone) == Blocks;
            blocksDone[channel] = block;
            if (wasFull || Least(framesDone) >= wakeAt)
            {
                Monitor.PulseAll(gate);
            }

            while (block == blocksRead && !ended && !stop.IsCancellationRequested)
            {
                Monitor.Wait(gate);
            }

            return block < blocksRead && !stop.IsCancellationRequested;
        }
    }

    private void Store(int channel, float[] frames, int count)
    {
        lock (gate)
        {
            while (framesDone[channel] + count - framesTaken > beatFrames && !stop.IsCancellationRequested)
            {
                Monitor.Wait(gate);
            }

            for (int k = 0; k < count; k++)
            {
                int at = 2 * (((int)(framesDone[channel]++ % beatFrames) * plan.Channels) + channel);
                (beat[at], beat[at + 1]) = (frames[2 * k], frames[(2 * k) + 1]);
            }
        }
    }
}
