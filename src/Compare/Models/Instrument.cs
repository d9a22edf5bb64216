using IonoHil.Compare.Inference;
using IonoHil.Core;

namespace IonoHil.Compare.Models;

/// <summary>The unknowns of the sounder and its field, which come first in every <see cref="Sky"/>.</summary>
internal static class Instrument
{
    /// <summary>Each mode's gain is at the index of its <see cref="WaveMode"/>, and these follow.</summary>
    public const int Absorption = 2, Smear = 3, Field = 4, Fall = 5, Delay = 6, Count = 7;

    /// <summary>A Digisonde's pulse is 5 km long and 30 kHz wide, so at this steepness dispersion doubles its variance.</summary>
    private const double SmearedKmPerMhz = 170;

    /// <summary>
    /// The spread of what a calibrated sounder adds to every height: 2 µs in its filters. A sounding's doubts give any more.
    /// </summary>
    public const double DelayKm = 0.3;

    /// <summary>The same against a given profile, whose heights have another instrument's zero too.</summary>
    private const double GivenDelayKm = 1.2;

    /// <summary>
    /// One field in fifty is taken to be constant where it was said to fall, as a simulated one may be, or the reverse.
    /// </summary>
    public static double OtherFallDeviance { get; } = -2 * Math.Log(0.02);

    public static Parameter[] Parameters(GeomagneticField field, Origin origin) =>
    [
        new(0, 300, 100, -1e3, 1e3), // o gain, dB
        new(0, 300, 100, -1e3, 1e3), // x gain, dB
        new(1, 2, 10, 0, 30), // absorption over that of the standard collision profile
        new(0.5, 0.6, 10, -0.5, 2), // 1 where amplitudes are a pulse's peak, 0 where they are its whole power
        new(0, 0.03, 0.01, -0.15, 0.15), // relative error of the field's strength
        new(field.FallsWithHeight ? 1 : 0, 0.05, 0.5, -0.5, 1.5), // share of a dipole's fall

        // A fitted profile can rise as a whole to the same effect, so there the delay only widens heights.
        new(0, origin is Origin.Fitted or Origin.Earlier ? 1e-3 : GivenDelayKm, 5, -10, 10),
    ];

    /// <summary>What the peak of an echo loses where the trace is steep and the echo is drawn out.</summary>
    public static double SmearDb(double steepnessKmPerMhz) =>
        -5 * Math.Log10(1 + Math.Pow(steepnessKmPerMhz / SmearedKmPerMhz, 2));
}
