namespace IonoHil.Emulator.Sky;

/// <summary>All that is received but was not sent: noise, other stations' carriers, lightning and mains hum.</summary>
internal sealed class RadioNoise
{
    private const double CarriersPerMhz = 6.5, HighestCarrierMhz = 30;
    private const double StrokesPerS = 0.5, StrokeDecayS = 0.001, StrokeDb = 56;
    private const double MainsHz = 50.02;

    private static readonly (int Harmonic, double LevelDb)[] Hum = [(1, 36), (3, 18)];

    private readonly IRadioSource source;
    private readonly Reception reception;
    private readonly Random random;
    private readonly Carrier[] carriers;
    private double stroke;

    public RadioNoise(IRadioSource source, Reception reception)
    {
        (this.source, this.reception, random) = (source, reception, new(reception.Seed + 1));
        carriers = [.. Enumerable.Range(0, (int)(CarriersPerMhz * HighestCarrierMhz)).Select(_ => new Carrier(
            HighestCarrierMhz * 1e6 * random.NextDouble(),
            reception.Peak(35 + (28 * random.NextDouble())),
            [.. reception.AzimuthsDeg.Select(_ => Math.Tau * random.NextDouble())]))];
    }

    public void Add(Span<double> values, double startS)
    {
        int channels = reception.AzimuthsDeg.Count, frames = values.Length / channels;
        double stepS = 1 / reception.SampleRateHz;

        // A sine's power is half its peak squared, and the noise fills half the sample rate.
        double noise = reception.Peak(reception.NoiseDbHz) * Math.Sqrt(reception.SampleRateHz / 4);
        if (reception.Interference)
        {
            stroke += random.NextDouble() < StrokesPerS * frames * stepS ? reception.Peak(StrokeDb) * random.NextDouble() : 0;
            AddCarriers(values, startS, frames, stepS);
        }

        double decay = Math.Exp(-stepS / StrokeDecayS);
        for (int frame = 0; frame < frames; frame++, stroke = stroke < 1e-9 ? 0 : stroke * decay)
        {
            double hum = 0;
            foreach (var (harmonic, levelDb) in reception.Interference ? Hum : [])
            {
                hum += reception.Peak(levelDb) * double.SinPi(2 * harmonic * MainsHz * (startS + (frame * stepS)));
            }

            for (int channel = 0; channel < channels; channel++)
            {
                values[(frame * channels) + channel] += (double.Hypot(noise, stroke) * Gaussian()) + (hum / (channel + 1));
            }
        }
    }

    private void AddCarriers(Span<double> values, double startS, int frames, double stepS)
    {
        RadioOutput oscillator = source.Oscillator(startS);
        foreach (Carrier carrier in carriers)
        {
            if (!oscillator.IsOn || Math.Abs(oscillator.FrequencyHz - carrier.Hz) > reception.SampleRateHz)
            {
                continue;
            }

            for (int frame = 0; frame < frames; frame++)
            {
                double beatHz = source.Oscillator(startS + (frame * stepS)).FrequencyHz - carrier.Hz;
                for (int channel = 0; channel < carrier.Phases.Length; channel++)
                {
                    carrier.Phases[channel] += Math.Tau * beatHz * stepS;
                    values[(frame * carrier.Phases.Length) + channel] +=
                        carrier.Peak * reception.Passes(beatHz) * Math.Cos(carrier.Phases[channel]);
                }
            }
        }
    }

    private double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());

    private sealed record Carrier(double Hz, double Peak, double[] Phases);
}
