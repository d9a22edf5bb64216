using System.Numerics;
using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Emulator.Sky;

/// <summary>One path's complex beat on each channel, at the start of a slice.</summary>
internal readonly record struct Tone(double BeatHz, Complex First, Complex Second);

/// <summary>The beat of the oscillator with what the transmitter sent one delay earlier, along every path.</summary>
internal sealed class SkyWaves(IonosphereModel model, IRadioSource source, Reception reception)
{
    private const double GroundLossDb = 6, SecondHopSpreadingDb = 6.02;

    // The antennas stand 30 m apart, and each sees the transmitter's near field in a phase of its own.
    private const double GroundWaveKm = 0.015, GroundWaveDb = 50;
    private const double SamePathKm = 30;
    private const double LoopBelowFullScaleDb = 18;

    private readonly EchoTable table = new(model);
    private readonly Random random = new(reception.Seed);
    private readonly List<SkyEcho> echoes = [], exact = [];
    private readonly List<Tone> tones = [];
    private List<Path> paths = [], earlier = [];

    /// <summary>When the capture began, which is when the sky is as the model has it.</summary>
    private double? firstS;

    /// <summary>Adds the real part of a slice of frames.</summary>
    public void Add(Span<double> values, double startS)
    {
        int channels = reception.AzimuthsDeg.Count;
        foreach (Tone tone in Slice(startS, values.Length / channels / reception.SampleRateHz))
        {
            double peak = reception.Passes(tone.BeatHz);
            Complex turn = Complex.FromPolarCoordinates(1, Math.Tau * tone.BeatHz / reception.SampleRateHz);
            for (int channel = 0; channel < channels; channel++)
            {
                Complex beat = peak * (channel == 0 ? tone.First : tone.Second);
                for (int i = channel; i < values.Length; i += channels, beat *= turn)
                {
                    values[i] += beat.Real;
                }
            }
        }
    }

    /// <summary>The beats of a slice so short that each keeps one frequency through it. Valid until the next call.</summary>
    public List<Tone> Slice(double startS, double lengthS)
    {
        double middleS = startS + (lengthS / 2);
        double sinceS = middleS - (firstS ??= startS);
        (paths, earlier) = (earlier, paths);
        paths.Clear();
        echoes.Clear();
        tones.Clear();
        if (reception.LoopBack)
        {
            double loopKm = (reception.Instrument.LoopDelayUs ?? Instrument.SoundCardLoopDelayUs) * 1e-6 / DelayS(1);
            Mix(middleS, lengthS, new(default, 0, loopKm, 0), reception.FullScaleDb - LoopBelowFullScaleDb, null);
            return tones;
        }

        if (source.Oscillator(middleS).IsOn && source.Transmitter(middleS) is { FrequencyHz: > 0 and < 100e6 } now)
        {
            table.Collect(now.FrequencyHz, sinceS, echoes);
        }

        foreach (SkyEcho echo in echoes)
        {
            for (int hops = 1; hops <= (reception.Interference ? 2 : 1); hops++)
            {
                // What arrives now left on a lower frequency, and has that frequency's delay.
                double sentHz = source.Transmitter(middleS - DelayS(hops * echo.HeightKm)).FrequencyHz;
                if (sentHz > 0 && SameRayAt(sentHz, sinceS, echo) is { } sent)
                {
                    double levelDb =
                        sent.LosslessDb - (hops * sent.AbsorptionDb) - ((hops - 1) * (GroundLossDb + SecondHopSpreadingDb));
                    JonesVector field = JonesVector.OfMode(sent.Mode, sentHz * 1e-6, model.Field);
                    Mix(middleS, lengthS, new(sent.Mode, hops, hops * sent.HeightKm, 0) { DopplerHz = hops * sent.DopplerHz },
                        levelDb, field);
                }
            }
        }

        if (reception.Interference && source.Oscillator(middleS).IsOn)
        {
            Mix(middleS, lengthS, new(default, 0, GroundWaveKm, 0), GroundWaveDb, new JonesVector(0.8, new(0.3, 0.5)));
        }

        return tones;
    }

    private static double DelayS(double heightKm) => 2 * heightKm / Plasma.LightSpeedKmS;

    private SkyEcho? SameRayAt(double frequencyHz, double timeS, SkyEcho echo)
    {
        exact.Clear();
        table.Collect(frequencyHz, timeS, exact);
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

    /// <summary>Without a field, the path is the loop, which passes no antenna.</summary>
    private void Mix(double middleS, double lengthS, Path path, double levelDb, JonesVector? field)
    {
        Instrument instrument = reception.Instrument;
        RadioOutput oscillator = source.Oscillator(middleS);
        RadioOutput sent = source.Transmitter(middleS - DelayS(path.HeightKm) - (instrument.DelayUs * 1e-6));
        double beatHz = oscillator.FrequencyHz - sent.FrequencyHz - path.DopplerHz, phase = ContinuedPhase(path);
        paths.Add(path with { Phase = (phase + (Math.Tau * beatHz * lengthS)) % Math.Tau });
        if (!sent.IsOn || !oscillator.IsOn)
        {
            return;
        }

        // The beat is the oscillator times the conjugate of the echo.
        IReadOnlyList<double> azimuths = reception.AzimuthsDeg;
        Complex start = Complex.FromPolarCoordinates(sent.Amplitude * reception.Peak(levelDb), phase);
        Complex Beat(int channel) => start * Complex.Conjugate(
            instrument.ReceiverGain(channel, sent.FrequencyHz)
            * (field?.Along(azimuths[instrument.Swapped ? azimuths.Count - 1 - channel : channel])
                * instrument.AntennaGain(channel, sent.FrequencyHz) ?? 1));
        tones.Add(new(beatHz, Beat(0), azimuths.Count > 1 ? Beat(1) : 0));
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

    private readonly record struct Path(WaveMode Mode, int Hops, double HeightKm, double Phase)
    {
        public double DopplerHz { get; init; }
    }
}
