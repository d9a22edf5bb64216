using FftFlat;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Processing;
using IonoHil.Driver.Processing.Timing;
using MathNet.Numerics;
using static System.FormattableString;
using Complex = System.Numerics.Complex;

namespace IonoHil.Driver.Calibrators;

/// <summary>
/// A loop-back sweep gives one steady beat. Its frequency is the delay, and its envelope each channel's gain, conjugated.
/// </summary>
internal static class LoopBackCalibrator
{
    public const double GoodSnrDb = 40;

    private const double WindowKhz = 80, StepKhz = 20, EdgeKhz = 5;
    private const double LeastSnrDb = 30, LongestDelayUs = 200;

    // A real beat must turn this often in a window to stand clear of its mirror image and of the card's offset.
    private const double LeastCycles = 4, LongestWindowKhz = 160;

    /// <summary>An offset that lifts a plain cable's beat far enough, and lies halfway between the harmonics of 50 Hz.</summary>
    public static double LeastOffsetHz(Sweep sweep) =>
        25 + (50 * Math.Ceiling(((LeastCycles * sweep.RateKhzS / WindowKhz) - 25) / 50));

    /// <param name="recording">The loop-back sweep.</param>
    /// <param name="sweep">The sweep really made.</param>
    /// <param name="loopDelayUs">What the loop itself adds.</param>
    /// <param name="drive">The generator's level, as a share of its full amplitude.</param>
    /// <param name="referenceDb">An earlier reference, against which drift shows; null takes the first channel's median.</param>
    public static LoopBackResponse Measure(
        Recording recording, Sweep sweep, double loopDelayUs, double drive, double? referenceDb)
    {
        double offsetHz = recording.Info.OffsetHz;
        recording = SweepStart.Align(recording, sweep, new(recording, offsetHz + (loopDelayUs * 1e-3 * sweep.RateKhzS)));
        Baseband signal = new(recording, sweep, Math.Min(1000, SweepProcessor.ReachKm(recording.Info.Format, sweep, offsetHz)));
        if (signal.Lost.SkipWhile(lost => lost).Contains(true) || signal.Muted.Contains(true))
        {
            throw new CalibrationException("The loop-back sweep has gaps. Repeat it with the computer otherwise idle.");
        }

        if (signal.Clipped.Contains(true))
        {
            throw new CalibrationException("The receiver clipped in the loop-back sweep. Put more attenuation in the loop.");
        }

        var (beatHz, noise) = FindBeat(signal);
        double roughUs = beatHz / sweep.RateKhzS * 1e3;
        double windowKhz = signal.IsComplex ? WindowKhz : Math.Max(WindowKhz, LeastCycles * 1e3 / roughUs);
        double marginMhz = ((Math.Min(windowKhz, LongestWindowKhz) / 2) + EdgeKhz) / 1e3;
        double[] frequencies = SweepProcessor.Frequencies(
            signal.FrequencyMhzAt(Array.IndexOf(signal.Lost, false)) + marginMhz,
            signal.FrequencyMhzAt(signal.Length) - marginMhz, StepKhz);
        if (frequencies.Length < 3)
        {
            throw new CalibrationException("The loop-back sweep is too short. Sweep 0.25 MHz at least.");
        }

        double[] window = Window.BlackmanHarris((int)signal.SamplesIn(Math.Min(windowKhz, LongestWindowKhz)) | 1);
        Complex[][] gains = [.. signal.Channels.Select(samples => Gains(signal, samples, beatHz, window, frequencies))];
        double leastSnrDb = CheckSnr(gains, noise, frequencies);
        if (windowKhz > LongestWindowKhz)
        {
            throw new CalibrationException(
                Invariant($"The loop's beat of {beatHz:0.0} Hz is too slow to measure with a sound card. ")
                + Invariant($"The loop needs a delay of {LeastCycles * 1e3 / LongestWindowKhz:0} µs at least, ")
                + "stated as loop_delay_us in [calibration], or a generator with two outputs.");
        }

        double[] first = Unwrap(gains[0]);
        var (intercept, slope) = Fit.Line(frequencies, first);
        double delayUs = roughUs - (offsetHz / sweep.RateKhzS * 1e3) - (slope / Math.Tau) - loopDelayUs;
        if (Math.Abs(delayUs) > LongestDelayUs)
        {
            throw new CalibrationException(Invariant(
                $"The loop's delay is {delayUs + loopDelayUs:0} µs, but loop_delay_us in [calibration] is {loopDelayUs:0}."));
        }

        double LevelDb(Complex gain) => Dsp.Db(gain.Power() * (signal.IsComplex ? 1 : 4) / (drive * drive));
        double reference = referenceDb ?? Dsp.Median(gains[0].Select(LevelDb));
        ChannelResponse Response(Complex[] channel) => new(
            [.. channel.Select(gain => LevelDb(gain) - reference)],
            [.. Unwrap(channel.Zip(gains[0], (own, other) => own / other))
                .Select((lead, i) => double.RadiansToDegrees(lead + first[i] - intercept - (slope * frequencies[i])))]);
        return new(
            recording.Info.Start?.Utc ?? default, delayUs, loopDelayUs, reference, leastSnrDb, frequencies,
            [.. gains.Select(Response)]);
    }

