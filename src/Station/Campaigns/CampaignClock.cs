namespace IonoHil.Station.Campaigns;

/// <summary>The time that a campaign lives in: the real one, unless a subclass says otherwise.</summary>
internal class CampaignClock
{
    private TimeProvider? followed;

    /// <summary>The computer's clock, which the devices are opened with.</summary>
    public virtual TimeProvider Computer => TimeProvider.System;

    /// <summary>What slots and the log go by.</summary>
    public TimeProvider Time => Volatile.Read(ref followed) ?? Computer;

    /// <summary>Goes by a rig's clock from now on, which is GPS where the station has it.</summary>
    public virtual void Follow(TimeProvider rigClock) => Volatile.Write(ref followed, rigClock);

    /// <summary>Lets time pass between sweeps.</summary>
    public virtual void Sleep(TimeSpan span, CancellationToken cancellation)
    {
        cancellation.WaitHandle.WaitOne((int)Math.Ceiling(span.TotalMilliseconds));
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Told of each stretch of signal as it is received. Real time has passed by itself.</summary>
    public virtual void Received(TimeSpan span, CancellationToken cancellation)
    {
    }
}
