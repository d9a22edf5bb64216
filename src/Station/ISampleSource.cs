using IonoHil.Core;

namespace IonoHil.Station;

/// <summary>
/// A receiver of your own. It gives the beat signal, at the station file's sample rate and with a channel for each antenna.
/// </summary>
public interface ISampleSource
{
    /// <summary>
    /// At most how long before or after <see cref="Begin"/> its first sample is taken. That widens the frequencies' intervals.
    /// </summary>
    double LatencyS { get; }

    /// <summary>Called as the sweep begins, so it must be quick.</summary>
    void Begin(Sweep sweep);

    /// <summary>Waits for samples. The transmitter is on meanwhile; it is switched off if none come for some seconds.</summary>
    /// <param name="values">To be filled with whole frames, each a value from −1 to 1 for every channel.</param>
    /// <param name="cancellation">Ends the wait.</param>
    /// <returns>The number of values. 0 says that there will be no more.</returns>
    int Read(Span<float> values, CancellationToken cancellation);

    /// <summary>Called once the transmitter is off, however the sweep ended.</summary>
    void Finish();
}
