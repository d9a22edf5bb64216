using System.Globalization;
using IonoHil.Compare;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace IonoHil.Reports.Plots;

/// <summary>One sounding of a series. The status is null where it was not compared.</summary>
internal sealed record SeriesPoint(
    DateTimeOffset? Time, SkyStatus? Status, Estimate? FoF2Mhz, Estimate? HmF2Km, IReadOnlyList<double> DisturbanceHeightsKm)
{
    public bool IsScaledOnly { get; init; }
}

/// <summary>The peak's frequency and height, and the disturbances' heights, against time.</summary>
internal static class SeriesPlot
{
    public const string FileName = "summary.png";

    private const int MostTicks = 7;

    private static readonly double[] TickStepsS =
    [
        1, 5, 15, 30, 60, 120, 300, 600, 900, 1800,
        .. new[] { 1, 2, 3, 6, 12, 24, 48, 96, 168, 336, 720 }.Select(hours => hours * 3600.0),
    ];

    /// <summary>Soundings without a time are left out, unless they are the most: then all are drawn in their order.</summary>
    public static byte[] ToPng(IReadOnlyList<SeriesPoint> series)
    {
        SeriesPoint[] read = [.. series.Where(point => point.Status is not null || point.IsScaledOnly)];
        bool timed = read.Length > 0 && 2 * read.Count(point => point.Time is not null) >= read.Length;
        (double X, SeriesPoint Point)[] placed = timed
            ? [.. read.Where(point => point.Time is not null)
                .Select(point => (point.Time!.Value.ToUnixTimeMilliseconds() / 1e3, point))]
            : [.. series.Select((point, row) => (row + 1.0, point))];

        using Plot frequency = PlotLook.Create("Critical frequency of the F2 layer", "", "foF2 (MHz)");
        using Plot height = PlotLook.Create(
            "Height of the peak and of disturbances", timed ? "Time (UTC)" : "Row of summary.csv", "Height (km)");
        float size = PlotLook.DotSize(placed.Length);
        IEnumerable<(double, double)> Values(SkyStatus? status, Func<SeriesPoint, Estimate?> estimate) =>
            placed.Where(item => item.Point.Status == status).Select(item => (item.X, estimate(item.Point)?.Value ?? double.NaN));

        AddIntervals(frequency, placed.Select(item => (item.X, item.Point.FoF2Mhz)));
        AddIntervals(height, placed.Select(item => (item.X, item.Point.HmF2Km)));
        foreach (var (status, color, name) in new (SkyStatus?, Color, string)[]
        {
            (null, PlotLook.Ink, "scaled"),
            (SkyStatus.Undetermined, PlotLook.ColorOf(SkyStatus.Undetermined), "undetermined"),
            (SkyStatus.Quiet, PlotLook.ColorOf(SkyStatus.Quiet), "quiet"),
            (SkyStatus.Disturbed, PlotLook.ColorOf(SkyStatus.Disturbed), "disturbed"),
        })
        {
            frequency.AddPoints(Values(status, point => point.FoF2Mhz), color, name, size);
            height.AddPoints(Values(status, point => point.HmF2Km), color, $"hmF2, {name}", size);
        }

        var disturbances = placed.SelectMany(item => item.Point.DisturbanceHeightsKm.Select(heightKm => (item.X, heightKm)));
        var marks = height.AddPoints(disturbances, PlotLook.ColorOf(SkyStatus.Disturbed), "disturbance", size + 2);
        (marks.MarkerShape, marks.MarkerLineWidth) = (MarkerShape.OpenDiamond, 1.5f);

        double first = placed.Select(item => item.X).DefaultIfEmpty().Min();
        double last = placed.Select(item => item.X).DefaultIfEmpty().Max();
        double margin = Math.Max(0.04 * (last - first), timed ? 30 : 0.5);
        foreach (Plot panel in new[] { frequency, height })
        {
            panel.Axes.Left.MinimumSize = 76;
            panel.Axes.Right.MinimumSize = 44;
            panel.Axes.Bottom.TickGenerator = timed ? TimeTicks(first - margin, last + margin) : RowTicks(series.Count);
            panel.Axes.Margins(0, 0.1);
            panel.Axes.SetLimitsX(first - margin, last + margin);
            if (!panel.GetPlottables().Any(plottable => plottable.IsVisible))
            {
                panel.ShowEmpty("No sounding gave a value");
            }
        }

        return PlotLook.StackToPng([frequency, height], PlotLook.Width, 330);
    }

    private static void AddIntervals(Plot plot, IEnumerable<(double X, Estimate? Estimate)> points)
    {
        var bars = points.SelectMany(point => point.Estimate is { Value: not null, Low: { } low, High: { } high }
            ? new[] { (point.X, low), (point.X, high), (double.NaN, double.NaN) }
            : []);
        plot.AddCurve(bars, PlotLook.Unused, "95% interval").LineWidth = 0.8f;
    }

    private static NumericManual RowTicks(int rows)
    {
        NumericManual ticks = new();
        for (int row = 1; row <= rows; row += 1 + (rows / (MostTicks + 3)))
        {
            ticks.AddMajor(row, row.ToString(CultureInfo.InvariantCulture));
        }

        return ticks;
    }

    /// <summary>Round times, with the date under the first and wherever it changes.</summary>
    private static NumericManual TimeTicks(double firstS, double lastS)
    {
        const double DayS = 86_400;
        double leastS = (lastS - firstS) / MostTicks;
        double stepS = TickStepsS.FirstOrDefault(step => step >= leastS, Math.Ceiling(leastS / DayS) * DayS);
        NumericManual ticks = new();
        string shownDate = "";
        for (double s = Math.Ceiling(firstS / stepS) * stepS; s <= lastS; s += stepS)
        {
            long seconds = Math.Clamp(
                (long)s, DateTimeOffset.MinValue.ToUnixTimeSeconds(), DateTimeOffset.MaxValue.ToUnixTimeSeconds());
            DateTimeOffset time = DateTimeOffset.FromUnixTimeSeconds(seconds);
            string Text(string format) => time.ToString(format, CultureInfo.InvariantCulture);
            string date = Text(stepS >= DayS ? "yyyy" : "yyyy-MM-dd");
            string label = Text(stepS >= DayS ? "d MMM" : stepS >= 60 ? "HH:mm" : "HH:mm:ss");
            ticks.AddMajor(s, date == shownDate ? label : $"{label}\n{date}");
            shownDate = date;
        }

        return ticks;
    }
}
