using IonoHil.Core.Numerics;
using IonoHil.Scaling.Pairs;

namespace IonoHil.Scaling.Clutter;

/// <summary>Finds lines at constant range: a spur or hum in the receiver, which keeps its place as no layer does.</summary>
internal static class SteadyLines
{
    /// <summary>
    /// The sweep is cut into so many parts. No F trace stays in one cell through all but one, and to the sweep's end.
    /// </summary>
    private const int Parts = 6;

    /// <summary>Over a narrower sweep than this ratio of frequencies a layer may be as level.</summary>
    private const double NarrowestRatio = 2;

    /// <summary>A line shows in a part if it has this many times the peaks that the heights within a reach of it have.</summary>
    private const double Contrast = 3, BesideKm = 25;

    /// <summary>Sporadic E is as level, but it fades, and it seldom fills a sweep of this ratio from end to end.</summary>
    private const double LowestSporadicKm = 88, HighestSporadicKm = 150, SporadicRatio = 3.5, FadingDb = 2.5;

    /// <summary>A peak this much above the line's level is an echo that crosses it.</summary>
    private const double CrossingDb = 8;

    /// <summary>A line is a few cells thick in a finely stepped ionogram, and its peaks wander within them.</summary>
    private const double LeastWidthKm = 2.5;

    private const int FewestColumns = 12, FewestHumLines = 2;

    /// <summary>The end of the sweep begins at this share of its last frequency. A line has so many peaks there.</summary>
    private const double EndShare = 0.9;
    private const int FewestAtEnd = 3;

    /// <summary>Marks the peaks that lie on them.</summary>
    public static IEnumerable<ClutterFinding> Find(Picture picture)
    {
        double widthKm = Math.Max(0.75 * picture.StepKm, LeastWidthKm);
        Peak[] rising = picture.Rising;
        double[] heightsKm = Array.ConvertAll(rising, peak => peak.HeightKm);
        List<double> linesKm = [];
        int Place(double heightKm) => Array.BinarySearch(heightsKm, heightKm) is var found && found < 0 ? ~found : found;
        Peak[] Within(double heightKm, double reachKm)
        {
            Peak[] all = rising[Place(heightKm - reachKm - 1e-6)..Place(heightKm + reachKm + 1e-6)];
            return linesKm.Count == 0 ? all : Array.FindAll(all, peak => !peak.IsOnLine);
        }

        var rows = rising.GroupBy(peak => Math.Round(peak.HeightKm / widthKm)).Select(row => row.ToArray());
        foreach (Peak[] row in rows.Where(row => row.Length >= FewestColumns / 2).OrderByDescending(row => row.Length))
        {
            Peak[] near = Within(row[row.Length / 2].HeightKm, widthKm);
            double heightKm = near.Length == 0 ? double.NaN
                : (near[(near.Length - 1) / 2].HeightKm + near[near.Length / 2].HeightKm) / 2;
            if (double.IsNaN(heightKm) || Within(heightKm, widthKm) is not { Length: >= FewestColumns } on)
            {
                continue;
            }

            Array.Sort(Array.ConvertAll(on, peak => peak.Index), on);
            Peak[] beside = Within(heightKm, BesideKm);
            if (IsSteady(on, beside, heightKm, widthKm, picture) || IsFaint(beside, heightKm, picture))
            {
                // Its level is read at the top of the sweep, where no trace runs along it.
                double levelDb = Robust.Median(
                    on.TakeLast(Math.Max(on.Length / 4, FewestColumns / 2)).Select(peak => peak.Echo.AmplitudeDb ?? 0));
                Array.ForEach(Within(heightKm, 2.5 * widthKm), peak => peak.IsOnLine =
                    Math.Abs(peak.HeightKm - heightKm) < widthKm + peak.ExtentKm
                        && !(peak.Echo.AmplitudeDb > levelDb + CrossingDb));
                Array.ForEach(Within(heightKm, 2.5 * widthKm), peak => peak.IsBesideLine = true);
                linesKm.AddRange(linesKm.Exists(lineKm => Math.Abs(lineKm - heightKm) < 3 * widthKm) ? [] : [heightKm]);
            }
        }

        linesKm.Sort();
        bool isHum = IsComb(linesKm, widthKm, out double spacingKm);

        // Hum has further harmonics, too faint to be found one by one.
        double faintDb = Robust.Quantile(rising.Where(peak => peak.IsOnLine).Select(peak => peak.Echo.AmplitudeDb ?? 0), 0.5);
        for (int harmonic = 1; isHum && harmonic * spacingKm < heightsKm[^1] + widthKm; harmonic++)
        {
            double heightKm = harmonic * spacingKm;
            if (Within(heightKm, widthKm) is var on
                && on.Length > Contrast * (Within(heightKm, BesideKm).Length - on.Length) * widthKm / BesideKm
                && on.Any(peak => peak.FrequencyMhz > picture.Columns[^1].FrequencyMhz / NarrowestRatio))
            {
                // A long run is a trace's, unless the line is also heard at the very end of the sweep, where no trace is level.
                bool isSure = heightKm is > LowestSporadicKm and < HighestSporadicKm
                    || on.Count(peak => peak.FrequencyMhz > EndShare * picture.Columns[^1].FrequencyMhz) >= FewestAtEnd;
                Array.ForEach(on, peak =>
                    peak.IsOnLine = !(peak.Echo.AmplitudeDb > faintDb + CrossingDb) && (isSure || !peak.IsInLongRun));
            }
        }

        return isHum
            ? [new(ClutterKind.Hum, linesKm[0], linesKm[^1])]
            : linesKm.Select(lineKm => new ClutterFinding(ClutterKind.SteadyLine, lineKm, lineKm));
    }

