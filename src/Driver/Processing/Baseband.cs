using System.Numerics;
using System.Numerics.Tensors;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Processing.Cleaning;

namespace IonoHil.Driver.Processing;

/// <summary>
/// A recording cut down to the band that echoes occupy. That shortens a carrier, which sweeps through the whole audio band,
/// to the few milliseconds in which it matters. Lengths are in kHz of sweep, so every rate is processed alike.
/// </summary>
internal sealed class Baseband
{
    private const double Oversampling = 2.5;

    // Reached between the band's edge and one and a half times that.
    private const double StopBandDb = 85;

    // A hard edge would smear the ground wave over every height.
    private const double FadeKhz = 4;

    private readonly Sweep sweep;
    private readonly int decimation;

    public Baseband(Recording recording, Sweep sweep, double maxHeightKm)
    {
        BeatFormat format = recording.Info.Format;
        (this.sweep, MaxHeightKm, IsComplex, OffsetHz) = (sweep, maxHeightKm, format.IsComplex, recording.Info.OffsetHz);
        decimation = Math.Max(1, (int)(format.SampleRateHz / (Oversampling * BandHz)));
        RateHz = format.SampleRateHz / decimation;
        int frames = (int)Math.Min(recording.Frames, Math.Ceiling(sweep.DurationS * format.SampleRateHz));
        Length = frames / decimation;

        double band = BandHz / format.SampleRateHz;
        float[] taps = 1.25 * band >= 0.45 ? [1] : Dsp.LowPass(1.25 * band, band / 2, StopBandDb);
        Channels = [.. Enumerable.Range(0, format.Channels).Select(channel => Decimate(recording, frames, channel, taps))];
        (Lost, Muted) = (Mark(recording.Info.Gaps), Mark(recording.Info.Muted));
        Clipped = Mark(
            [.. recording.Info.Clipped,
                .. Clipping.Find(recording.Samples.Span[..(frames * format.ValuesPerFrame)], format.ValuesPerFrame)]);
        Repaired = new bool[Length];
        Presence = [.. Lost.Select(_ => 1.0)];
        FadeOut(Lost);
    }

    public double MaxHeightKm { get; }

    /// <summary>What the oscillator adds to every beat.</summary>
    public double OffsetHz { get; }

    public double RateHz { get; }

    public int Length { get; }

    /// <summary>If not, the samples' imaginary parts are zero and negative frequencies mirror positive ones.</summary>
    public bool IsComplex { get; }

    public Complex[][] Channels { get; set; }

    public bool[] Lost { get; }

    public bool[] Muted { get; }

    public bool[] Clipped { get; }

    /// <summary>Samples that were blanked and filled in.</summary>
    public bool[] Repaired { get; }

    /// <summary>The gain that was applied: 1, fading to 0 in gaps, at the ends, and in what else was faded out.</summary>
    public double[] Presence { get; }

    public double HzPerKm => sweep.BeatHzPerKm;

    public double BandHz => (MaxHeightKm * HzPerKm) + OffsetHz;

    public double SamplesIn(double spanKhz) => spanKhz / sweep.RateKhzS * RateHz;

    /// <summary>When the echo of a frequency arrives from a height: one delay after the oscillator has passed it.</summary>
    public int ArrivalOf(double frequencyMhz, double heightKm) =>
        (int)Math.Round((sweep.TimeSAt(frequencyMhz) + (2 * heightKm / Plasma.LightSpeedKmS)) * RateHz);

    public double FrequencyMhzAt(int sample) => sweep.FrequencyMhzAt(sample / RateHz);

    /// <summary>Silences the flagged samples.</summary>
    public void FadeOut(bool[] flags)
    {
        double[] gains = new double[Length];
        double fade = SamplesIn(FadeKhz);
        foreach (var (from, to) in Dsp.Runs([.. flags.Select(flag => !flag)]))
        {
            for (int i = from; i < to; i++)
            {
                gains[i] = 0.5 - (0.5 * double.CosPi(Math.Min(1, Math.Min(i - from, to - 1 - i) / fade)));
            }
        }

        for (int i = 0; i < Length; i++)
        {
            double gain = gains[i] < Presence[i] ? gains[i] / Presence[i] : 1;
            Presence[i] *= gain;
            foreach (Complex[] channel in Channels)
            {
                channel[i] *= gain;
            }
        }
    }

    private Complex[] Decimate(Recording recording, int frames, int channel, float[] taps)
    {
        Complex[] result = new Complex[Length];
        ReadOnlySpan<float> samples = recording.Samples.Span;
        int parts = IsComplex ? 2 : 1, width = recording.Info.Format.ValuesPerFrame;
        float[] padded = new float[frames + taps.Length];
        for (int part = 0; part < parts; part++)
        {
            for (int frame = 0; frame < frames; frame++)
            {
                padded[frame + (taps.Length / 2)] = samples[(frame * width) + (channel * parts) + part];
            }

            for (int i = 0; i < Length; i++)
            {
                double value = TensorPrimitives.Dot<float>(padded.AsSpan(i * decimation, taps.Length), taps);
                result[i] += !double.IsFinite(value) ? 0 : part == 0 ? new Complex(value, 0) : new Complex(0, value);
            }
        }

        return result;
    }

    private bool[] Mark(IEnumerable<Stretch> stretches)
    {
        bool[] marks = new bool[Length];
        foreach (Stretch stretch in stretches)
        {
            int from = (int)Math.Clamp(stretch.Start / decimation, 0, Length);
            marks.AsSpan(from..(int)Math.Clamp((stretch.End / decimation) + 1, from, Length)).Fill(true);
        }

        return marks;
    }
}
