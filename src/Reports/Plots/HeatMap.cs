using IonoHil.Core.Numerics;
using ScottPlot;

namespace IonoHil.Reports.Plots;

/// <summary>A value against two axes, from columns that need be neither even nor whole.</summary>
internal static class HeatMap
{
    public const int Height = 250;

    private const int MostColumns = 600, MostRows = 160;

    /// <summary>Blue through white to vermilion, from the plots' own palette.</summary>
    private static readonly IColormap Diverging = new ScottPlot.Colormaps.CustomInterpolated(
        [PlotLook.Extraordinary.Darken(0.3), PlotLook.Extraordinary.Lighten(0.35), new(0xF7, 0xF7, 0xF7),
            PlotLook.Ordinary.Lighten(0.35), PlotLook.Ordinary.Darken(0.3)]);

    /// <summary>The size that nearly all of some values stay under, for a scale about zero.</summary>
    public static double Reach(IEnumerable<double> values, double least) =>
        double.MaxNumber(Robust.Quantile(values.Select(Math.Abs), 0.94), least);

    /// <param name="plot">To draw on.</param>
    /// <param name="columns">Rising in x, each with its cells rising in y.</param>
    /// <param name="label">Of the colour bar.</param>
    /// <param name="reach">The scale runs this far to each side of zero; without it, over the values.</param>
    public static void AddHeat(
        this Plot plot, IReadOnlyList<(double X, (double Y, double Value)[] Cells)> columns, string label, double? reach)
    {
        double[] places =
            [.. columns.SelectMany(column => column.Cells).Where(cell => double.IsFinite(cell.Value)).Select(cell => cell.Y)];
        if (places.Length == 0)
        {
            plot.ShowEmpty("Nothing was measured");
            return;
        }

        static double Step(IEnumerable<double> rising) =>
            Robust.Median(rising.Zip(rising.Skip(1), (one, next) => next - one).Where(gap => gap > 0));
        double usualX = double.MaxNumber(Step(columns.Select(column => column.X)), 1e-3);
        double usualY =
            double.MaxNumber(Robust.Median(columns.Select(column => Step(column.Cells.Select(cell => cell.Y)))), 1e-3);
        var (left, bottom, top) = (columns[0].X, places.Min(), places.Max());
        double stepX = Math.Max(usualX, (columns[^1].X - left) / MostColumns);
        double stepY = Math.Max(usualY, (top - bottom) / MostRows);
        int wide = (int)Math.Round((columns[^1].X - left) / stepX) + 1, tall = (int)Math.Round((top - bottom) / stepY) + 1;
        double[,] grid = new double[tall, wide];
        for (int i = 0; i < wide; i++)
        {
            var (x, cells) = columns.MinBy(column => Math.Abs(column.X - left - (i * stepX)));
            for (int j = 0; j < tall; j++)
            {
                var (y, value) = cells.DefaultIfEmpty((Y: double.PositiveInfinity, Value: 0))
                    .MinBy(cell => Math.Abs(cell.Y - bottom - (j * stepY)));
                bool isNear = Math.Abs(x - left - (i * stepX)) < 0.9 * stepX && Math.Abs(y - bottom - (j * stepY)) < 1.1 * stepY;
                grid[tall - 1 - j, i] = isNear ? Math.Clamp(value, -reach ?? value, reach ?? value) : double.NaN;
            }
        }

        var map = plot.Add.Heatmap(grid);
        CoordinateRect extent =
            new(left - (stepX / 2), left + ((wide - 0.5) * stepX), bottom - (stepY / 2), bottom + ((tall - 0.5) * stepY));
        (map.CellAlignment, map.Extent) = (Alignment.LowerLeft, extent);
        (map.Colormap, map.ManualRange) = reach is { } most
            ? (Diverging, new ScottPlot.Range(-most, most))
            : ((IColormap)new ScottPlot.Colormaps.Viridis(), (ScottPlot.Range?)null);
        var bar = plot.Add.ColorBar(map);
        (bar.Width, bar.MinimumSize, bar.LabelStyle.OffsetX) = (12, 84, -4);
        PlotLook.Label(bar.Axis, label);
        plot.HideGrid();
        plot.DataBackground.Color = new(0xE2, 0xE2, 0xE2);
        plot.Axes.SetLimits(extent);
    }

    /// <summary>Draws panels one above another, and disposes of them.</summary>
    public static byte[] Stack(params Plot[] panels)
    {
        try
        {
            return PlotLook.StackToPng(panels, PlotLook.Width, panels.Length == 1 ? PlotLook.Height : Height);
        }
        finally
        {
            Array.ForEach(panels, panel => panel.Dispose());
        }
    }
}
