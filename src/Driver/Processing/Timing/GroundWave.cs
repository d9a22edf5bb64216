using FftFlat;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using MathNet.Numerics;
using Complex = System.Numerics.Complex;

namespace IonoHil.Driver.Processing.Timing;

/// <summary>
/// Finds the ground wave in a complex beat whose zero is not known. Its delay is constant, so it is the first arrival and a
/// straight line, whose slope is the error in the chirp's rate or the receiver's clock.
/// </summary>
internal sealed class GroundWave
{
    /// <summary>Over land it is lost beyond this, and the first arrival is an echo.</summary>
    private const double FarthestKm = 200;

    private const double WindowKhz = 40, LeastStepKhz = 10;
    private const int MostColumns = 200, FewestColumns = 5, MostPeaks = 6;

    /// <summary>
    /// A peak stands 15 dB over the median, and within 70 dB of its column's strongest, above the window's side lobes.
    /// </summary>
    private const double Threshold = 30, DynamicRange = 1e-7;

    /// <summary>It is this near the line in this share of the columns that have any peak, and this near at the median.</summary>
    private const double GateKm = 3, LeastShare = 0.8, StraightKm = 0.6;

    /// <summary>An echo lies at least this far behind it. A line with none behind it may as well be the only echo.</summary>
    private const double LeastEchoKm = 70;

    /// <summary>Relative heights put the first arrival here, where a scaler expects the F trace.</summary>
    private const double NominalKm = 250;

    private static readonly double[] EarlyShares = [0.3, 0.2, 0.1, 0.4];

    private readonly (double TimeS, double[] HeightsKm)[] columns;

    public GroundWave(Recording recording, Sweep sweep, double pathKm)
    {
        double rateHz = recording.Info.Format.SampleRateHz;
        double[] window = Window.BlackmanHarris((int)(WindowKhz / sweep.RateKhzS * rateHz) | 1);
        FastFourierTransform fft = new(Dsp.FftSize(2 * window.Length));
        int step = (int)Math.Max(LeastStepKhz / sweep.RateKhzS * rateHz, recording.Frames / MostColumns) + 1;
        double kmPerBin = rateHz / fft.Length / sweep.BeatHzPerKm;
        columns =
        [
            .. from column in Enumerable.Range(0, Math.Max(0, ((recording.Frames - window.Length + step) / step)))
               let bins = Peaks(recording, column * step, window, fft)
               where bins.Length > 0
               select (((column * step) + (window.Length / 2)) / rateHz, Array.ConvertAll(bins, bin => bin * kmPerBin)),
        ];
        Line = pathKm <= FarthestKm && columns.Length >= FewestColumns
            ? Candidates().Select(Refit).FirstOrDefault(IsGround)
            : null;
    }

    /// <summary>Its height at the first frame, and how fast that drifts; null if there is none.</summary>
    public (double StartKm, double DriftKmS)? Line { get; }

    /// <summary>The recording with its zero at the ground wave, or else marked as relative.</summary>
    public static Recording Lock(Recording recording, Sweep sweep, double pathKm)
    {
        GroundWave ground = new(recording, sweep, pathKm);
        var (startKm, driftKmS) = ground.Line is var (km, drift) ? (km - (pathKm / 2), drift)
            : (double.MaxNumber(Dsp.Median(ground.columns.Select(column => column.HeightsKm.Min())), -EchoGrid.HighestKm)
                - NominalKm, 0);
        BeatFormat format = recording.Info.Format;
        float[] samples = recording.Samples.ToArray();
        for (int at = 0; at < samples.Length; at += 2)
        {
            double timeS = at / format.ValuesPerFrame / format.SampleRateHz;
            Complex value = new Complex(samples[at], samples[at + 1])
                * Complex.FromPolarCoordinates(1, -Math.Tau * sweep.BeatHzPerKm * timeS * (startKm + (driftKmS * timeS / 2)));
            (samples[at], samples[at + 1]) = ((float)value.Real, (float)value.Imaginary);
        }

        string[] said = ground.Line is null
            ? []
            : ["Heights count from the first arrival, which is straight and is taken for the ground wave."];
        return recording with
        {
            Samples = samples,
            Info = recording.Info with
            {
                Zero = ground.Line is null ? RangeZero.Unknown : RangeZero.Known,
                Warnings = [.. recording.Info.Warnings, .. said],
            },
        };
    }

    private static double[] Peaks(Recording recording, int first, double[] window, FastFourierTransform fft)
    {
        int size = fft.Length, reach = (int)(SweepProcessor.UsableBand * size), width = recording.Info.Format.ValuesPerFrame;
        double[] power = new double[(2 * reach) + 1];
        for (int part = 0; part < width; part += 2)
        {
            Complex[] frame = new Complex[size];
            ReadOnlySpan<float> samples = recording.Samples.Span[((first * width) + part)..];
            for (int i = 0; i < window.Length; i++)
            {
                frame[i] = window[i] * new Complex(samples[i * width], samples[(i * width) + 1]);
            }

            fft.Forward(frame);
            for (int k = 0; k < power.Length; k++)
            {
                power[k] += frame[(k - reach + size) % size].Power();
            }
        }

        double least = Math.Max(Threshold * Dsp.Median(power), DynamicRange * power.Max());
        return [.. Enumerable.Range(1, power.Length - 2)
            .Where(k => power[k] > least && power[k] > power[k - 1] && power[k] >= power[k + 1])
            .OrderByDescending(k => power[k]).Take(MostPeaks)
                .Select(k => k - reach + Dsp.PeakOffset(power[k - 1], power[k], power[k + 1]))];
    }

    /// <summary>Lines through the first arrivals of an early and a late column.</summary>
    private IEnumerable<(double, double)> Candidates() =>
        from early in EarlyShares
        from late in EarlyShares.Select(share => 1 - share)
        let a = columns[(int)(early * columns.Length)]
        let b = columns[(int)(late * columns.Length)]
        let drift = (b.HeightsKm.Min() - a.HeightsKm.Min()) / (b.TimeS - a.TimeS)
        select (a.HeightsKm.Min() - (drift * a.TimeS), drift);

    private (double TimeS, double[] OffKm)[] From((double StartKm, double DriftKmS) line) =>
        [.. columns.Select(one =>
            (one.TimeS, Array.ConvertAll(one.HeightsKm, km => km - line.StartKm - (line.DriftKmS * one.TimeS))))];

    private (double StartKm, double DriftKmS)? Refit((double StartKm, double DriftKmS) line)
    {
        foreach (double gateKm in (double[])[GateKm, GateKm, GateKm / 2])
        {
            var near = From(line).Select(one => (one.TimeS, Km: one.OffKm.MinBy(Math.Abs)))
                .Where(one => Math.Abs(one.Km) < gateKm).ToList();
            if (near.Count < FewestColumns)
            {
                return null;
            }

            var (startKm, driftKmS) = Fit.Line([.. near.Select(one => one.TimeS)], [.. near.Select(one => one.Km)]);
            line = (line.StartKm + startKm, line.DriftKmS + driftKmS);
        }

        return line;
    }

    private bool IsGround((double StartKm, double DriftKmS)? line)
    {
        double[][] offKm = line is { } known ? [.. From(known).Select(one => one.OffKm)] : [];
        return offKm.Count(all => Math.Abs(all.Min()) < GateKm) >= LeastShare * columns.Length
            && Dsp.Median(offKm.Select(all => all.Min(Math.Abs))) < StraightKm
            && offKm.Count(all => all.Max() > LeastEchoKm) >= FewestColumns / 2.0;
    }
}
