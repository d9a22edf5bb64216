using IonoHil.Core;
using IonoHil.Core.Recordings;

namespace IonoHil.Driver.Acquisition;

/// <summary>What one read gave: <paramref name="Frames"/> frames, which follow <paramref name="LostFrames"/> lost ones.</summary>
internal readonly record struct BeatBlock(int Frames, long LostFrames = 0);

/// <summary>Gives the beat signal. Every failure is a <see cref="DeviceException"/>.</summary>
internal interface IBeatReceiver : IDisposable
{
    string Description { get; }

    BeatFormat Format { get; }

    /// <summary>Whether its first frame is the sweep's first however late <see cref="Start"/> is called.</summary>
    bool StartsWithSweep => false;

    /// <summary>At most how long before or after the return of <see cref="Start"/> its first frame is taken.</summary>
    double LatencyS => 0;

    /// <summary>When the first frame is taken, if it has a clock of its own. Asked after <see cref="Start"/>.</summary>
    StartTime? StartedAt => null;

    /// <summary>How far <see cref="StartedAt"/> can be trusted, in words.</summary>
    string? TimeQuality => null;

    /// <summary>
    /// Does all that is slow or can fail, before anything is transmitted, and returns the sweep that it will hear.
    /// </summary>
    Sweep Prepare(Sweep sweep, CancellationToken cancellation);

    /// <summary>Called as the sweep begins: the next frame read is its first.</summary>
    void Start();

    /// <summary>Corrects what the recorder takes the samples for, where the receiver knows better.</summary>
    RecordingInfo Amend(RecordingInfo info) => info;

    /// <summary>Waits, for a few seconds at most, until it has frames or a loss to report.</summary>
    BeatBlock Read(Span<float> values, CancellationToken cancellation);

    /// <summary>Ends the capture, in any state, and returns what there is to say against it. Never throws.</summary>
    IReadOnlyList<string> Stop();
}
