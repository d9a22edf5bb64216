using FftFlat;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using MathNet.Numerics;
using Complex = System.Numerics.Complex;

namespace IonoHil.Driver.Processing.Cleaning;

/// <summary>
/// Finds where a receiver went dead in mid-sweep: its noise is gone, which no sky and no transmitter can bring about.
/// </summary>
internal static class Silences
{
    private const int Frame = 128;
    private const double StepS = 0.1, ShortestS = 0.5;

    /// <summary>Antenna noise changes by 30 dB over a sweep, but not in a tenth of a second.</summary>
    private const double DropDb = 30;

    /// <summary>
    /// A floor under this, against full scale, is rounding: the recording was computed, and has no noise to lose.
    /// </summary>
    private const double LeastFloorDb = -90;

    public static Stretch[] Find(Recording recording, Sweep sweep)
    {
        int step = Math.Max(Frame, (int)(StepS * recording.Info.Format.SampleRateHz));
        int count = (int)Math.Min(recording.Frames, sweep.DurationS * recording.Info.Format.SampleRateHz) / step;
        FastFourierTransform fft = new(Frame);
        double[] window = Window.BlackmanHarris(Frame);
        double[] floorsDb = [.. Enumerable.Range(0, count).Select(k => FloorDb(recording, k * step, fft, window))];
        bool[] isDead = new bool[count];
        List<double> live = [];
        for (int k = 0; k < count; k++)
        {
            double usualDb = Dsp.Median(live.TakeLast(10));
            bool isKnown = recording.Info.Gaps.Concat(recording.Info.Muted)
                .Any(part => part.Start < (k * step) + Frame && part.End > k * step);
            isDead[k] = !isKnown && live.Count >= ShortestS / StepS && usualDb > LeastFloorDb && floorsDb[k] < usualDb - DropDb;
            live.AddRange(isDead[k] || isKnown ? [] : [floorsDb[k]]);
        }

        return [.. Dsp.Runs(isDead).Where(run => run.To - run.From >= ShortestS / StepS)
            .Select(run => Stretch.Between((long)(run.From - 1) * step, Math.Min(recording.Frames, (long)(run.To + 1) * step)))];
    }

    /// <summary>That of the louder channel, as the power of white noise.</summary>
    private static double FloorDb(Recording recording, int first, FastFourierTransform fft, double[] window)
    {
        int width = recording.Info.Format.ValuesPerFrame;
        return Enumerable.Range(0, width).Max(part =>
        {
            Complex[] frame =
                [.. window.Select((weight, i) => (Complex)(weight * recording.Samples.Span[((first + i) * width) + part]))];
            fft.Forward(frame);
            return Dsp.Db((Dsp.Median(frame.Select(Dsp.Power)) / window.Sum(weight => weight * weight)) + 1e-30);
        });
    }
}
