namespace IonoHil.Emulator.Radio;

/// <summary>What an emulated radio puts on the air, or what a distant station does: I then Q, by the sample.</summary>
internal interface IWidebandSignal
{
    /// <summary>Takes the next samples; false if they are not there yet.</summary>
    bool TryTake(Span<float> samples);
}

/// <summary>An emulated radio's transmit buffer. The receiver drains it, so the two keep in step however fast they run.</summary>
internal sealed class RadioBurst : IWidebandSignal
{
    private static readonly TimeSpan Timeout = TimeSpan.FromMilliseconds(100);

    private readonly object gate = new();
    private readonly float[] ring = new float[1 << 19];
    private long written, taken;
    private bool ended;

    public bool IsOn
    {
        get
        {
            lock (gate)
            {
                return written > 0 && !ended;
            }
        }
    }

    /// <summary>Takes all of the samples, or none if there is no room in time.</summary>
    public bool TryWrite(ReadOnlySpan<float> samples)
    {
        lock (gate)
        {
            while (written + samples.Length - taken > ring.Length)
            {
                if (!Monitor.Wait(gate, Timeout))
                {
                    return false;
                }
            }

            int at = (int)(written % ring.Length), first = Math.Min(samples.Length, ring.Length - at);
            samples[..first].CopyTo(ring.AsSpan(at));
            samples[first..].CopyTo(ring);
            written += samples.Length;
            Monitor.PulseAll(gate);
            return true;
        }
    }

    public void End()
    {
        lock (gate)
        {
            ended = true;
            Monitor.PulseAll(gate);
        }
    }

    public bool TryTake(Span<float> samples)
    {
        lock (gate)
        {
            while (written - taken < samples.Length && !ended)
            {
                if (!Monitor.Wait(gate, Timeout))
                {
                    return false;
                }
            }

            int count = (int)Math.Min(samples.Length, written - taken), at = (int)(taken % ring.Length);
            int first = Math.Min(count, ring.Length - at);
            ring.AsSpan(at, first).CopyTo(samples);
            ring.AsSpan(0, count - first).CopyTo(samples[first..]);
            samples[count..].Clear();
            taken += count;
            if (written - taken < ring.Length / 2)
            {
                Monitor.PulseAll(gate);
            }

            return true;
        }
    }
}
