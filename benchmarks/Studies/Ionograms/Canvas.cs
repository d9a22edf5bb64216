using IonoHil.Core;

namespace IonoHil.Benchmarks.Studies;

/// <summary>
/// Echo and noise power on a sounder's grid, in units of the quiet noise, and the file that the sounder makes of it.
/// </summary>
internal sealed class Canvas
{
    /// <summary>The share of one mode's power that shows in the other's ionogram.</summary>
    private const double Leak = 0.03;

    private readonly Sounder sounder;
    private readonly Random random;
    private readonly float[][] power;

    public Canvas(Sounder sounder, double startMhz, double stopMhz, double topKm, Random random)
    {
        (this.sounder, this.random) = (sounder, random);
        List<double> frequenciesMhz = [];
        for (double mhz = startMhz; mhz < stopMhz; mhz = sounder.NextMhz(mhz))
        {
            frequenciesMhz.Add(Math.Round(mhz, 4));
        }

        FrequenciesMhz = [.. frequenciesMhz];
        HeightsKm = [.. Enumerable.Range(0, (int)(topKm / sounder.StepKm)).Select(row => row * sounder.StepKm)];
        Noise = [.. FrequenciesMhz.Select(_ => 1.0)];
        power = [.. Enumerable.Range(0, sounder.IsLabelled ? 2 : 1)
            .Select(_ => new float[FrequenciesMhz.Length * HeightsKm.Length])];
    }

    public double[] FrequenciesMhz { get; }

    public double[] HeightsKm { get; }

    /// <summary>Each column's mean noise power.</summary>
    public double[] Noise { get; }

    /// <summary>
    /// An echo whose power is spread over a further rms width, which lowers its peak. A null mode goes into both.
    /// </summary>
    public void Draw(int column, WaveMode? mode, double heightKm, double levelDb, double spreadKm = 0)
    {
        double widthKm = double.Hypot(sounder.PulseKm, spreadKm), peak = double.Exp10(levelDb / 10) * sounder.PulseKm / widthKm;
        int centre = (int)Math.Round(heightKm / sounder.StepKm), reach = (int)(4 * widthKm / sounder.StepKm) + 1;
        for (int row = Math.Max(centre - reach, 0); row <= Math.Min(centre + reach, HeightsKm.Length - 1); row++)
        {
            double own = peak * Math.Exp(-0.5 * Math.Pow((HeightsKm[row] - heightKm) / widthKm, 2));
            for (int grid = 0; grid < power.Length; grid++)
            {
                power[grid][(column * HeightsKm.Length) + row] += (float)(power.Length == 1 || mode is null || (int)mode == grid
                    ? own : Leak * own);
            }
        }
    }

    /// <param name="thresholdsFollowNoise">Whether the sounder raises its threshold in a noisy column, or fills it with
    /// cells.</param>
    public Ionogram[] Develop(bool thresholdsFollowNoise) =>
        [.. power.Select((grid, index) => new Ionogram(
            sounder.IsLabelled ? (WaveMode)index : null, FrequenciesMhz, HeightsKm, Levels(grid, thresholdsFollowNoise)))];

    private float[] Levels(float[] echoes, bool thresholdsFollowNoise)
    {
        const double MedianDb = -1.6, GainDb = 42;
        int rows = HeightsKm.Length;
        float[] levelsDb = new float[echoes.Length];
        double[] real = new double[rows], imaginary = new double[rows];
        double kept = 1 - (1.0 / sounder.SharedColumns), fresh = Math.Sqrt((1 - (kept * kept)) / 2);
        for (int column = 0; column < FrequenciesMhz.Length; column++)
        {
            double noiseDb = 10 * Math.Log10(Noise[column]), root = Math.Sqrt(Noise[column]);
            double thresholdDb = MedianDb + sounder.ThresholdDb + (thresholdsFollowNoise ? noiseDb : 0.7 * noiseDb)
                ?? double.NegativeInfinity;
            for (int row = 0; row < rows; row++)
            {
                real[row] = (kept * real[row]) + (fresh * random.Normal());
                imaginary[row] = (kept * imaginary[row]) + (fresh * random.Normal());
                double inPhase = Math.Sqrt(echoes[(column * rows) + row]) + (root * real[row]);
                double levelDb = 10 * Math.Log10((inPhase * inPhase) + (Noise[column] * imaginary[row] * imaginary[row]));
                levelDb = random.NextDouble() < sounder.SpikeShare ? noiseDb + random.Between(15, 35) : levelDb;
                levelsDb[(column * rows) + row] = (float)(levelDb < thresholdDb ? double.NaN
                    : double.IsInfinity(sounder.QuantumDb) ? GainDb
                    : GainDb + (sounder.QuantumDb > 0 ? sounder.QuantumDb * Math.Round(levelDb / sounder.QuantumDb) : levelDb));
            }
        }

        return levelsDb;
    }
}
