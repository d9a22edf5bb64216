using FftFlat;
using MathNet.Numerics;
using Complex = System.Numerics.Complex;

namespace IonoHil.Driver.Processing.Echoes;

/// <summary>
/// Each mode's field against virtual height, through one length of window. An echo's power is the sum over its bins.
/// </summary>
internal sealed class SpectrumAnalyser
{
    private readonly Baseband signal;
    private readonly ModeSeparator separator;
    private readonly FastFourierTransform fft;
    private readonly double[] window, timedWindow;
    private readonly Complex[][] spectra, timedSpectra;
    private readonly int size;

    public SpectrumAnalyser(Baseband signal, ModeSeparator separator, double windowKhz, double padding)
    {
        (this.signal, this.separator) = (signal, separator);

        // Blackman-Harris, whose side lobes at -92 dB keep the ground wave out of the echoes.
        double[] shape = Window.BlackmanHarris((int)signal.SamplesIn(windowKhz) | 1);
        size = Dsp.FftSize(padding * shape.Length);
        double energy = shape.Sum(weight => weight * weight), sum = shape.Sum();
        window = [.. shape.Select(weight => weight / Math.Sqrt(size * energy))];
        timedWindow = [.. window.Select((weight, i) => weight * (i - (shape.Length / 2)) / shape.Length)];
        (fft, KmPerBin) = (new(size), signal.RateHz / size / signal.HzPerKm);
        Bins = (int)(signal.MaxHeightKm / KmPerBin) + 1;
        NoiseBins = size * energy / (sum * sum);
        WidthKm = KmPerBin * size / Math.Tau * Math.Sqrt(shape.Zip(shape.Skip(1), (a, b) => (b - a) * (b - a)).Sum() / energy);
        double Moment(int order) =>
            shape.Select((weight, i) => weight * weight * Math.Pow(i - (shape.Length / 2), order)).Sum() / energy;
        Kurtosis = Moment(4) / (Moment(2) * Moment(2));
        spectra = [.. signal.Channels.Select(_ => new Complex[size])];
        timedSpectra = [.. signal.Channels.Select(_ => new Complex[size])];
    }

    public double KmPerBin { get; }

    public int Bins { get; }

    /// <summary>The window's noise bandwidth: a steady echo's power over that of its highest bin.</summary>
    public double NoiseBins { get; }

    /// <summary>The rms width that the window gives an echo of one height.</summary>
    public double WidthKm { get; }

    /// <summary>⟨t⁴⟩/⟨t²⟩² of the window's power.</summary>
    public double Kurtosis { get; }

    /// <summary>A spectrum for each mode, valid until the next call.</summary>
    public Complex[][] Spectra(int centre, double frequencyMhz) => Transform(window, spectra, centre, frequencyMhz);

    /// <summary>
    /// The same with time, in window lengths, as a further weight: it tells where in the window the power lies.
    /// </summary>
    public Complex[][] TimedSpectra(int centre, double frequencyMhz) =>
        Transform(timedWindow, timedSpectra, centre, frequencyMhz);

    public double[] Powers(Complex[] spectrum)
    {
        double[] powers = new double[Bins];
        for (int k = 0; k < Bins; k++)
        {
            powers[k] = spectrum[k].Power();
        }

        return powers;
    }

    /// <summary>The share of the window's power that falls on flagged samples.</summary>
    public double Share(int centre, bool[] flags) => Share(centre, i => flags[i] ? 1 : 0, 0);

    /// <summary>The share of the window's power that falls in gaps, in muted stretches or beyond the ends.</summary>
    public double MissingShare(int centre) => Share(centre, i => 1 - (signal.Presence[i] * signal.Presence[i]), 1);

    private double Share(int centre, Func<int, double> weight, double outside)
    {
        double share = 0;
        for (int i = 0, at = centre - (window.Length / 2); i < window.Length; i++, at++)
        {
            share += window[i] * window[i] * (at >= 0 && at < signal.Length ? weight(at) : outside);
        }

        return share * size;
    }

    private Complex[][] Transform(double[] weights, Complex[][] frames, int centre, double frequencyMhz)
    {
        for (int channel = 0; channel < frames.Length; channel++)
        {
            Dsp.Cut(signal.Channels[channel], centre - (weights.Length / 2), weights, frames[channel]);
            fft.Forward(frames[channel]);
        }

        separator.Separate(frames, Bins, frequencyMhz);
        return frames;
    }
}
