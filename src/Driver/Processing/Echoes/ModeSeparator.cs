using System.Numerics;
using IonoHil.Core;
using IonoHil.Core.Calibrations;

namespace IonoHil.Driver.Processing.Echoes;

/// <summary>
/// Turns the channels' beat spectra into the field of each mode, in µV/m. One channel gives the field along its antenna.
/// </summary>
internal sealed class ModeSeparator(GeomagneticField field, Antennas antennas, bool isComplex)
{
    // A real sine puts half its amplitude at negative frequencies.
    private readonly double scale = double.Exp10(antennas.FullScaleDb / 20) * (isComplex ? 1 : 2);

    public IReadOnlyList<WaveMode?> Modes { get; } = antennas.AzimuthsDeg.Count == 2
        ? [WaveMode.Ordinary, WaveMode.Extraordinary]
        : [null];

    /// <summary>An imbalance on trial, which is still in the signal.</summary>
    public AntennaBalance? Balance { get; init; }

    /// <summary>What a mode of unit field gives on one of two channels, at radio frequency.</summary>
    public Complex Response(WaveMode mode, int channel, double frequencyMhz)
    {
        Complex along = JonesVector.OfMode(mode, frequencyMhz, field)
            .Along(antennas.AzimuthsDeg[Balance is { Swapped: true } ? 1 - channel : channel]);
        return channel == 1 && Balance is { } balance
            ? along * Complex.FromPolarCoordinates(
                double.Exp10(balance.GainDb / 20), double.DegreesToRadians(balance.PhaseDegAt(frequencyMhz)))
            : along;
    }

    /// <summary>Replaces channel spectra by those of <see cref="Modes"/>.</summary>
    public void Separate(Complex[][] spectra, int bins, double frequencyMhz)
    {
        if (spectra is not [var first, var second])
        {
            for (int k = 0; k < bins; k++)
            {
                spectra[0][k] *= scale;
            }

            return;
        }

        // The beat is the oscillator times the conjugate of the echo, so a mode appears with its ellipse conjugated.
        Complex Beat(WaveMode mode, int channel) => Complex.Conjugate(Response(mode, channel, frequencyMhz));
        Complex o1 = Beat(WaveMode.Ordinary, 0), x1 = Beat(WaveMode.Extraordinary, 0);
        Complex o2 = Beat(WaveMode.Ordinary, 1), x2 = Beat(WaveMode.Extraordinary, 1);
        Complex factor = scale / ((o1 * x2) - (x1 * o2));
        for (int k = 0; k < bins; k++)
        {
            (first[k], second[k]) =
                (factor * ((x2 * first[k]) - (x1 * second[k])), factor * ((o1 * second[k]) - (o2 * first[k])));
        }
    }

    /// <summary>The ellipse of an echo that shows in the other mode's beat with a given complex share.</summary>
    public Polarization Ellipse(WaveMode mode, double frequencyMhz, Complex crossShare)
    {
        JonesVector own = JonesVector.OfMode(mode, frequencyMhz, field);
        JonesVector other = JonesVector.OfMode(mode.Other(), frequencyMhz, field);
        Complex share = Complex.Conjugate(crossShare);
        return new JonesVector(own.North + (share * other.North), own.East + (share * other.East)).ToPolarization();
    }
}
