using IonoHil.Core;

namespace IonoHil.Driver;

/// <summary>A range of frequencies.</summary>
internal readonly record struct FrequencyBand(double LowMhz, double HighMhz);

/// <summary>The sweep that is wanted. Nothing is transmitted unless <paramref name="Transmit"/> is set.</summary>
internal sealed record SweepRequest(Sweep Sweep, bool Transmit)
{
    /// <summary>The transmitter's drive, as a share of the generator's full amplitude.</summary>
    public double Level { get; init; } = 1;

    /// <summary>Where the transmitter must stay silent. A generator that cannot mute refuses the sweep.</summary>
    public IReadOnlyList<FrequencyBand> Muted { get; init; } = [];

    /// <summary>The drive goes through the loop-back relay to the receiver, and the amplifier stays off.</summary>
    public bool LoopBack { get; init; }
}

/// <summary>
/// Makes the transmitted sweep and the receiver's oscillator. Every failure is a <see cref="DeviceException"/>.
/// </summary>
internal interface ISweepGenerator : IDisposable
{
    /// <summary>What the device says it is.</summary>
    string Description { get; }

    /// <summary>Programs a sweep without radiating, and returns the one that the device will really make.</summary>
    Sweep Prepare(SweepRequest request, CancellationToken cancellation);

    /// <summary>Starts the prepared sweep, and returns as soon as it has begun.</summary>
    void Start();

    /// <summary>Throws if the device has gone or has given up the sweep.</summary>
    void Check(CancellationToken cancellation);

    /// <summary>Switches the outputs off, in any state and in bounded time. Throws if the device does not confirm it.</summary>
    void Stop();
}
