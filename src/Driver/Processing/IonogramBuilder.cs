using System.Numerics;
using IonoHil.Core;
using IonoHil.Driver.Processing.Echoes;

namespace IonoHil.Driver.Processing;

/// <summary>An ionogram for each mode. A level is the field, over 1 µV/m, of a steady echo that would peak there.</summary>
internal static class IonogramBuilder
{
    private const double WindowKhz = 40, StepKhz = 10;

    public static List<Ionogram> Build(Baseband signal, ModeSeparator separator, Sweep sweep, CancellationToken cancellation)
    {
        SpectrumAnalyser analyser = new(signal, separator, WindowKhz, 2);
        double[] frequencies = SweepProcessor.Frequencies(sweep.StartMhz, sweep.StopMhz, StepKhz);
        double[] heights = [.. Enumerable.Range(0, analyser.Bins).Select(bin => bin * analyser.KmPerBin)];
        float[][] levels = [.. separator.Modes.Select(_ => new float[frequencies.Length * heights.Length])];
        for (int column = 0; column < frequencies.Length; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            int centre = signal.ArrivalOf(frequencies[column], 0);
            Complex[][]? spectra = analyser.MissingShare(centre) < 0.1 ? analyser.Spectra(centre, frequencies[column]) : null;
            for (int track = 0; track < levels.Length; track++)
            {
                for (int bin = 0; bin < heights.Length; bin++)
                {
                    double power = spectra is null ? 0 : spectra[track][bin].Power() * analyser.NoiseBins;
                    levels[track][(column * heights.Length) + bin] = power > 0 ? (float)Dsp.Db(power) : float.NaN;
                }
            }
        }

        return [.. separator.Modes.Select((mode, track) => new Ionogram(mode, frequencies, heights, levels[track]))];
    }
}
