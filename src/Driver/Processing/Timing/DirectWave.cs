using IonoHil.Core.Recordings;
using MathNet.Numerics;
using Complex = System.Numerics.Complex;

namespace IonoHil.Driver.Processing.Timing;

/// <summary>The wave that comes straight from the transmitter, as an amplitude against the time in the recording.</summary>
internal sealed class DirectWave
{
    /// <summary>
    /// The Hann window that picks it out. Mains hum lies at least 25 Hz away, where that passes a three-hundredth.
    /// </summary>
    public const double WindowS = 0.16;

    private const double BlockS = 0.002;
    private const int BlocksPerStep = 5;

    /// <summary>The noise is read this far above it, at whichever is free of hum and echoes.</summary>
    private static readonly double[] BesideHz = [14, 37];

    private readonly Complex[][] phasors;
    private readonly double[] amplitudes;
    private readonly double beatHz;
    private readonly int margin;

    /// <param name="recording">It is taken to be silent before and after.</param>
    /// <param name="beatHz">Where the wave is expected, to some hertz.</param>
    public DirectWave(Recording recording, double beatHz)
    {
        double rateHz = recording.Info.Format.SampleRateHz;
        int block = Math.Max(1, (int)(BlockS * rateHz));
        (this.beatHz, StepS) = (beatHz, BlocksPerStep * block / rateHz);
        margin = (int)Math.Ceiling(WindowS / StepS);
        Complex[][] sums =
            [.. Enumerable.Range(0, recording.Info.Format.Channels).Select(channel => Sums(recording, channel, block))];
        Complex[][] At(double aboveHz) => [.. sums.Select(series => Smoothed(series, block / rateHz, aboveHz))];
        static double[] Sizes(Complex[][] channels) =>
            [.. channels[0].Select((_, k) => Math.Sqrt(channels.Sum(one => one[k].Power())))];
        phasors = At(0);
        amplitudes = Sizes(phasors);
        Noise = BesideHz.Min(aboveHz => Dsp.Median(Sizes(At(aboveHz))));
    }

    public double StepS { get; }

    /// <summary>The median amplitude that noise gives.</summary>
    public double Noise { get; }

    /// <summary>The amplitude at a whole number of steps from the first frame.</summary>
    public double this[int step] => step + margin >= 0 && step + margin < amplitudes.Length ? amplitudes[step + margin] : 0;

    /// <summary>
    /// Its mean beat, from how its phase turns. A real signal needs an offset for that, to part it from its image.
    /// </summary>
    public double MeanBeatHz()
    {
        const int Lag = 3;
        Complex turn =
            phasors.SelectMany(series => series.Skip(Lag).Zip(series, (later, first) => later * Complex.Conjugate(first)))
            .Aggregate(Complex.Zero, Complex.Add);
        return beatHz + (turn.Phase / (Math.Tau * Lag * StepS));
    }

    private Complex[] Sums(Recording recording, int channel, int block)
    {
        BeatFormat format = recording.Info.Format;
        ReadOnlySpan<float> samples = recording.Samples.Span;
        Complex[] sums = new Complex[recording.Frames / block];
        Complex phasor = 1.0 / block, turn = Complex.FromPolarCoordinates(1, -Math.Tau * beatHz / format.SampleRateHz);
        for (int frame = 0, at = format.IsComplex ? 2 * channel : channel; frame < sums.Length * block; frame++)
        {
            sums[frame / block] += phasor * new Complex(samples[at], format.IsComplex ? samples[at + 1] : 0);
            (phasor, at) = (phasor * turn, at + format.ValuesPerFrame);
        }

        return sums;
    }

    private Complex[] Smoothed(Complex[] sums, double blockS, double aboveHz)
    {
        double[] window = Window.Hann((int)(WindowS / blockS) | 1);
        Complex[] weights =
            [.. window.Select((weight, i) => Complex.FromPolarCoordinates(weight, -Math.Tau * aboveHz * blockS * i))];
        Complex[] smoothed = new Complex[(sums.Length / BlocksPerStep) + (2 * margin)];
        for (int k = 0; k < smoothed.Length; k++)
        {
            int first = ((k - margin) * BlocksPerStep) - (weights.Length / 2);
            for (int i = Math.Max(0, -first); i < Math.Min(weights.Length, sums.Length - first); i++)
            {
                smoothed[k] += sums[first + i] * weights[i];
            }
        }

        return smoothed;
    }
}
