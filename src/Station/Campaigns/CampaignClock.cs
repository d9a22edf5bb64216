namespace IonoHil.Station;

/// <summary>The time that a campaign lives in: the real one, unless a subclass says otherwise.</summary>
internal class CampaignClock
{
    public virtual TimeProvider Time => TimeProvider.System;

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
