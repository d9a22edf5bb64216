using IonoHil.Core;
using IonoHil.Reports.Plots;
using IonoHil.Sim.Rays;
using ScottPlot;
using ScottPlot.Panels;

namespace IonoHil.Reports.Simulation;

/// <summary>A quantity against height along rays, a panel for each mode, coloured by frequency.</summary>
internal static class RayPlots
{
    public const string FileName = "rays.png";

    private const int PanelHeight = 360;
    private const int MostRaysDrawn = 60;

    /// <summary>The rays from the side, in the vertical plane of the given azimuth.</summary>
    public static byte[] SideView(IReadOnlyList<RayPath> paths, double azimuthDeg)
    {
        Vec2 axis = Vec2.Sines(0, azimuthDeg);
        string label = FormattableString.Invariant($"Distance towards azimuth {((azimuthDeg % 360) + 360) % 360:0.#}° (km)");
        return Draw("Rays", label, paths, point => point.PositionKm.Horizontal.Dot(axis));
    }

    /// <summary>The line of a ray is broken where the quantity is null.</summary>
    public static byte[] Draw(
        string title, string axis, IReadOnlyList<RayPath> paths, Func<RayPoint, double?> value,
        Func<WaveMode, (double Low, double High)>? limits = null)
    {
        Plot[] panels =
            [.. WaveModes.Both.Select(mode => PlotLook.Create($"{title}, {mode.Letter()} wave", axis, CurvePlots.HeightAxis))];
        try
        {
            foreach (var (panel, mode) in panels.Zip(WaveModes.Both))
            {
                Fill(panel, [.. paths.Where(path => path.Mode == mode && path.Points.Count > 1)], value, limits?.Invoke(mode));
            }

            return PlotLook.StackToPng(panels, PlotLook.Width, PanelHeight);
        }
        finally
        {
            Array.ForEach(panels, panel => panel.Dispose());
        }
    }

    private static void Fill(Plot plot, RayPath[] paths, Func<RayPoint, double?> value, (double Low, double High)? limits)
    {
        if (paths.Length == 0)
        {
            plot.ShowEmpty("No ray");
            return;
        }

        FrequencyScale scale = new(paths.Min(path => path.FrequencyMhz), paths.Max(path => path.FrequencyMhz));
        int stride = ((paths.Length - 1) / MostRaysDrawn) + 1;
        List<(double X, double Y)> drawn = [];
        foreach (RayPath path in paths.Reverse().Where((_, i) => i % stride == 0))
        {
            (double X, double Y)[] line = [.. path.Points.Select(point => (value(point) ?? double.NaN, point.PositionKm.Up))];
            plot.AddCurve(line, scale.ColorOf(path.FrequencyMhz)).LineWidth = 1.1f;
            drawn.AddRange(line);
        }

        AxisLimits all = plot.LimitTo(drawn, leastMarginY: 5);
        plot.Axes.SetLimits(limits?.Low ?? all.Left, limits?.High ?? all.Right, 0, all.Top);
        ColorBar bar = plot.Add.ColorBar(scale);
        (bar.Width, bar.MinimumSize) = (12, 78);
        PlotLook.Label(bar.Axis, PlotLook.FrequencyAxis);
    }

    /// <summary>From violet for the lowest frequency to red for the highest, as in the paper.</summary>
    private sealed class FrequencyScale(double lowMhz, double highMhz) : IHasColorAxis
    {
        public IColormap Colormap { get; set; } = new ScottPlot.Colormaps.Turbo();

        public ScottPlot.Range GetRange() => highMhz > lowMhz ? new(lowMhz, highMhz) : new(lowMhz - 0.1, highMhz + 0.5);

        public Color ColorOf(double frequencyMhz) => Colormap.GetColor(frequencyMhz, GetRange());
    }
}
