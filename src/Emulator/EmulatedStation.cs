using IonoHil.Emulator.DdsSweeper;
using IonoHil.Emulator.Gpio;
using IonoHil.Emulator.Ports;
using IonoHil.Emulator.Sky;
using IonoHil.Sim;

namespace IonoHil.Emulator;

/// <summary>
/// The far end of every cable: a generator, its control lines, and a sound card that hears what is transmitted come back
/// from the sky.
/// </summary>
internal sealed class EmulatedStation
{
    private readonly Func<IonosphereModel> sky;
    private readonly Reception reception;
    private int captures;

    /// <param name="sky">Asked at the start of each capture, so that the sky may change between sweeps.</param>
    /// <param name="reception">The receiver and its noise.</param>
    /// <param name="clock">The emulated world's time.</param>
    public EmulatedStation(Func<IonosphereModel> sky, Reception reception, EmulatedClock clock)
    {
        (this.sky, this.reception, Clock, Sweeper) = (sky, reception, clock, new(clock));
        (Generator, Instrument) = (Sweeper, Sweeper);
    }

    public EmulatedClock Clock { get; }

    /// <summary>The generator unless another is put in its place.</summary>
    public DdsSweeperFirmware Sweeper { get; }

    /// <summary>What drives the amplifier and the mixers.</summary>
    public IRadioSource Generator { get; set; }

    /// <summary>What answers on the generator's serial or TCP port.</summary>
    public ISerialDevice Instrument { get; set; }

    /// <summary>That port, while a rig has it open. Disposing of it is pulling the plug.</summary>
    public IDisposable? Cable { get; set; }

    public EmulatedPins Pins { get; } = new();

    /// <summary>Null where the generator drives the amplifier directly.</summary>
    public TransmitSwitch? Switch { get; set; }

    /// <summary>Whether the loop-back relay is on.</summary>
    public bool LoopBack { get; set; }

    /// <summary>Whether the antenna radiates now.</summary>
    public bool IsTransmitting => Radiated(Clock.NowS).IsOn;

    /// <summary>What reaches the amplifier. Without a switch, the relay stands for one too.</summary>
    public RadioOutput Radiated(double timeS) =>
        Generator.Transmitter(timeS) is var drive && (Switch?.Passes(timeS) ?? !LoopBack) ? drive : drive with { Amplitude = 0 };

    /// <summary>The sky and the receiver for one capture. Each has noise of its own, in a series that the seed fixes.</summary>
    public (IonosphereModel Sky, Reception Reception) NextCapture() =>
        (sky(), reception with { Seed = unchecked((reception.Seed * 100_003) + (2 * captures++)), LoopBack = LoopBack });

    public Stream OpenSoundCard()
    {
        var (model, heard) = NextCapture();
        return new EmulatedSoundCard(model, heard.LoopBack ? Generator : new Amplifier(this), heard, Clock);
    }

    private sealed class Amplifier(EmulatedStation station) : IRadioSource
    {
        public double SweepStartS => station.Generator.SweepStartS;

        public RadioOutput Transmitter(double timeS) => station.Radiated(timeS);

        public RadioOutput Oscillator(double timeS) => station.Generator.Oscillator(timeS);
    }
}
