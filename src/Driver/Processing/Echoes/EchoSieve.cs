using IonoHil.Core;
using IonoHil.Driver.Processing.Cleaning;
using static System.FormattableString;

namespace IonoHil.Driver.Processing.Echoes;

/// <summary>Takes out the detections that are not first-hop echoes.</summary>
internal static class EchoSieve
{
    private const double ShortestToneMhz = 2;

    /// <summary>The extent of a detection whose trace is too steep to measure.</summary>
    private const double UnmeasuredKm = 20;

    // At 16 dB under one echo in a hundred misses the threshold, and noise never lifts one from there to 20 dB.
    private const double UnbiasedSnr = 40, SureSnr = 100, MissedSnr = 10;

    /// <summary>Done here, since a detection that is too weak or steep to report still gives its later hops away.</summary>
    public static IEnumerable<Detection> WithoutRepeatedPaths(IEnumerable<Detection> detections, IReadOnlyList<WaveMode?> modes)
    {
        RangedEcho Ranged(Detection echo) =>
            new(echo.HeightKm, (3 * echo.SpreadKm) + (echo.IsMeasured ? 0 : UnmeasuredKm), Dsp.Db(echo.Power), modes[echo.Track]);
        return
            from column in detections.GroupBy(echo => echo.Column)
            let direct = column.Where(echo => !column.Any(first => RepeatedPaths.IsLaterHop(Ranged(echo), Ranged(first))))
                .ToArray()
            from echo in direct
            where !direct.Any(upper => !ReferenceEquals(upper, echo)
                && direct.Any(lower => RepeatedPaths.IsMixedPath(Ranged(echo), Ranged(upper), Ranged(lower))))
            select echo;
    }

    /// <summary>
    /// Near the threshold only the echoes that noise has lifted are found, so their amplitudes read high. Choosing by an
    /// echo's own level would only move that bias up, so the choice goes by its neighbours, whose noise is independent.
    /// </summary>
    public static Func<Detection, bool> HasFairAmplitude(IEnumerable<Detection> detections, double stepKhz)
    {
        Func<Detection, IEnumerable<Detection?>> neighbours = Neighbours(detections, stepKhz);
        return echo =>
            echo.Snr >= SureSnr || neighbours(echo).Average(next => Dsp.Db(next?.Snr ?? MissedSnr)) >= Dsp.Db(UnbiasedSnr);
    }

    /// <summary>A cusp, or the fill across a burst, leaves faint splashes at the same frequency.</summary>
    public static IEnumerable<Detection> WithoutSplashes(IEnumerable<Detection> detections) =>
        detections.GroupBy(echo => echo.Column).SelectMany(column => column.Where(echo => !column.Any(strong =>
            strong.Track == echo.Track
            && strong.Power > 30 * echo.Power
            && (!strong.IsMeasured || strong.ResolutionKm > 4 || strong.Cautions.HasFlag(EchoCautions.Spread)
                || (echo.RepairedShare > 0.02 && Math.Abs(strong.HeightKm - echo.HeightKm) < 40)))));

    /// <summary>A trace goes on at a neighbouring frequency; noise and the remains of a burst do not.</summary>
    public static List<Detection> WithoutStrays(IReadOnlyCollection<Detection> detections, double stepKhz)
    {
        Func<Detection, IEnumerable<Detection?>> neighbours = Neighbours(detections, stepKhz);
        return [.. detections.Where(echo => neighbours(echo).Any(next => next is not null))];
    }

    /// <summary>
    /// Hum is subtracted to about a twentieth, so on its lines what is much weaker than it was cannot be trusted.
    /// </summary>
    public static IEnumerable<Detection> WithoutHumRemains(
        IEnumerable<Detection> detections, IReadOnlyList<HumLine> hum, double fullScalePower) =>
        from echo in detections
        let humPower = fullScalePower * hum.Where(line => Math.Abs(line.HeightKm - echo.HeightKm) < 3 * echo.ResolutionKm)
            .Sum(line => line.Power)
        where echo.Power > humPower / 30
        select echo.With(EchoCautions.Interference, echo.Power < humPower / 2);

    /// <summary>A tone in the audio keeps one height and one level through the whole sweep, as no layer does.</summary>
    public static List<Detection> WithoutSteadyTones(
        List<Detection> detections, int columns, double stepKhz, Func<double, double> beatHz, List<string> warnings)
    {
        // Over a short sweep a layer may be as steady, so there only hum counts, which may have been too brief to track.
        bool Suspect(double hz) => columns * stepKhz >= ShortestToneMhz * 1e3
            || Math.Min(Math.Abs(Math.IEEERemainder(hz, 50)), Math.Abs(Math.IEEERemainder(hz, 60))) < 0.005 * hz;

        HashSet<double> named = [];
        foreach (var band in detections.GroupBy(echo => (echo.Track, Math.Round(echo.HeightKm)))
            .Where(band => band.Count() > columns / 4))
        {
            double heightKm = Dsp.Median(band.Select(echo => echo.HeightKm)), power = Dsp.Median(band.Select(echo => echo.Power));
            bool Near(Detection echo, double reachKm, double withinDb) =>
                echo.Track == band.Key.Track && Math.Abs(echo.HeightKm - heightKm) < reachKm
                    && Math.Abs(Dsp.Db(echo.Power / power)) < withinDb;
            if (Suspect(beatHz(heightKm)) && detections.Count(echo => Near(echo, 0.6, 3)) > Math.Max(1, 0.7 * columns))
            {
                detections = [.. detections.Where(echo => !Near(echo, 5, 10))
                    .Select(echo => echo.With(EchoCautions.Interference, Near(echo, 10, 25)))];
                if (named.Add(Math.Round(beatHz(heightKm))))
                {
                    warnings.Add(
                        Invariant($"A steady tone at {beatHz(heightKm):0} Hz hides weak echoes near {heightKm:0} km."));
                }
            }
        }

        return detections;
    }

    /// <summary>What continues an echo's trace, if anything, at two frequencies on either side.</summary>
    private static Func<Detection, IEnumerable<Detection?>> Neighbours(IEnumerable<Detection> detections, double stepKhz)
    {
        // Nearer columns share much of their window, and so their noise.
        int apart = (int)Math.Ceiling(20 / stepKhz);
        ILookup<(int, int), Detection> cells = detections.ToLookup(echo => (echo.Track, echo.Column));
        Detection? Next(Detection echo, int columns) => cells[(echo.Track, echo.Column + columns)].FirstOrDefault(next =>
            Math.Abs(next.HeightKm - echo.HeightKm) < (Math.Abs(columns) * stepKhz * (0.3 + Math.Max(Slope(echo), Slope(next))))
            && Math.Abs(Dsp.Db(next.Power / echo.Power)) < 15);
        return echo => new[] { -2, -1, 1, 2 }.Select(steps => Next(echo, steps * apart));
    }

    /// <summary>
    /// A generous bound in km per kHz: the spread is the slope times the window's rms length, c/(8π · resolution).
    /// </summary>
    private static double Slope(Detection echo) => 2 * echo.SpreadKm * echo.ResolutionKm * 8e3 * Math.PI / Plasma.LightSpeedKmS;
}
