using System.Numerics;

namespace IonoHil.Emulator.Sky;

/// <summary>The faults of the emulated receiver, which a loop-back sees, and of its antennas, which only the sky does.</summary>
internal sealed record Instrument
{
    /// <summary>The delay line in a sound card's loop. Without one the beat would be too slow for the card to pass.</summary>
    public const double SoundCardLoopDelayUs = 500;

    /// <summary>Both channels' gain, over what the stated full scale implies.</summary>
    public double GainDb { get; init; }

    /// <summary>The second channel's gain over the first's.</summary>
    public double ImbalanceDb { get; init; }

    /// <summary>The second channel's phase lead at radio frequency.</summary>
    public double ImbalanceDeg { get; init; }

    /// <summary>The amplitude of each channel's ripple against frequency.</summary>
    public double RippleDb { get; init; }

    public double RipplePeriodMhz { get; init; } = 0.9;

    public double DelayUs { get; init; }

    /// <summary>Null for the usual one: <see cref="SoundCardLoopDelayUs"/>, or none for a radio.</summary>
    public double? LoopDelayUs { get; init; }

    public double AntennaImbalanceDb { get; init; }

    public double AntennaImbalanceDeg { get; init; }

    /// <summary>How much longer the second channel's feed line is.</summary>
    public double AntennaSkewNs { get; init; }

    /// <summary>Each antenna is on the other's channel.</summary>
    public bool Swapped { get; init; }

    /// <summary>The ripple is that of a mismatched line, so it has the phase ripple that causality asks for.</summary>
    public Complex ReceiverGain(int channel, double frequencyHz)
    {
        Complex ripple = RippleDb == 0
            ? 0
            : Complex.FromPolarCoordinates(Nepers(RippleDb), (0.5 * channel) - (Math.Tau * frequencyHz * 1e-6 / RipplePeriodMhz));
        return Gain(
            ripple + Nepers(GainDb) + (channel * new Complex(Nepers(ImbalanceDb), double.DegreesToRadians(ImbalanceDeg))));
    }

    public Complex AntennaGain(int channel, double frequencyHz) => Gain(channel * new Complex(
        Nepers(AntennaImbalanceDb),
        double.DegreesToRadians(AntennaImbalanceDeg) - (Math.Tau * frequencyHz * AntennaSkewNs * 1e-9)));

    private static Complex Gain(Complex logarithm) => logarithm == 0 ? 1 : Complex.Exp(logarithm);

    private static double Nepers(double levelDb) => levelDb * Math.Log(10) / 20;
}
