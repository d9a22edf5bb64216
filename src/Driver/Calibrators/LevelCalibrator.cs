using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Processing;
using IonoHil.Driver.Processing.Echoes;
using static System.FormattableString;

namespace IonoHil.Driver.Calibrators;

/// <summary>
/// A second hop has twice the first's absorption, twice its path and one ground loss G. In decibels, 2A₁ − A₂ − 6.02 − G is
/// therefore the first hop without absorption, which the radiated power gives. Only o echoes are used, because their
/// spreading depends far less on the profile than the x mode's.
/// </summary>
internal static class LevelCalibrator
{
    // 17 dB: nearer the threshold only the lucky second hops are found.
    private const double LeastSnr = 50;
    private const double SameHopKm = 15, StraightKm = 3, LargestErrorDb = 2;
    private const int FewestPairs = 10;

    /// <summary>The critical frequency over that of the last strong echo.</summary>
    private const double EndRatio = 1.02;

    /// <param name="recording">An ordinary sweep.</param>
    /// <param name="settings">Its calibration must have no level part.</param>
    /// <param name="powerW">The radiated power.</param>
    /// <param name="groundLossDb">Of one reflection.</param>
    /// <param name="focusingDb">
    /// By frequency and critical frequency, how much the field lifts an o echo above a mirror's at its virtual height.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    public static AbsoluteLevel Measure(
        Recording recording, ProcessingSettings settings, double powerW, double groundLossDb,
        Func<double, double?, double> focusingDb, CancellationToken cancellation)
    {
        CleanSweep sweep = new(recording, settings, cancellation);
        ModeSeparator modes = new(settings.Field, sweep.Antennas, sweep.Signal.IsComplex);
        if (modes.Modes is not [WaveMode.Ordinary, _])
        {
            throw new CalibrationException("It needs two working channels, to take the o echoes alone.");
        }

        List<Detection> detections = sweep.Detect(modes, cancellation);
        List<Detection> echoes = [.. new ModeLeakage(detections).Sift(detections)
            .Where(echo => echo is { Track: 0, IsMeasured: true, Cautions: EchoCautions.None, Snr: > LeastSnr })];
        var pairs = (
            from first in EchoSieve.WithoutRepeatedPaths(echoes, [.. WaveModes.Both])
            join second in echoes on first.Column equals second.Column
            where first.SpreadKm < StraightKm && Math.Abs(second.HeightKm - (2 * first.HeightKm)) < SameHopKm
            select (First: first, Second: second)).ToList();
        if (pairs.Count < FewestPairs)
        {
            throw new CalibrationException(
                Invariant($"Only {pairs.Count} o echoes have a clear second hop, and it needs {FewestPairs}. ")
                + "Try at night, when absorption is low, with max_height_km at twice the F trace or more.");
        }

        // The o trace's end gives the critical frequency, unless the sweep ends first.
        double endMhz = EndRatio * echoes.Max(echo => echo.FrequencyMhz);
        double? criticalMhz = endMhz < settings.Sweep.StopMhz ? endMhz : null;
        var (shortfallDb, errorDb) = Dsp.MedianAndError([.. pairs.Select(pair =>
            MirrorDb(powerW, pair.First.HeightKm) + focusingDb(pair.First.FrequencyMhz, criticalMhz) + Dsp.Db(4) + groundLossDb
                - Dsp.Db(pair.First.Power * pair.First.Power / pair.Second.Power))]);
        double offsetKm = Dsp.Median(pairs.Select(pair => (2 * pair.First.HeightKm) - pair.Second.HeightKm));
        return errorDb <= LargestErrorDb
            ? new(
                recording.Info.Start?.Utc ?? default, sweep.Antennas.FullScaleDb + shortfallDb, errorDb, groundLossDb, powerW,
                2e6 * offsetKm / Plasma.LightSpeedKmS, pairs.Count)
            : throw new CalibrationException(
                Invariant($"The hops fix the level only to {errorDb:0.0} dB. Try under a quieter sky."));
    }

    /// <summary>E = √(30 W)/r from a mirror at that height, in dB over 1 µV/m.</summary>
    private static double MirrorDb(double powerW, double heightKm) => Dsp.Db(30e6 * powerW / (4 * heightKm * heightKm));
}
