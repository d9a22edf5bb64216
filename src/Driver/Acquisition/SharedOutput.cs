using IonoHil.Core;
using static System.FormattableString;

namespace IonoHil.Driver.Acquisition;

/// <summary>The limits of a generator whose one output is split between the amplifier and the receiver's mixers.</summary>
internal static class SharedOutput
{
    /// <summary>
    /// Silencing the output would stop the oscillator too, and a line switched by the computer keeps no reliable time. So such
    /// a generator cannot mute, and can listen only behind a transmit-enable line.
    /// </summary>
    public static void Require(SweepRequest request, string model, double highestMhz, bool hasTransmitLine)
    {
        if (request.Sweep.StopMhz > highestMhz)
        {
            throw new InputException(
                Invariant($"The {model} cannot reach {request.Sweep.StopMhz} MHz: it stops at {highestMhz} MHz."));
        }

        if (request is { Transmit: true, Muted: [var band, ..] })
        {
            throw new InputException(
                Invariant($"The sweep leaves the licensed bands from {band.LowMhz} to {band.HighMhz} MHz, and the {model} ")
                + "cannot mute. Sweep within one band.");
        }

        if (!hasTransmitLine && request is not { Transmit: true, LoopBack: false })
        {
            throw new InputException($"The {model}'s one output feeds both the mixers and the amplifier, so it cannot sweep "
                + "with the transmitter off unless [gpio] has a transmit_pin.");
        }
    }
}
