using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Scaling;
using ScottPlot;

namespace IonoHil.Reports.Plots;

/// <summary>
/// Virtual height against frequency: the received levels, the echoes and the fitted curves, whichever there are.
/// </summary>
internal static class IonogramPlot
{
    public const string FileName = "ionogram.png";

    public static byte[] ToPng(Sounding sounding, Comparison comparison) => ToPng(sounding, comparison.Scaled, comparison);

    public static byte[] ToPng(Sounding sounding, ScaledSounding scaled) => ToPng(sounding, scaled, null);

    private static byte[] ToPng(Sounding sounding, ScaledSounding scaled, Comparison? comparison)
    {
        using Plot plot = PlotLook.Create(Title(sounding), PlotLook.FrequencyAxis, PlotLook.VirtualHeightAxis);
        Ionogram[] grids = [.. sounding.Ionograms.Where(grid => grid.FrequenciesMhz.Count > 0 && grid.HeightsKm.Count > 0)];
        IonogramRaster? raster = grids.Length > 0 ? new(grids, scaled.LabelsSwapped) : null;
        if (raster is not null)
        {
            AddRaster(plot, raster, sounding.AmplitudeScale);
        }

        FitPoint[] fitted = [.. comparison?.Points.Where(point => point.VirtualHeightKm is not null) ?? []];
        Echo[] echoes = fitted.Length == 0 ? WithHeight(scaled.Overhead.Where(echo => echo.Layer != Layer.Es))
            : AsEchoes(fitted.Where(point => !point.IsOutlier));
        Echo[] outliers = AsEchoes(fitted.Where(point => point.IsOutlier));
        Echo[] sporadic = WithHeight(scaled.Overhead.Where(echo => echo.Layer == Layer.Es));
        Echo[] extra = WithHeight(scaled.Echoes.Where(echo => echo.Kind == EchoKind.Extra));
        Echo[] unused = WithHeight(scaled.Echoes.Where(echo => echo.Kind is not (EchoKind.Overhead or EchoKind.Extra)));

        float size = raster is null ? PlotLook.DotSize(echoes.Length) : echoes.Length < 200 ? 4 : 2.5f;
        plot.AddPoints(unused.Select(Position), PlotLook.Unused, "set aside", size);
        plot.AddPoints(sporadic.Select(Position), PlotLook.Accent, "sporadic E", size);
        plot.AddPoints(extra.Select(Position), PlotLook.Extra, "extra trace", size);
        var rings = plot.AddPoints(outliers.Select(Position), Colors.DimGray, "outliers", size + 1);
        (rings.MarkerShape, rings.MarkerLineWidth) = (MarkerShape.OpenCircle, 0.7f);
        foreach (var mode in echoes.GroupBy(echo => echo.Mode).OrderBy(group => group.Key))
        {
            // On ink of its own colour a dot must be darker to be seen.
            Color color = PlotLook.ColorOf(mode.Key).Darken(grids.Any(grid => grid.Mode is not null) ? 0.35 : 0);
            plot.AddPoints(mode.Select(Position), color, $"{mode.Key?.Letter()} echoes".Trim(), size);
        }

        if (comparison is not null)
        {
            AddFittedCurves(plot, comparison);
        }

        SetLimits(plot, raster, [.. echoes, .. outliers, .. sporadic, .. extra], unused, zoom: echoes.Length > 0);
        plot.Axes.AddPanel(new ValuesStrip(scaled.Values) { Edge = Edge.Bottom });
        return plot.ToPng();
    }

    private static Echo[] WithHeight(IEnumerable<Echo> echoes) => [.. echoes.Where(echo => echo.VirtualHeightKm is not null)];

    private static Echo[] AsEchoes(IEnumerable<FitPoint> points) =>
        [.. points.Select(point => new Echo(point.FrequencyMhz, point.Mode, null, point.VirtualHeightKm))];

    private static (double, double) Position(Echo echo) => (echo.FrequencyMhz, echo.VirtualHeightKm ?? double.NaN);

    private static string Title(Sounding sounding) => string.Join(", ", new[]
    {
        "Ionogram",
        sounding.StationName is { Length: > 36 } name ? name[..35] + "…" : sounding.StationName,
        sounding.Time is { } time ? FormattableString.Invariant($"{time.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC") : null,
    }.Where(part => !string.IsNullOrWhiteSpace(part)));

    private static void AddRaster(Plot plot, IonogramRaster raster, AmplitudeScale scale)
    {
        plot.Add.Plottable(raster);
        plot.Grid.IsBeneathPlottables = false;
        var bar = plot.Add.ColorBar(raster);
        bar.Width = 12;
        bar.MinimumSize = 78;
        bar.LabelStyle.OffsetX = -4;
        PlotLook.Label(bar.Axis, scale switch
        {
            AmplitudeScale.UnknownUnit => "Level (the file's units)",
            AmplitudeScale.SignalToNoise => "Signal-to-noise ratio (dB)",
            _ => "Level (dB)",
        });
    }

    private static void AddFittedCurves(Plot plot, Comparison comparison)
    {
        foreach (WaveMode mode in WaveModes.Both)
        {
            var fit = FitCurve.Through(comparison.Points, mode, point => point.FittedHeightKm, FitCurve.HeightJumpKm);
            plot.AddCurve(fit, PlotLook.CurveColorOf(mode), $"{mode.Letter()} fit").LineWidth = 1.1f;
        }

        foreach (var mode in (comparison.Folded?.Curves ?? []).GroupBy(echo => echo.Mode ?? default))
        {
            plot.AddPoints(mode.Select(Position), PlotLook.CurveColorOf(mode.Key), $"{mode.Key.Letter()} tilted fit", 2.5f);
        }

        foreach (WaveMode mode in comparison.Disturbances.Count > 0 ? WaveModes.Both : [])
        {
            var quiet = FitCurve.Through(comparison.Points, mode, point => point.BackgroundHeightKm, FitCurve.HeightJumpKm);
            plot.AddCurve(quiet, PlotLook.CurveColorOf(mode), $"{mode.Letter()} background", dashed: true).LineWidth = 1;
        }
    }

    /// <summary>The traces with some room around them; without any, all that was measured.</summary>
    private static void SetLimits(Plot plot, IonogramRaster? raster, Echo[] echoes, Echo[] unused, bool zoom)
    {
        if (raster is null && echoes.Length == 0)
        {
            plot.ShowEmpty("No echo with a virtual height");
            return;
        }

        AxisLimits limits = raster?.GetAxisLimits() ?? Around([.. echoes, .. unused], 0.04);
        if (zoom)
        {
            AxisLimits traces = Around(echoes, 0.2);
            limits = new(
                Math.Max(limits.Left, traces.Left),
                Math.Min(limits.Right, traces.Right),
                Math.Max(limits.Bottom, Math.Min(traces.Bottom, 80)),
                Math.Min(limits.Top, traces.Top + 80));
        }

        plot.Axes.SetLimits(limits);
    }

    private static AxisLimits Around(Echo[] echoes, double margin)
    {
        var (left, right) = (echoes.Min(echo => echo.FrequencyMhz), echoes.Max(echo => echo.FrequencyMhz));
        var (bottom, top) = (echoes.Min(echo => echo.VirtualHeightKm ?? 0), echoes.Max(echo => echo.VirtualHeightKm ?? 0));
        double acrossMhz = Math.Max(margin * (right - left), 0.1), upKm = Math.Max(margin * (top - bottom), 15);
        return new(Math.Max(0, left - acrossMhz), right + acrossMhz, Math.Max(0, bottom - upKm), top + upKm);
    }
}
