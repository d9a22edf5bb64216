using System.Numerics;
using IonoHil.Emulator.Sky;
using IonoHil.Sim;

namespace IonoHil.Emulator.Radio;

/// <summary>
/// What a wideband radio's antennas pick up. It knows only the samples that go on the air: it measures their frequency, and
/// returns them along every path. A delayed chirp is the chirp itself times the conjugate of its beat.
/// </summary>
internal sealed class WidebandSky
{
    private const double SliceS = 0.0005, NodeS = 2.5e-6;
    private const int LongestSlice = 1 << 14, NoiseValues = 1 << 19;
    private const double CarriersPerMhz = 6.5, CarrierReachHz = 20e3;

    // Drawing each value afresh would cost more than all the rest, so slices are cut from one table at random places.
    private static readonly Lazy<float[]> Noise = new(() =>
    {
        Random random = new(1);
        return [.. Enumerable.Range(0, NoiseValues).Select(_ =>
            (float)(Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble())))];
    });

    private readonly Reception reception;
    private readonly double centreHz;
    private readonly FrequencyLine line = new();
    private readonly SkyWaves sky;
    private readonly Random random;
    private readonly (double Hz, double Peak)[] carriers;
    private readonly Complex[] beat;
    private readonly int node;
    private long next;

    /// <summary>The reception's sample rate is the radio's.</summary>
    public WidebandSky(IonosphereModel model, Reception reception, double centreHz)
    {
        (this.reception, this.centreHz, random) = (reception, centreHz, new(reception.Seed + 1));
        Instrument instrument = reception.Instrument with { LoopDelayUs = reception.Instrument.LoopDelayUs ?? 0 };
        sky = new(model, line, reception with { Instrument = instrument });
        node = Math.Max(1, (int)(NodeS * reception.SampleRateHz));
        SliceSamples = Math.Min(LongestSlice, (int)(SliceS * reception.SampleRateHz)) / node * node;
        beat = new Complex[(SliceSamples / node) + 1];
        int count = reception is { Interference: true, LoopBack: false }
            ? (int)(CarriersPerMhz * reception.SampleRateHz / 1e6)
            : 0;
        carriers = [.. Enumerable.Range(0, count).Select(_ =>
            ((random.NextDouble() - 0.5) * reception.SampleRateHz, reception.Peak(35 + (28 * random.NextDouble()))))];
    }

    public int SliceSamples { get; }

    /// <summary>Turns one slice of what is on the air into each channel's, written from a value's index on.</summary>
    public void Hear(ReadOnlySpan<float> sent, float[][] channels, int at)
    {
        double rateHz = reception.SampleRateHz, startS = next / rateHz;
        if (MeasureHz(sent) is { } hz)
        {
            line.Add(startS + ((SliceSamples - 1) / 2.0 / rateHz), centreHz + hz);
        }

        List<Tone> tones = sky.Slice(startS, SliceSamples / rateHz);
        for (int channel = 0; channel < channels.Length; channel++)
        {
            Span<float> heard = channels[channel].AsSpan(at, sent.Length);
            Array.Clear(beat);
            foreach (Tone tone in tones)
            {
                Complex value = channel == 0 ? tone.First : tone.Second;
                Complex turn = Complex.FromPolarCoordinates(1, Math.Tau * tone.BeatHz * node / rateHz);
                for (int k = 0; k < beat.Length; k++, value *= turn)
                {
                    beat[k] += value;
                }
            }

            Mix(sent, heard);
            AddCarriers(heard, channel, line.Oscillator(startS).FrequencyHz - centreHz);
        }

        next += SliceSamples;
    }

    private void Mix(ReadOnlySpan<float> sent, Span<float> heard)
    {
        ReadOnlySpan<float> noise = Noise.Value.AsSpan(random.Next(NoiseValues - sent.Length), sent.Length);
        float deviation = (float)(reception.Peak(reception.NoiseDbHz) * Math.Sqrt(reception.SampleRateHz / 2));
        for (int k = 0, i = 0; k < beat.Length - 1; k++)
        {
            var (re, im) = ((float)beat[k].Real, (float)beat[k].Imaginary);
            var (stepRe, stepIm) = (((float)beat[k + 1].Real - re) / node, ((float)beat[k + 1].Imaginary - im) / node);
            for (int end = i + (2 * node); i < end; i += 2, re += stepRe, im += stepIm)
            {
                heard[i] = (sent[i] * re) + (sent[i + 1] * im) + (deviation * noise[i]);
                heard[i + 1] = (sent[i + 1] * re) - (sent[i] * im) + (deviation * noise[i + 1]);
            }
        }
    }

    /// <summary>
    /// Only near the chirp, where a receiver can let one through. Each fades in and out, so that it does not click.
    /// </summary>
    private void AddCarriers(Span<float> heard, int channel, double chirpHz)
    {
        foreach (var (hz, peak) in carriers)
        {
            double nearness = 2 * (1 - (Math.Abs(hz - chirpHz) / CarrierReachHz)), cycles = hz / reception.SampleRateHz;
            if (nearness > 0)
            {
                double phase = Math.Tau * (((next * cycles) + (channel * hz)) % 1);
                Complex wave = Complex.FromPolarCoordinates(peak * Math.Min(1, nearness), phase);
                Complex turn = Complex.FromPolarCoordinates(1, Math.Tau * cycles);
                for (int i = 0; i < heard.Length; i += 2, wave *= turn)
                {
                    (heard[i], heard[i + 1]) = (heard[i] + (float)wave.Real, heard[i + 1] + (float)wave.Imaginary);
                }
            }
        }
    }

    /// <summary>The mean frequency: roughly from one step in the middle, then exactly from end to end. Null in silence.</summary>
    private double? MeasureHz(ReadOnlySpan<float> sent)
    {
        static Complex At(ReadOnlySpan<float> samples, int i) => new(samples[2 * i], samples[(2 * i) + 1]);
        int steps = SliceSamples - 1;
        Complex whole = At(sent, steps) * Complex.Conjugate(At(sent, 0));
        double rough = steps * (At(sent, (steps / 2) + 1) * Complex.Conjugate(At(sent, steps / 2))).Phase;
        return whole.Magnitude < 1e-12
            ? null
            : (rough + Math.IEEERemainder(whole.Phase - rough, Math.Tau)) / steps / Math.Tau * reception.SampleRateHz;
    }

    /// <summary>The line through the first frequency measured and the latest.</summary>
    private sealed class FrequencyLine : IRadioSource
    {
        private (double TimeS, double Hz)? first;
        private (double TimeS, double Hz) last;
        private double? rateHzS;

        public double SweepStartS => 0;

        public void Add(double timeS, double hz)
        {
            rateHzS = (hz - first?.Hz) / (timeS - first?.TimeS);
            last = (timeS, hz);
            first ??= last;
        }

        public RadioOutput Transmitter(double timeS) =>
            rateHzS is { } rate ? new(last.Hz + (rate * (timeS - last.TimeS)), 1) : default;

        public RadioOutput Oscillator(double timeS) => Transmitter(timeS);
    }
}
