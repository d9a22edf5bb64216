using System.Numerics;
using IonoHil.Benchmarks.Studies;

namespace IonoHil.Benchmarks;

/// <summary>
/// What a cheap radio hears of a distant chirp, from the closed form: a ground wave, a mirror, carriers and noise.
/// </summary>
internal sealed record IqScene(double SampleRateHz, double RateHzS, int Seed)
{
    public const double MirrorKm = 250, Noise = 0.05;

    /// <summary>When the chirp passes the bottom of the band.</summary>
    public double EntersS { get; init; } = 0.3 + new Random(Seed).NextDouble();

    public double ClockPpm { get; init; } = 20;

    /// <summary>The ground wave's power and the echo's, over that of the noise in the whole band; null for none.</summary>
    public double? GroundDb { get; init; } = -10;

    public double? EchoDb { get; init; } = -20;

    /// <summary>The echo's height rises by this from the middle of the band to either end.</summary>
    public double BendKm { get; init; }

    public int Carriers { get; init; } = 6;

    public double LengthS => EntersS + (SampleRateHz / RateHzS) + 0.3;

    /// <summary>I then Q, in blocks. Every other carrier is keyed, and lightning strikes twice a second.</summary>
    public IEnumerable<float[]> Blocks(double lengthS)
    {
        const int Block = 1 << 14;
        Random random = new(Seed);
        float[] noise = [.. Enumerable.Range(0, 1 << 20).Select(_ => (float)(Noise / Math.Sqrt(2) * random.Normal()))];
        (double Cycles, double Amplitude)[] carriers =
            [.. Enumerable.Range(0, Carriers)
                .Select(_ => (random.NextDouble() - 0.5, Noise * double.Exp10(random.NextDouble() - 0.7)))];
        Complex[] sum = new Complex[Block];
        for (long first = 0; first < lengthS * SampleRateHz; first += Block)
        {
            Array.Clear(sum);
            AddChirp(sum, first, GroundDb, 0, 0);
            AddChirp(sum, first, EchoDb, MirrorKm, BendKm);
            foreach (var (index, (cycles, amplitude)) in carriers.Index().Where(one => one.Index % 2 == 0 || random.Next(2) == 0))
            {
                Complex wave = Complex.FromPolarCoordinates(amplitude, Math.Tau * (first * cycles % 1)), turn = Turn(cycles);
                for (int i = 0; i < Block; i++, wave *= turn)
                {
                    sum[i] += wave;
                }
            }

            float[] values = new float[2 * Block];
            int from = random.Next(noise.Length - values.Length);
            int stroke = random.NextDouble() < 2.0 * Block / SampleRateHz ? random.Next(Block) : Block;
            for (int i = 0; i < Block; i++)
            {
                float gain = i >= stroke && i < stroke + (SampleRateHz / 2000) ? 5 : 1;
                values[2 * i] = (float)sum[i].Real + (gain * noise[from + (2 * i)]);
                values[(2 * i) + 1] = (float)sum[i].Imaginary + (gain * noise[from + (2 * i) + 1]);
            }

            yield return values;
        }
    }

    /// <summary>As 16-bit stereo, with any further chunk before the samples.</summary>
    public string WriteWav(string path, byte[]? chunk = null)
    {
        using BinaryWriter file = new(File.Create(path));
        file.Write("RIFF\0\0\0\0WAVEfmt "u8);
        Array.ForEach([16, 0x20001, (int)SampleRateHz, 4 * (int)SampleRateHz, 0x100004], file.Write);
        file.Write([.. chunk ?? [], .. "data"u8, 0xFF, 0xFF, 0xFF, 0xFF]);
        foreach (float[] block in Blocks(LengthS))
        {
            file.Write(System.Runtime.InteropServices.MemoryMarshal.AsBytes<short>(
                Array.ConvertAll(block, value => (short)(32_767 * Math.Clamp(value, -1, 1)))));
        }

        return path;
    }

    private static Complex Turn(double cycles) => Complex.FromPolarCoordinates(1, Math.Tau * (cycles % 1));

    private void AddChirp(Complex[] sum, long first, double? levelDb, double heightKm, double bendKm)
    {
        double halfS = SampleRateHz / RateHzS / 2;
        for (int i = 0; i < sum.Length && levelDb is { } db; i++)
        {
            // The phase is the integral of the frequency, which lags the ground wave's by the rate times the delay.
            double timeS = ((first + i) / SampleRateHz / (1 + (ClockPpm * 1e-6))) - EntersS - halfS;
            double lag = (heightKm * timeS) + (bendKm * timeS * timeS * timeS / (3 * halfS * halfS));
            sum[i] += Math.Abs(timeS) < halfS
                ? Noise * double.Exp10(db / 20) * Turn(RateHzS * ((timeS * timeS / 2) - (lag / 149_896.229)))
                : 0;
        }
    }
}
