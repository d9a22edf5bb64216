using MathNet.Numerics;
using Complex = System.Numerics.Complex;

namespace IonoHil.Driver.Processing.Cleaning;

/// <summary>A line of hum in one channel: the height that it would pass for, and its power as a share of full scale.</summary>
internal readonly record struct HumLine(double HeightKm, double Power);

/// <summary>
/// Subtracts mains hum. A notch would not do: at 100 kHz/s, 150 Hz is 225 km, on the F trace. Instead the steadiest line
/// gives the mains' phase, each harmonic is measured against it where no echo is near, and that is carried across the rest.
/// </summary>
internal sealed class MainsHum
{
    private const double HopS = 0.25;
    private const int FewestBlocks = 10, MostHarmonics = 24;
    private const double MainsTolerance = 0.005, SteadyHz = 0.25, SteadyDb = 1.5, SteadyShare = 0.6;
    private const double PhaseMemoryBlocks = 3, LevelMemoryBlocks = 16;
    private const double Significance = 30;

    private readonly Baseband signal;
    private readonly int hop, blocks;
    private readonly double[] window;
    private readonly bool[] whole;
    private readonly List<HumLine> removed = [];

    private MainsHum(Baseband signal)
    {
        (this.signal, hop) = (signal, Math.Max(1, (int)Math.Round(HopS * signal.RateHz)));
        (blocks, window) = (Math.Max(0, (signal.Length / hop) - 1), Window.HannPeriodic(2 * hop));
        whole =
            [.. Enumerable.Range(0, blocks).Select(block => !signal.Presence.AsSpan(block * hop, 2 * hop).ContainsAnyExcept(1))];
    }

    /// <summary>Returns the lines that it took out.</summary>
    public static IReadOnlyList<HumLine> Remove(Baseband signal)
    {
        MainsHum hum = new(signal);
        if (hum.whole.Count(isWhole => isWhole) >= FewestBlocks)
        {
            Line[] lines = [.. hum.Harmonics(50), .. hum.Harmonics(60)];
            if (lines.Where(line => line.IsSteady && hum.IsPeak(line))
                .MinBy(line => line.Jitter / line.Harmonic) is { } reference)
            {
                hum.Subtract(reference, lines.Where(line => line.MainsHz == reference.MainsHz));
            }
        }

        return hum.removed;
    }

    private IEnumerable<Line> Harmonics(double mainsHz) =>
        Enumerable.Range(1, Math.Min(MostHarmonics, (int)(signal.BandHz / mainsHz)))
            .Select(harmonic => Examine(mainsHz, harmonic));

    /// <summary>A frequency's phasor in each channel and block.</summary>
    private Complex[][] Demodulate(double frequencyHz)
    {
        double radiansPerSample = Math.Tau * frequencyHz / signal.RateHz;
        Complex[] kernel = [.. window.Select((weight, i) => Complex.FromPolarCoordinates(weight / hop, -radiansPerSample * i))];
        Complex Phasor(Complex[] samples, int first)
        {
            Complex sum = 0;
            for (int i = 0; i < kernel.Length; i++)
            {
                sum += samples[first + i] * kernel[i];
            }

            return sum * Complex.FromPolarCoordinates(1, -radiansPerSample * first);
        }

        return [.. signal.Channels.Select(samples =>
            Enumerable.Range(0, blocks).Select(b => Phasor(samples, b * hop)).ToArray())];
    }

    /// <summary>A flat trace some hertz away is steady too, through a side lobe, but it is stronger to one side.</summary>
    private bool IsPeak(Line line)
    {
        static double Level(Complex[][] phasors) => phasors.Sum(series => Dsp.Median(series.Select(Dsp.Power)));
        double hz = line.MainsHz * line.Harmonic, binHz = 0.5 / HopS;
        return Level(line.Phasors) > 1.2 * Math.Max(Level(Demodulate(hz - binHz)), Level(Demodulate(hz + binHz)));
    }

    private Line Examine(double mainsHz, int harmonic)
    {
        double radiansPerHz = Math.Tau * hop / signal.RateHz;
        Complex[][] phasors = Demodulate(mainsHz * harmonic);
        Complex[] turns = new Complex[blocks];
        foreach (Complex[] series in phasors)
        {
            for (int block = 1; block < blocks; block++)
            {
                turns[block] += whole[block] && whole[block - 1] ? series[block] * Complex.Conjugate(series[block - 1]) : 0;
            }
        }

        Complex[] seen = [.. turns.Where(turn => turn != 0)];
        double step = Dsp.Median(seen.Select(turn => turn.Phase));
        double levelDb = Dsp.Median(seen.Select(turn => Dsp.Db(turn.Magnitude)));
        bool Fits(Complex turn) => turn != 0
            && Math.Abs(turn.Phase - step) < SteadyHz * radiansPerHz && Math.Abs(Dsp.Db(turn.Magnitude) - levelDb) < SteadyDb;
        bool steady = seen.Count(Fits) > SteadyShare * seen.Length
            && Math.Abs(step) < MainsTolerance * mainsHz * harmonic * radiansPerHz;
        double jitter = Dsp.Median(seen.Select(turn => Math.Abs(Dsp.Db(turn.Magnitude) - levelDb)));

        // Where the line cannot be seen, it turns as it last did.
        double[] steps = new double[blocks];
        double last = turns.FirstOrDefault(Fits).Phase;
        for (int block = 0; block < blocks; block++)
        {
            steps[block] = last = Fits(turns[block]) ? turns[block].Phase : last;
        }

        return new(mainsHz, harmonic, phasors, steps, steady, jitter);
    }

