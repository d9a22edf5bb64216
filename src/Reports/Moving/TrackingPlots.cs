using IonoHil.Compare;
using IonoHil.Reports.Plots;
using ScottPlot;
using static System.FormattableString;

namespace IonoHil.Reports.Moving;

/// <summary>A sequence against time: its heights and amplitudes by frequency, and the fitted density by height.</summary>
internal static class TrackingPlots
{
    public const string HeightsFileName = "heights.png", DensityFileName = "density.png";

    private const string TrueHeightAxis = "True height (km)";

    private static readonly double[] TickMinutes = [5, 10, 15, 30, 60, 120, 180, 360, 720, 1440];

    public static byte[] Heights(TrackedSequence result)
    {
        Plot Panel(string title, string label, Func<TrackedEcho, double> value, double reach) => AgainstTime(
            result, title, PlotLook.FrequencyAxis, label, reach,
            one => one.Echoes.Select(echo => ((double)echo.FrequencyMhz, value(echo))));
        TrackedEcho[] all = [.. result.Soundings.SelectMany(one => one.Echoes)];
        double reachKm = HeatMap.Reach(all.Select(echo => (double)echo.MeasuredKm), 5);
        return HeatMap.Stack(
        [
            Panel("Measured height, less the drifting background's", "km", echo => echo.MeasuredKm, reachKm),
            Panel("Fitted height, less the drifting background's", "km", echo => echo.FittedKm, reachKm),
            .. Array.Exists(all, echo => float.IsFinite(echo.AmplitudeDb))
                ? [Panel("Measured amplitude, less its trend", "dB", echo =>
                    echo.AmplitudeDb, HeatMap.Reach(all.Select(echo => (double)echo.AmplitudeDb), 2))]
                : (Plot[])[],
        ]);
    }

    public static byte[] Density(TrackedSequence result)
    {
        static IEnumerable<(double, double)> ByHeight(float[] values, double scale) =>
            values.Select((value, i) => (i * TrackedSounding.StepKm, scale * value));
        double reach = HeatMap.Reach(result.Soundings.SelectMany(one => one.Shares).Select(share => 100.0 * share), 2);
        return HeatMap.Stack(
            AgainstTime(result, "Fitted electron density above the sounder", TrueHeightAxis, "10⁵ cm⁻³", null, one =>
                ByHeight(one.DensitiesCm3, 1e-5)),
            AgainstTime(result, "Its departure from the drifting background", TrueHeightAxis, "%", reach, one =>
                ByHeight(one.Shares, 100)));
    }

    private static Plot AgainstTime(
        TrackedSequence result, string title, string axis, string label, double? reach, Func<TrackedSounding,
            IEnumerable<(double, double)>> cells)
    {
        DateTime day = result.Soundings.Count > 0 ? result.Soundings[0].Time.UtcDateTime.Date : default;
        Plot plot = PlotLook.Create(title, result.Soundings.Count > 0 ? Invariant($"UTC, from {day:yyyy-MM-dd}") : "UTC", axis);
        (double Minutes, (double, double)[])[] columns =
            [.. result.Soundings.Select(one => ((one.Time.UtcDateTime - day).TotalMinutes, cells(one).ToArray()))];
        plot.AddHeat(columns, label, reach);
        if (columns.Length > 1)
        {
            double span = columns[^1].Minutes - columns[0].Minutes;
            double step = TickMinutes.FirstOrDefault(minutes => span < 7 * minutes, 1440 * Math.Ceiling(span / 1440 / 7));
            double[] places = [.. Enumerable.Range((int)(columns[0].Minutes / step), 10).Select(k => k * step)];
            plot.Axes.Bottom.SetTicks(places, Array.ConvertAll(places, minutes =>
                step < 1440 ? Invariant($"{day.AddMinutes(minutes):HH:mm}") : Invariant($"{day.AddMinutes(minutes):MM-dd}")));
        }

        return plot;
    }
}
