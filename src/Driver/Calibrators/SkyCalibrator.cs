using System.Numerics;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Processing;
using IonoHil.Driver.Processing.Echoes;
using static System.FormattableString;

namespace IonoHil.Driver.Calibrators;

/// <summary>
/// Measures the antennas on echoes. A mode's ellipse fixes the ratio of the two channels, so what an echo shows beyond that
/// ratio is imbalance. Swapped cables turn o into x, which only the traces' shapes can reveal.
/// </summary>
internal static class SkyCalibrator
{
    private const double StrongSnr = 100, SameEllipse = 0.12, LargestLeak = 0.25;
    private const int FewestEchoes = 15, MostCandidates = 200, Refinements = 2;
    private const double LargestErrorDb = 0.3, LargestErrorDeg = 2, LeastIsolationDb = 15, LeastSlopeSpanMhz = 1;

    /// <summary>The settings' calibration must have no sky part.</summary>
    public static AntennaBalance Measure(Recording recording, ProcessingSettings settings, CancellationToken cancellation)
    {
        CleanSweep sweep = new(recording, settings, cancellation);
        if (sweep.Antennas.AzimuthsDeg.Count < 2)
        {
            throw new CalibrationException("It needs two working channels, each with an antenna of its own.");
        }

        List<Sample> Detect(AntennaBalance balance)
        {
            ModeSeparator modes = new(settings.Field, sweep.Antennas, sweep.Signal.IsComplex) { Balance = balance };
            IEnumerable<Detection> strong = EchoSieve.WithoutRepeatedPaths(sweep.Detect(modes, cancellation), [null, null])
                .Where(echo => echo is { IsMeasured: true, Snr: > StrongSnr, Cautions: EchoCautions.None }
                    && echo.Power > echo.OtherPower);
            List<Sample> samples = [.. strong.Select(echo => new Sample(echo, modes))];
            return samples.Count >= FewestEchoes ? samples : throw TooFew(samples.Count);
        }

        AntennaBalance even = new(recording.Info.Start?.Utc ?? default, false, 0, 0, 0, 0);
        List<Sample> first = Detect(even);
        AntennaBalance found = Search(first, even, settings, sweep.Antennas.AzimuthsDeg);
        for (int pass = 0; pass < Refinements; pass++)
        {
            found = Refine(found, Detect(found));
        }

        return found.IsolationDb >= LeastIsolationDb ? found : throw new CalibrationException(Invariant(
            $"At best the modes are {found.IsolationDb:0} dB apart. Check the antennas' azimuths and the field."));
    }

    private static CalibrationException TooFew(int count) => new(Invariant(
        $"Only {count} strong echoes stand alone, and it needs {FewestEchoes}. Try when the traces are sharp and loud."));

    /// <summary>
    /// Takes each echo in turn for an o and for an x, with the cables either way, and sees how many others agree.
    /// </summary>
    private static AntennaBalance Search(
        List<Sample> samples, AntennaBalance even, ProcessingSettings settings, IReadOnlyList<double> azimuthsDeg)
    {
        List<Guess> guesses = [];
        foreach (bool swapped in (bool[])[false, true])
        {
            Pair Ideal(Sample sample, WaveMode mode)
            {
                JonesVector field = JonesVector.OfMode(mode, sample.Echo.FrequencyMhz, settings.Field);
                return new(field.Along(azimuthsDeg[swapped ? 1 : 0]), field.Along(azimuthsDeg[swapped ? 0 : 1]));
            }

            var ideals = samples.Select(sample => (O: Ideal(sample, WaveMode.Ordinary), X: Ideal(sample, WaveMode.Extraordinary)))
                .ToList();
            Guess Try(Complex imbalance)
            {
                var (traces, score) = (new List<(WaveMode, Detection)>(), 0.0);
                foreach (var (sample, (o, x)) in samples.Zip(ideals))
                {
                    Pair undone = sample.Seen with { Second = sample.Seen.Second / imbalance };
                    var (distance, mode) = new[]
                    {
                        (undone.DistanceTo(o), WaveMode.Ordinary), (undone.DistanceTo(x), WaveMode.Extraordinary),
                    }.Min();
                    score += Math.Max(0, 1 - (distance / SameEllipse));
                    traces.AddRange(distance < 2 * SameEllipse ? [(mode, sample.Echo)] : []);
                }

                return new(swapped, imbalance, score, traces);
            }

            guesses.AddRange(samples.Zip(ideals)
                .Where((_, i) => i % (1 + (samples.Count / MostCandidates)) == 0)
                .SelectMany(pair => new[] { pair.Second.O, pair.Second.X }.Select(ideal => pair.First.Seen.Ratio / ideal.Ratio))
                .Where(imbalance => imbalance.Magnitude is > 0.1 and < 10)
                .Select(Try));
        }

        double best = guesses.Select(guess => guess.Score).DefaultIfEmpty().Max();
        List<Guess> ordered = [.. guesses.Where(guess => guess.Score > 0.7 * best).OrderByDescending(guess => guess.Score)
            .DistinctBy(guess => (guess.Swapped, Math.Round(guess.Imbalance.Phase / (Math.PI / 4))))
            .Where(guess => ModeOrder.IsRight(guess.Traces, settings))];

        // Near circular polarization a reversed antenna and swapped cables look alike, and mend alike.
        Guess chosen = ordered.Where(guess => guess.Score > 0.9 * ordered[0].Score)
            .MinBy(guess => Math.Abs(guess.Imbalance.Phase))
            ?? throw new CalibrationException(
                "The traces do not show which is o and which is x. Sweep through both critical frequencies.");
        return even with
        {
            Swapped = chosen.Swapped,
            GainDb = Dsp.Db(chosen.Imbalance.Power()),
            PhaseDeg = double.RadiansToDegrees(chosen.Imbalance.Phase),
        };
    }