    private void Subtract(Line reference, IEnumerable<Line> lines)
    {
        // The mains' phase against its nominal frequency: the summed steps, then whatever they left over.
        double[] phase = new double[blocks];
        for (int block = 1; block < blocks; block++)
        {
            phase[block] = phase[block - 1] + reference.Steps[block];
        }

        Complex[] left =
            Follow(reference.Phasors.MaxBy(series => Dsp.Median(series.Select(Dsp.Power)))!, phase, 1, PhaseMemoryBlocks).Course;
        double correction = 0;
        for (int block = 1; block < blocks; block++)
        {
            correction += (left[block] * Complex.Conjugate(left[block - 1])).Phase;
            phase[block] += correction;
        }

        foreach (Line line in lines)
        {
            double multiple = (double)line.Harmonic / reference.Harmonic;
            for (int channel = 0; channel < signal.Channels.Length; channel++)
            {
                var (course, significant) = Follow(line.Phasors[channel], phase, multiple, LevelMemoryBlocks);
                if (significant)
                {
                    Subtract(signal.Channels[channel], line, course, phase, multiple);
                    double power = (signal.IsComplex ? 1 : 4) * Dsp.Median(course.Select(Dsp.Power));
                    removed.Add(new(line.MainsHz * line.Harmonic / signal.HzPerKm, power));
                }
            }
        }
    }

    /// <summary>
    /// A line's slow course against the mains. Blocks in which it flutters have an echo near, and count for little.
    /// </summary>
    private (Complex[] Course, bool Significant) Follow(Complex[] phasors, double[] phase, double multiple, double memory)
    {
        Complex[] locked =
            [.. phasors.Select((phasor, block) => phasor * Complex.FromPolarCoordinates(1, -multiple * phase[block]))];
        double level = Dsp.Median(locked.Select(value => value.Magnitude));
        double[] flutter = new double[blocks];
        for (int block = 0; block < blocks; block++)
        {
            // An echo that rests on the line for a moment does not flutter, but it does raise the level.
            int from = Math.Max(0, block - 3), to = Math.Min(blocks - 1, block + 3);
            for (int near = from; near < to; near++)
            {
                double excess = Math.Max(0, locked[near].Magnitude - level);
                flutter[block] += ((locked[near + 1] - locked[near]).Power() + (excess * excess)) / (to - from);
            }
        }

        double quiet = flutter.Where((_, block) => whole[block]).Order().ElementAt(whole.Count(isWhole => isWhole) / 10) + 1e-30;
        double[] trust = [.. flutter.Select((value, block) => whole[block] ? Math.Pow(quiet / (quiet + value), 2) : 0)];
        Complex[] course = new Complex[blocks];
        for (int block = 0; block < blocks; block++)
        {
            double total = 0;
            for (int other = Math.Max(0, block - 400); other < Math.Min(blocks, block + 400); other++)
            {
                double distance = (other - block) / memory;
                double weight = trust[other] / (1 + (distance * distance * distance * distance));
                (course[block], total) = (course[block] + (weight * locked[other]), total + weight);
            }

            course[block] = total > 0 ? course[block] / total : 0;
        }

        Complex sum = locked.Select((value, block) => trust[block] * value).Aggregate(Complex.Add);
        return (course, sum.Power() > Significance * trust.Select((weight, block) => weight * weight * flutter[block]).Sum());
    }

    private void Subtract(Complex[] samples, Line line, Complex[] course, double[] phase, double multiple)
    {
        double radiansPerSample = Math.Tau * line.MainsHz * line.Harmonic / signal.RateHz;
        for (int i = 0; i < samples.Length; i++)
        {
            double position = ((double)i / hop) - 1;
            int block = Math.Clamp((int)position, 0, blocks - 2);
            double angle = (radiansPerSample * i) + (multiple * double.Lerp(phase[block], phase[block + 1], position - block));
            Complex level = course[block] + ((position - block) * (course[block + 1] - course[block]));
            Complex hum = level * Complex.FromPolarCoordinates(signal.Presence[i], angle);
            samples[i] -= signal.IsComplex ? hum : 2 * hum.Real;
        }
    }

    /// <summary>One harmonic: its phasor in each channel and block, and how far that turned from block to block.</summary>
    private sealed record Line(double MainsHz, int Harmonic, Complex[][] Phasors, double[] Steps, bool IsSteady, double Jitter);
}
