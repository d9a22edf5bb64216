using System.Numerics;
using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Emulator;

/// <summary>The beat of the oscillator with what the transmitter sent one delay earlier, along every path.</summary>
internal sealed class SkyWaves(IonosphereModel model, IRadioSource source, Reception reception)
{
    private const double GroundLossDb = 6, SecondHopSpreadingDb = 6.02;
    private const double GroundWaveKm = 3, GroundWaveDb = 50;
    private const double SamePathKm = 30;

    private readonly EchoTable table = new(model);
    private readonly Random random = new(reception.Seed);
    private readonly List<SkyEcho> echoes = [], exact = [];
    private List<Path> paths = [], earlier = [];

    /// <summary>Adds a slice so short that each beat keeps one frequency through it.</summary>
    public void Add(Span<double> values, double startS)
    {
        double middleS = startS + (((values.Length / reception.AzimuthsDeg.Count) - 1) / 2.0 / reception.SampleRateHz);
        (paths, earlier) = (earlier, paths);
        paths.Clear();
        echoes.Clear();
        if (source.Oscillator(middleS).IsOn && source.Transmitter(middleS) is { FrequencyHz: > 0 and < 100e6 } now)
        {
            table.Collect(now.FrequencyHz, echoes);
        }

        foreach (SkyEcho echo in echoes)
        {
            for (int hops = 1; hops <= (reception.Interference ? 2 : 1); hops++)
            {
                // What arrives now left on a lower frequency, and has that frequency's delay.
                double sentHz = source.Transmitter(middleS - DelayS(hops * echo.HeightKm)).FrequencyHz;
                if (sentHz > 0 && SameRayAt(sentHz, echo) is { } sent)
                {
                    double levelDb =
                        sent.LosslessDb - (hops * sent.AbsorptionDb) - ((hops - 1) * (GroundLossDb + SecondHopSpreadingDb));
                    JonesVector field = JonesVector.OfMode(sent.Mode, sentHz * 1e-6, model.Field);
                    Mix(values, middleS, new(sent.Mode, hops, hops * sent.HeightKm, 0), levelDb, field);
                }
            }
        }

        if (reception.Interference && source.Oscillator(middleS).IsOn)
        {
            Mix(values, middleS, new(default, 0, GroundWaveKm, 0), GroundWaveDb, new(0.8, 0.6));
        }
    }

    private static double DelayS(double heightKm) => 2 * heightKm / Plasma.LightSpeedKmS;

    private SkyEcho? SameRayAt(double frequencyHz, SkyEcho echo)
    {
        exact.Clear();
        table.Collect(frequencyHz, exact);
        SkyEcho? best = null;
        foreach (SkyEcho other in exact)
        {
            if (other.Mode == echo.Mode
                && Math.Abs(other.HeightKm - echo.HeightKm) < Math.Abs((best?.HeightKm ?? 1e9) - echo.HeightKm))
            {
                best = other;
            }
        }

        return best;
    }

    private void Mix(Span<double> values, double middleS, Path path, double levelDb, JonesVector field)
    {
        RadioOutput sent = source.Transmitter(middleS - DelayS(path.HeightKm));
        double beatHz = source.Oscillator(middleS).FrequencyHz - sent.FrequencyHz;
        double peak = sent.IsOn ? sent.Amplitude * reception.Peak(levelDb) * reception.Passes(beatHz) : 0;
        double phase = ContinuedPhase(path), step = Math.Tau * beatHz / reception.SampleRateHz;
        int channels = reception.AzimuthsDeg.Count;
        Complex turn = Complex.FromPolarCoordinates(1, step), start = Complex.FromPolarCoordinates(peak, phase);
        for (int channel = 0; channel < channels; channel++)
        {
            // The beat is the oscillator times the conjugate of the echo.
            Complex beat = start * Complex.Conjugate(field.Along(reception.AzimuthsDeg[channel]));
            for (int i = channel; i < values.Length; i += channels, beat *= turn)
            {
                values[i] += beat.Real;
            }
        }

        paths.Add(path with { Phase = (phase + (step * values.Length / channels)) % Math.Tau });
    }

    private double ContinuedPhase(Path path)
    {
        (double? phase, double nearestKm) = (null, SamePathKm);
        foreach (Path old in earlier)
        {
            if (old.Mode == path.Mode && old.Hops == path.Hops && Math.Abs(old.HeightKm - path.HeightKm) < nearestKm)
            {
                (phase, nearestKm) = (old.Phase, Math.Abs(old.HeightKm - path.HeightKm));
            }
        }

        return phase ?? Math.Tau * random.NextDouble();
    }

    private readonly record struct Path(WaveMode Mode, int Hops, double HeightKm, double Phase);
}