    private static AntennaBalance Refine(AntennaBalance balance, List<Sample> samples)
    {
        // An ellipse that lies along one antenna says nothing about the other.
        var left = samples
            .Where(sample => sample.Echo.CrossShare.Magnitude < LargestLeak && sample.Own.Ratio.Magnitude is > 0.2 and < 5)
            .Select(sample => (Mhz: sample.Echo.FrequencyMhz, Ratio: sample.Seen.Ratio / sample.Own.Ratio))
            .Select(point => (point.Mhz, Db: Dsp.Db(point.Ratio.Power()), Deg: double.RadiansToDegrees(point.Ratio.Phase)))
            .OrderBy(point => point.Mhz).ToList();
        if (left.Count < FewestEchoes)
        {
            throw TooFew(left.Count);
        }

        // Theil's slope, from points half the list apart.
        double atMhz = Dsp.Median(left.Select(point => point.Mhz));
        double slope = left[^1].Mhz - left[0].Mhz < LeastSlopeSpanMhz ? 0 : Dsp.Median(left.Zip(left.Skip(left.Count / 2))
            .Where(pair => pair.Second.Mhz > pair.First.Mhz)
            .Select(pair => (pair.Second.Deg - pair.First.Deg) / (pair.Second.Mhz - pair.First.Mhz)));
        var (gainDb, errorDb) = Dsp.MedianAndError([.. left.Select(point => point.Db)]);
        var (phaseDeg, errorDeg) = Dsp.MedianAndError([.. left.Select(point => point.Deg - (slope * (point.Mhz - atMhz)))]);
        return errorDb <= LargestErrorDb && errorDeg <= LargestErrorDeg
            ? balance with
            {
                GainDb = balance.GainDb + gainDb,
                PhaseDeg = Math.IEEERemainder(balance.PhaseDegAt(atMhz) + phaseDeg, 360),
                AtMhz = atMhz,
                SlopeDegPerMhz = balance.SlopeDegPerMhz + slope,
                Echoes = left.Count,
                IsolationDb = -Dsp.Db(Dsp.Median(samples.Select(sample => sample.Echo.CrossShare.Power()))),
            }
            : throw new CalibrationException(Invariant(
                $"The echoes fix the imbalance only to {errorDb:0.0} dB and {errorDeg:0.0}°. Try under a quieter sky."));
    }

    /// <summary>A wave on the two channels, at radio frequency.</summary>
    private readonly record struct Pair(Complex First, Complex Second)
    {
        public Complex Ratio => Second / First;

        /// <summary>The sine of the angle between two ellipses: 0 if they are the same, 1 if orthogonal.</summary>
        public double DistanceTo(Pair other) => Math.Sqrt(((First * other.Second) - (Second * other.First)).Power()
            / (First.Power() + Second.Power()) / (other.First.Power() + other.Second.Power()));
    }

    /// <summary>An echo as the channels saw it, and as they would have seen its mode under the balance in force.</summary>
    private sealed class Sample
    {
        public Sample(Detection echo, ModeSeparator modes)
        {
            WaveMode mode = modes.Modes[echo.Track]!.Value;
            Complex share = Complex.Conjugate(echo.CrossShare);
            Complex Seeing(int channel) => modes.Response(mode, channel, echo.FrequencyMhz)
                + (share * modes.Response(mode.Other(), channel, echo.FrequencyMhz));
            (Echo, Seen) = (echo, new(Seeing(0), Seeing(1)));
            Own = new(modes.Response(mode, 0, echo.FrequencyMhz), modes.Response(mode, 1, echo.FrequencyMhz));
        }

        public Detection Echo { get; }

        public Pair Seen { get; }

        public Pair Own { get; }
    }

    private sealed record Guess(bool Swapped, Complex Imbalance, double Score, List<(WaveMode Mode, Detection Echo)> Traces);
}
