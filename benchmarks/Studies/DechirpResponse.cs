using System.Numerics;
using IonoHil.Driver.Dechirp;

namespace IonoHil.Benchmarks;

/// <summary>The dechirper against a chirp in closed form, whose phase is worked out in 28 digits.</summary>
internal sealed record DechirpResponse(
    decimal SampleRateHz = 25e6m, int Decimation = 625, decimal StartHz = -12e6m, decimal RateHzS = 80_000.3m)
{
    public double BeatRateHz => (double)SampleRateHz / Decimation;

    /// <summary>What comes out over what should, for a beat of any frequency, some time into the sweep.</summary>
    public Complex[] Gains(double beatHz, decimal atS = 0, int frames = 4)
    {
        Dechirper dechirper = new(new((double)SampleRateHz, (double)StartHz, (double)RateHzS, (double)atS), Decimation);
        int settled = (dechirper.Lag / Decimation) + 1, count = ((settled + frames) * Decimation) + dechirper.Lag;
        double phase = (double)((atS * (StartHz + (RateHzS * atS / 2))) % 1), nowHz = (double)(StartHz + (RateHzS * atS));
        float[] samples = new float[2 * count], beat = new float[2 * ((count / Decimation) + 1)];
        for (int n = 0; n < count; n++)
        {
            double t = n / (double)SampleRateHz;
            var (sin, cos) = double.SinCosPi(2 * (phase + (t * (nowHz - beatHz + ((double)RateHzS * t / 2)))));
            (samples[2 * n], samples[(2 * n) + 1]) = ((float)cos, (float)sin);
        }

        dechirper.Process(samples, beat);
        return [.. Enumerable.Range(settled, frames).Select(k =>
            new Complex(beat[2 * k], beat[(2 * k) + 1]) * Complex.FromPolarCoordinates(1, -Math.Tau * beatHz * k / BeatRateHz))];
    }

    /// <summary>From the lowest to the highest gain in the beat band, 0 dB included.</summary>
    public double RippleDb(int points)
    {
        double[] levels = [0, .. Enumerable.Range(0, points).Select(i => LevelDb(InBandHz((double)i / (points - 1))))];
        return levels.Max() - levels.Min();
    }

    /// <summary>The strongest alias into the beat band, from points across the images of the given orders.</summary>
    public double AliasDb(IEnumerable<int> images, int points) => images
        .SelectMany(image => Enumerable.Range(0, points).Select(i => (image * BeatRateHz) + InBandHz((double)i / (points - 1))))
        .Max(LevelDb);

    public double PhaseErrorRad(decimal atS) => Gains(1234.5, atS, 50).Max(gain => Math.Abs(gain.Phase));

    private double InBandHz(double share) => Dechirper.UsableBand * BeatRateHz * ((2 * share) - 1);

    private double LevelDb(double beatHz) => 20 * Math.Log10(Gains(beatHz).Max(gain => gain.Magnitude));
}
