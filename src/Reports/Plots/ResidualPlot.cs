using IonoHil.Compare;
using IonoHil.Core;
using ScottPlot;

namespace IonoHil.Reports.Plots;

/// <summary>Measured amplitude less the background's, in which a disturbance shows as a minimum in each mode.</summary>
internal static class ResidualPlot
{
    public const string FileName = "residual.png";

    /// <summary>More labels than this would cover each other.</summary>
    private const int LabelledMinima = 4;

    public static bool HasData(Comparison comparison) => comparison.Points.Any(point => double.IsFinite(ResidualDb(point)));

    public static byte[] ToPng(Comparison comparison)
    {
        using Plot plot = PlotLook.Create("Amplitude residual", PlotLook.FrequencyAxis, "Measured − background (dB)");
        if (!HasData(comparison))
        {
            plot.ShowEmpty("No amplitudes were used");
            return plot.ToPng();
        }

        FitPoint[] points = [.. comparison.Points.Where(point => double.IsFinite(ResidualDb(point)))];
        plot.Add.HorizontalLine(0, 1, PlotLook.Unused);
        foreach (WaveMode mode in WaveModes.Both)
        {
            var residuals = points.Where(point => point.Mode == mode).Select(point => (point.FrequencyMhz, ResidualDb(point)));
            plot.AddPoints(
                residuals, PlotLook.ColorOf(mode).WithAlpha(0.6), $"{mode.Letter()} measured", PlotLook.DotSize(points.Length));
        }

        foreach (WaveMode mode in comparison.Disturbances.Count > 0 ? WaveModes.Both : [])
        {
            var fit = FitCurve.Through(points, mode, point => point.FittedAmplitudeDb - point.BackgroundAmplitudeDb);
            plot.AddCurve(fit, PlotLook.CurveColorOf(mode), $"{mode.Letter()} fit");
        }

        var tips = comparison.Minima.Concat(comparison.RejectedMinima).Select(minimum => Tip(comparison, minimum));
        AxisLimits limits = plot.LimitTo(tips.Concat(points.Select(point => (point.FrequencyMhz, ResidualDb(point)))), 1);
        plot.Axes.SetLimitsY(limits.Bottom - (comparison.Minima.Count > 0 ? 0.2 * limits.VerticalSpan : 0), limits.Top);
        MarkMinima(plot, comparison, limits);
        return plot.ToPng();
    }

    private static double ResidualDb(FitPoint point) => (point.AmplitudeDb - point.BackgroundAmplitudeDb) ?? double.NaN;

    private static void MarkMinima(Plot plot, Comparison comparison, AxisLimits limits)
    {
        var tips = comparison.RejectedMinima.Select(minimum => Tip(comparison, minimum));
        var rejected = plot.AddPoints(tips, Colors.DimGray, "rejected: same frequency in o and x", 10);
        rejected.MarkerShape = MarkerShape.Eks;
        rejected.MarkerLineWidth = 2;
        var minima = plot.AddPoints(comparison.Minima.Select(minimum => Tip(comparison, minimum)), PlotLook.Ink, "minimum", 12);
        minima.MarkerShape = MarkerShape.OpenCircle;
        minima.MarkerLineWidth = 1.8f;

        // Labels stand in two rows along the bottom, on alternate rows so that neighbours stay apart.
        var deepest = comparison.Minima.OrderByDescending(minimum => minimum.DepthDb).Take(LabelledMinima);
        foreach (var (index, minimum) in deepest.OrderBy(minimum => minimum.FrequencyMhz).Index())
        {
            double y = limits.Bottom - ((index % 2 == 0 ? 0.11 : 0.02) * limits.VerticalSpan), x = minimum.FrequencyMhz;
            Color color = PlotLook.CurveColorOf(minimum.Mode);
            plot.AddCurve([Tip(comparison, minimum), (x, y)], color.WithAlpha(0.5)).LineWidth = 0.8f;
            var label = plot.Add.Text(FormattableString.Invariant($"{minimum.Mode.Letter()} {x:0.00} MHz"), x, y);
            double across = (x - limits.Left) / limits.HorizontalSpan;
            label.LabelAlignment = across < 0.08 ? Alignment.UpperLeft
                : across > 0.92 ? Alignment.UpperRight : Alignment.UpperCenter;
            label.LabelFontSize = 13;
            label.LabelFontColor = color;
            label.LabelBackgroundColor = Colors.White;
        }
    }

    /// <summary>The measured point at the minimum. Its depth counts from the residual around it, not from zero.</summary>
    private static (double, double) Tip(Comparison comparison, ResidualMinimum minimum) => (
        minimum.FrequencyMhz,
        comparison.Points.Where(point => point.Mode == minimum.Mode && point.FrequencyMhz == minimum.FrequencyMhz)
            .Select(ResidualDb).FirstOrDefault(double.IsFinite, -minimum.DepthDb));
}