    /// <summary>The strongest beat, and each channel's noise on the scale of <see cref="Gains"/>.</summary>
    private static (double BeatHz, double[] Noise) FindBeat(Baseband signal)
    {
        double[] window = Window.BlackmanHarris((int)signal.SamplesIn(WindowKhz) | 1);
        int size = Dsp.FftSize(4 * window.Length), frames = Math.Max(1, signal.Length / window.Length);
        int top = (int)(size * signal.BandHz / signal.RateHz), bottom = signal.IsComplex ? -top : 0;
        double scale = frames * Math.Pow(window.Sum(), 2);
        FastFourierTransform fft = new(size);
        Complex[] frame = new Complex[size];
        double[][] powers = [.. signal.Channels.Select(_ => new double[top - bottom])];
        foreach (var (samples, power) in signal.Channels.Zip(powers))
        {
            for (int start = 0; start < frames * window.Length; start += window.Length)
            {
                Dsp.Cut(samples, start, window, frame);
                fft.Forward(frame);
                for (int k = bottom; k < top; k++)
                {
                    power[k - bottom] += frame[(k + size) % size].Power() / scale;
                }
            }
        }

        int peak = Enumerable.Range(0, top - bottom).MaxBy(k => powers.Sum(power => power[k]));
        return ((peak + bottom) * signal.RateHz / size, [.. powers.Select(power => Dsp.Median(power) + 1e-20)]);
    }

    private static Complex[] Gains(Baseband signal, Complex[] samples, double beatHz, double[] window, double[] frequenciesMhz)
    {
        double step = Math.Tau * beatHz / signal.RateHz, sum = window.Sum();
        Complex[] weights = [.. window.Select((weight, i) => Complex.FromPolarCoordinates(weight / sum, -step * i))];
        return [.. frequenciesMhz.Select(frequencyMhz =>
        {
            int first = signal.ArrivalOf(frequencyMhz, 0) - (window.Length / 2);
            Complex beat = 0;
            for (int i = 0; i < weights.Length; i++)
            {
                beat += samples[first + i] * weights[i];
            }

            return Complex.Conjugate(beat * Complex.FromPolarCoordinates(1, -step * first));
        })];
    }

    private static double CheckSnr(Complex[][] gains, double[] noise, double[] frequenciesMhz)
    {
        var (snr, channel, atMhz) = gains
            .SelectMany((points, c) => points.Select((gain, i) => (gain.Power() / noise[c], c + 1, frequenciesMhz[i]))).Min();
        return Dsp.Db(snr) >= LeastSnrDb ? Dsp.Db(snr) : throw new CalibrationException(
            Invariant($"At {atMhz:0.00} MHz the loop-back signal on channel {channel} is not {LeastSnrDb} dB over the noise. ")
            + "Check the relay, the splitter and the cables, or take attenuation out of the loop.");
    }

    private static double[] Unwrap(IEnumerable<Complex> values)
    {
        double last = 0;
        return [.. values.Select(value => last += Math.IEEERemainder(value.Phase - last, Math.Tau))];
    }
}
