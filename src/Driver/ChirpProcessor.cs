using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Processing;

namespace IonoHil.Driver;

/// <summary>The receiver that made a beat signal.</summary>
/// <param name="SampleRateHz">Frames a second.</param>
/// <param name="AntennaAzimuthsDeg">
/// The antenna on each channel, east of true north. Two crossed ones separate o from x; one gives heights only.
/// </param>
public sealed record BeatSettings(double SampleRateHz, IReadOnlyList<double> AntennaAzimuthsDeg)
{
    /// <summary>
    /// The rms field along an antenna, in dB over 1 µV/m, that gives a sine of peak 1. At 0, amplitudes are in dB of full scale.
    /// </summary>
    public double FullScaleDb { get; init; }

    /// <summary>Whether each channel has I and then Q, with echoes at positive frequencies, in place of one real value.</summary>
    public bool IsComplex { get; init; }

    /// <summary>How far the oscillator ran above the transmitter, which is added to every beat.</summary>
    public double OffsetHz { get; init; }
}

/// <summary>Turns the beat signal of a chirp sounder into ionograms and echoes.</summary>
public static class ChirpProcessor
{
    /// <summary>
    /// Removes interference, separates the o and x waves, and measures the first-hop echoes from 80 to 1000 km, every 25 kHz.
    /// Doubts about the data are in <see cref="Sounding.Warnings"/>. Thread-safe.
    /// </summary>
    /// <param name="samples">
    /// The oscillator times the conjugate of what was received, from the start of the sweep: frame after frame, each with its
    /// channels in turn. Full scale is 1. It may end before the sweep does.
    /// </param>
    /// <param name="sweep">The sweep that was really made. An error in its rate scales every height.</param>
    /// <param name="field">The geomagnetic field in the ionosphere, which gives the two waves' polarizations.</param>
    /// <param name="receiver">How the samples were taken.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">A setting is impossible, or the samples do not fit the settings.</exception>
    public static Sounding Process(
        ReadOnlyMemory<float> samples, Sweep sweep, GeomagneticField field, BeatSettings receiver,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(sweep);
        ArgumentNullException.ThrowIfNull(field);
        ArgumentNullException.ThrowIfNull(receiver);
        Require(
            sweep is { StartMhz: >= 0.1, StopMhz: <= 60, RateKhzS: >= 5 and <= 10_000 } && sweep.StopMhz > sweep.StartMhz,
            nameof(sweep), "The sweep must rise within 0.1 to 60 MHz, at 5 to 10,000 kHz/s.");
        Require(
            field is { StrengthNt: >= 0 and <= 100_000, DipDeg: >= -90 and <= 90 } && double.IsFinite(field.DeclinationDeg),
            nameof(field), "The field must be at most 100,000 nT, with a dip within ±90 degrees.");
        Require(
            receiver is { SampleRateHz: >= 100 and <= 1e6, FullScaleDb: >= -100 and <= 200 },
            nameof(receiver), "The sample rate must be 100 Hz to 1 MHz, and full scale -100 to 200 dB.");
        Require(receiver.OffsetHz is >= 0 and <= 5000, nameof(receiver), "The offset must be 0 to 5,000 Hz.");
        double[] azimuthsDeg = [.. receiver.AntennaAzimuthsDeg ?? []];
        Require(
            azimuthsDeg.All(double.IsFinite) && (azimuthsDeg is [_]
                || (azimuthsDeg is [var first, var second] && Math.Abs(Math.IEEERemainder(first - second, 180)) >= 20)),
            nameof(receiver), "There must be one antenna, or two that cross at 20 degrees or more.");

        BeatFormat format = new(receiver.SampleRateHz, azimuthsDeg.Length, receiver.IsComplex);
        Require(
            samples.Length is > 0 and <= Recording.MaxValues && samples.Length % format.ValuesPerFrame == 0,
            nameof(samples), "The samples must be whole frames, and at most 2^28 values.");
        foreach (float value in samples.Span)
        {
            Require(float.IsFinite(value), nameof(samples), "Every sample must be finite.");
        }

        try
        {
            return SweepProcessor.Process(
                new(new(format) { AlignmentS = 0, StartIsGiven = true, OffsetHz = receiver.OffsetHz }, samples),
                new(sweep, field, new(azimuthsDeg, receiver.FullScaleDb)), cancellation);
        }
        catch (InputException refusal)
        {
            throw new ArgumentException(refusal.Message, nameof(receiver), refusal);
        }
    }

    private static void Require(bool condition, string parameter, string message)
    {
        if (!condition)
        {
            throw new ArgumentException(message, parameter);
        }
    }
}
