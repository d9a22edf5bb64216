using IonoHil.Core;
using static System.FormattableString;

namespace IonoHil.Driver;

/// <summary>Takes out the detections that are not first-hop echoes.</summary>
internal static class EchoSieve
{
    private const int MostHops = 6;
    private const double ShortestToneMhz = 2, HiddenKm = 6;

    /// <summary>
    /// A later hop lies at a multiple of a stronger echo's height. The ground mostly keeps the mode, so an echo of the other
    /// mode must be much stronger to explain it: an o trace at 500 km over an x trace at 250 km is no second hop.
    /// Where the modes are not separated, a first hop may be hidden under the other mode's, a little way off.
    /// </summary>
    public static IEnumerable<Detection> WithoutLaterHops(IEnumerable<Detection> detections, bool modesSeparated) =>
        detections.GroupBy(echo => echo.Column).SelectMany(column => column.Where(echo => !column.Any(first =>
            Math.Round(echo.HeightKm / first.HeightKm) is >= 2 and <= MostHops and var hops
            && first.Power > echo.Power * (first.Track == echo.Track ? 1 : 10)
            && Math.Abs((echo.HeightKm / hops) - first.HeightKm)
                < Reach(first) + (2 * echo.SpreadKm / hops) + (modesSeparated ? 0 : HiddenKm))));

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
        // Nearer columns share much of their window, and so their noise.
        int apart = (int)Math.Ceiling(20 / stepKhz);
        ILookup<(int, int), Detection> cells = detections.ToLookup(echo => (echo.Track, echo.Column));
        bool Continues(Detection echo, int columns) => cells[(echo.Track, echo.Column + columns)].Any(next =>
            Math.Abs(next.HeightKm - echo.HeightKm) < (Math.Abs(columns) * stepKhz * (0.3 + Math.Max(Slope(echo), Slope(next))))
            && Math.Abs(Dsp.Db(next.Power / echo.Power)) < 15);
        return [.. detections.Where(echo => new[] { -2, -1, 1, 2 }.Any(steps => Continues(echo, steps * apart)))];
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
        List<Detection> detections, int columns, double stepKhz, double hzPerKm, List<string> warnings)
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
            if (Suspect(heightKm * hzPerKm) && detections.Count(echo => Near(echo, 0.6, 3)) > Math.Max(1, 0.7 * (columns - 2)))
            {
                detections = [.. detections.Where(echo => !Near(echo, 5, 10))
                    .Select(echo => echo.With(EchoCautions.Interference, Near(echo, 10, 25)))];
                if (named.Add(Math.Round(heightKm * hzPerKm)))
                {
                    warnings.Add(
                        Invariant($"A steady tone at {heightKm * hzPerKm:0} Hz hides weak echoes near {heightKm:0} km."));
                }
            }
        }

        return detections;
    }

    private static double Reach(Detection first) =>
        2 + (0.01 * first.HeightKm) + (first.IsMeasured ? 0 : 20) + (3 * first.SpreadKm);

    /// <summary>
    /// A generous bound in km per kHz: the spread is the slope times the window's rms length, c/(8π · resolution).
    /// </summary>
    private static double Slope(Detection echo) => 2 * echo.SpreadKm * echo.ResolutionKm * 8e3 * Math.PI / Plasma.LightSpeedKmS;
}
