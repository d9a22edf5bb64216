using IonoHil.Sim;

namespace IonoHil.Emulator;

/// <summary>
/// The far end of both cables: a DDS-Sweeper, and a sound card that hears what it transmits come back from the sky.
/// </summary>
internal sealed class EmulatedStation
{
    private readonly Func<IonosphereModel> sky;
    private readonly Reception reception;
    private int captures;

    /// <param name="sky">Asked at the start of each capture, so that the sky may change between sweeps.</param>
    /// <param name="reception">The receiver and its noise.</param>
    /// <param name="clock">The emulated world's time.</param>
    public EmulatedStation(Func<IonosphereModel> sky, Reception reception, EmulatedClock clock) =>
        (this.sky, this.reception, Clock, Sweeper) = (sky, reception, clock, new(clock));

    public EmulatedClock Clock { get; }

    public DdsSweeperFirmware Sweeper { get; }

    public bool IsTransmitting => Sweeper.Transmitter(Clock.NowS).IsOn;

    /// <summary>Whether the loop-back relay is on.</summary>
    public bool LoopBack { get; set; }

    /// <summary>The sky and the receiver for one capture. Each has noise of its own, in a series that the seed fixes.</summary>
    public (IonosphereModel Sky, Reception Reception) NextCapture() =>
        (sky(), reception with { Seed = unchecked((reception.Seed * 100_003) + (2 * captures++)), LoopBack = LoopBack });

    public Stream OpenSoundCard()
    {
        var (model, heard) = NextCapture();
        return new EmulatedSoundCard(model, Sweeper, heard, Clock);
    }
}
