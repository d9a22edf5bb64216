using System.Numerics;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Processing.Echoes;
using IonoHil.Driver.Processing.Timing;
using static System.FormattableString;

namespace IonoHil.Driver.Processing;

/// <summary>From a recording, whole or in part, to calibrated ionograms and first-hop echoes. Pure and thread-safe.</summary>
internal static class SweepProcessor
{
    // Above this share of the sample rate, a sound card's filter takes its toll.
    public const double UsableBand = 0.4;

    private const double LeastHeightKm = 300;
    private const double InseparableLeak = 0.5, PoorLeak = 0.1;

    /// <summary>The ionograms span the whole sweep, and are empty where nothing was recorded.</summary>
    public static Sounding Process(Recording recording, ProcessingSettings settings, CancellationToken cancellation = default)
    {
        (recording, settings, SoundingFlaws flaws) = Timebase.Set(recording, settings);
        List<string> warnings = [.. recording.Info.Warnings, .. Coverage(recording, settings.Sweep)];
        double reachKm = ReachKm(recording.Info.Format, settings.Sweep, recording.Info.OffsetHz);
        warnings.AddRange(
            reachKm < 0.9 * settings.Grid.MaxHeightKm ? [Limit(recording.Info.Format, settings.Sweep, reachKm)] : []);
        CleanSweep sweep = new(recording, settings, cancellation);
        Baseband signal = sweep.Signal;
        ModeSeparator separator = new(settings.Field, sweep.Antennas, signal.IsComplex);
        List<Detection> detections = sweep.Detect(separator, cancellation);
        warnings.AddRange(sweep.Warnings);
        ModeLeakage leakage = new(detections);
        if (leakage.Typical > InseparableLeak)
        {
            warnings.Add("Each trace shows in both modes, so they are not separated. Check the antennas and the field.");
            int louder = signal.Channels[0].Sum(Dsp.Power) >= signal.Channels[1].Sum(Dsp.Power) ? 0 : 1;
            sweep.Keep([louder]);
            separator = new(settings.Field, sweep.Antennas, signal.IsComplex);
            detections = sweep.Detect(separator, cancellation);
            warnings.AddRange(sweep.Warnings);
        }
        else if (leakage.Typical > PoorLeak)
        {
            warnings.Add(Invariant($"The modes are only {-20 * Math.Log10(leakage.Typical):0} dB apart. ")
                + "Check the channels' gains and phases, the antennas' azimuths and the field.");
        }

        detections = [.. EchoSieve.WithoutSplashes(EchoSieve.WithoutRepeatedPaths(leakage.Sift(detections), separator.Modes))];
        detections = EchoSieve.WithoutStrays(detections, settings.Grid.StepKhz).FindAll(echo => echo.IsMeasured);
        warnings.AddRange(detections.Count == 0 ? ["No echo was found."] : []);
        Echo Dated(Echo echo) => echo with
        {
            Time = recording.Info.Start?.Utc.AddSeconds(settings.Sweep.TimeSAt(echo.FrequencyMhz)),
        };
        SoundingDoubts doubts = new()
        {
            FrequencyMhz = recording.Info.AlignmentS * settings.Sweep.RateKhzS / 1e3 ?? 0,
            HeightKm = recording.Info.RangeDoubtKm,
            Flaws = flaws | (sweep.HasLostChannel ? SoundingFlaws.LostChannel : 0),
        };
        return new()
        {
            Echoes = ToEchoes(detections, separator, settings.Grid.StepKhz).ConvertAll(Dated),
            ChirpRateKhzS = settings.Sweep.RateKhzS,
            Ionograms = IonogramBuilder.Build(signal, separator, settings.Sweep, cancellation),
            Time = recording.Info.Start?.Utc,
            Warnings = [.. warnings.Union(doubts.Warnings)],
            Doubts = doubts,
            HasMeasuredDelay = settings.MeasuredDelayUs is not null,
        };
    }

    /// <summary>The whole multiples of a step within a range.</summary>
    public static double[] Frequencies(double fromMhz, double toMhz, double stepKhz)
    {
        int first = (int)Math.Ceiling((fromMhz * 1e3 / stepKhz) - 1e-3), last = (int)Math.Floor((toMhz * 1e3 / stepKhz) + 1e-3);
        return [.. Enumerable.Range(first, Math.Max(0, last - first + 1)).Select(index => index * stepKhz / 1e3)];
    }

    /// <summary>The greatest height whose beat the samples hold. Throws if that is too low for the F layer.</summary>
    public static double ReachKm(BeatFormat format, Sweep sweep, double offsetHz = 0) =>
        ((UsableBand * format.SampleRateHz) - offsetHz) / sweep.BeatHzPerKm is var reachKm && reachKm >= LeastHeightKm
            ? reachKm
            : throw new InputException($"{Limit(format, sweep, reachKm)} Sample faster or sweep slower.");

    private static string Limit(BeatFormat format, Sweep sweep, double reachKm) =>
        Invariant($"At {sweep.RateKhzS:0.#} kHz/s, {format.SampleRateHz:0} samples a second reach only {reachKm:0} km.");

    private static IEnumerable<string> Coverage(Recording recording, Sweep sweep)
    {
        if (recording.DurationS < sweep.DurationS - (10 / sweep.RateKhzS))
        {
            double endMhz = sweep.FrequencyMhzAt(recording.DurationS);
            yield return Invariant(
                $"The recording is incomplete: it ends at {endMhz:0.00} MHz, and the sweep at {sweep.StopMhz:0.00} MHz.");
        }
        else if (recording.DurationS > 1.02 * sweep.DurationS && recording.Info.AlignmentS is null)
        {
            yield return Invariant($"The recording lasts {recording.DurationS:0.0} s and the sweep {sweep.DurationS:0.0} s. ")
                + "The rest is ignored; if the sweep's rate or start is wrong, so is every result.";
        }

        if (recording.Info.Gaps is { Count: > 0 } gaps)
        {
            double lostS = gaps.Sum(gap => (double)gap.Count) / recording.Info.Format.SampleRateHz;
            yield return Invariant($"{lostS:0.00} s of samples were lost, in {gaps.Count} {(gaps.Count == 1 ? "gap" : "gaps")}.");
        }
    }

    private static List<Echo> ToEchoes(List<Detection> detections, ModeSeparator separator, double stepKhz)
    {
        Func<Detection, bool> isFair = EchoSieve.HasFairAmplitude(detections, stepKhz);
        Func<Detection, Complex?> shareOf = ModeLeakage.CleanShares(detections);
        return
        [
            .. from echo in detections
               orderby echo.Track, echo.Column, echo.HeightKm
               let mode = separator.Modes[echo.Track]
               select new Echo(echo.FrequencyMhz, mode, isFair(echo) ? Dsp.Db(echo.Power) : null, echo.HeightKm)
               {
                   SnrDb = Dsp.Db(echo.Snr),
                   Polarization = mode is { } known && shareOf(echo) is { } share
                       ? separator.Ellipse(known, echo.FrequencyMhz, share)
                       : null,

                   // On one antenna the modes beat, and their fades would pass for minima.
                   Cautions = echo.Cautions | (mode is null ? EchoCautions.Blended : EchoCautions.None),
               },
        ];
    }
}