    private static bool IsSteady(Peak[] line, Peak[] beside, double heightKm, double widthKm, Picture picture)
    {
        double firstMhz = picture.Columns[0].FrequencyMhz, ratio = picture.Columns[^1].FrequencyMhz / firstMhz;
        int[] Counts(Peak[] peaks)
        {
            // Even in the root of frequency, since sounders step evenly in it or in its logarithm.
            int[] counts = new int[Parts];
            double scale = Parts / (Math.Sqrt(ratio) - 1);
            foreach (Peak peak in peaks)
            {
                counts[Math.Min((int)(scale * (Math.Sqrt(peak.FrequencyMhz / firstMhz) - 1)), Parts - 1)]++;
            }

            return counts;
        }

        if (ratio < NarrowestRatio || Counts(line) is [.., < 2])
        {
            return false;
        }

        bool[] shows = [.. Counts(line)
            .Zip(Counts(beside), (on, near) => on >= 2 && on > Contrast * (near - on) * widthKm / (BesideKm - widthKm))];
        if (heightKm is > LowestSporadicKm and < HighestSporadicKm)
        {
            return ratio > SporadicRatio && shows.Skip(1).All(part => part) && line[^1].FrequencyMhz > 0.95 * ratio * firstMhz
                && Robust.Scatter([.. line.TakeLast(line.Length / 2).Select(peak => peak.Echo.AmplitudeDb ?? 0)]) < FadingDb;
        }

        return shows[^1] && shows.Count(part => part) >= Parts - (ratio > 2 * NarrowestRatio ? 2 : 1);
    }

    /// <summary>
    /// Hum near the threshold shows only now and then, but always in the same cell, and still at the top of the sweep.
    /// </summary>
    private static bool IsFaint(Peak[] beside, double heightKm, Picture picture)
    {
        const double TopFromMhz = 8, TopShare = 0.67, CoarsestStepKm = 2.5;
        const int FewestBins = 4;
        double fromMhz = Math.Max(TopFromMhz, TopShare * picture.Columns[^1].FrequencyMhz),
            cellKm = Math.Max(picture.StepKm, 0.75);
        if (picture.StepKm > CoarsestStepKm)
        {
            return false;
        }

        Peak[] top = Array.FindAll(beside, peak => peak.FrequencyMhz > fromMhz);
        Peak[] on = [.. top.Where(peak => Math.Abs(peak.HeightKm - heightKm) <= cellKm).OrderBy(peak => peak.Index)];
        return on.Length > top.Length / 2
            && on.DistinctBy(peak => (int)(Math.Log(peak.FrequencyMhz) / Bins.Width)).Count() >= FewestBins
            && on[^1].FrequencyMhz > 1.1 * on[0].FrequencyMhz && on.Length < (on[^1].Column.Index - on[0].Column.Index) / 2;
    }

    /// <summary>Whether the lines, but for one, are all multiples of one spacing.</summary>
    private static bool IsComb(List<double> linesKm, double widthKm, out double spacingKm)
    {
        foreach (double guessKm in linesKm.Take(2).SelectMany(lineKm => new[] { lineKm, lineKm / 2, lineKm / 3 })
            .Where(guessKm => guessKm > BesideKm))
        {
            double[] onKm =
                [.. linesKm.Where(
                lineKm => Math.Abs(Math.IEEERemainder(lineKm, guessKm)) < widthKm * (0.5 + (lineKm / guessKm / 4)))];
            if (onKm.Length >= Math.Max(FewestHumLines, linesKm.Count - 1))
            {
                spacingKm = onKm.Sum() / onKm.Sum(lineKm => Math.Round(lineKm / guessKm));
                return true;
            }
        }

        spacingKm = 0;
        return false;
    }
}
