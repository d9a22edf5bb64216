using ScottPlot;

namespace IonoHil.Reports.Plots;

/// <summary>
/// The legend as centred rows below the axes. Unlike ScottPlot's own panel it wraps, and takes no room when empty.
/// </summary>
internal sealed class LegendStrip(Legend legend) : ScottPlot.Panels.PanelBase
{
    private const float RowHeight = 21, SymbolWidth = 22, SymbolGap = 5, ItemGap = 14, Margin = 6;
    private const float RowWidth = PlotLook.Width - 44;

    private readonly LabelStyle label = new() { FontSize = 14, ForeColor = PlotLook.Ink, Alignment = Alignment.MiddleLeft };

    public override float Measure(Paint paint) => (Rows(paint).Count * RowHeight) + Margin;

    public override void Render(RenderPack rp, float size, float offset)
    {
        float y = rp.DataRect.Bottom + offset + (RowHeight / 2);
        foreach (List<LegendItem> row in Rows(rp.Paint))
        {
            float x = rp.ScaledFigureRect.HorizontalCenter - ((row.Sum(item => WidthOf(item, rp.Paint)) - ItemGap) / 2);
            foreach (LegendItem item in row)
            {
                item.FillStyle.Render(rp.Canvas, new PixelRect(x, x + SymbolWidth, y + 6, y - 6), rp.Paint);
                item.LineStyle.Render(rp.Canvas, new PixelLine(x, y, x + SymbolWidth, y), rp.Paint);
                if (item.MarkerStyle.Size > 0)
                {
                    MarkerStyle marker = item.MarkerStyle;
                    float plotted = marker.Size;
                    marker.Size = Math.Max(plotted, 7);
                    marker.Render(rp.Canvas, new Pixel(x + (SymbolWidth / 2), y), rp.Paint);
                    marker.Size = plotted;
                }

                label.Render(rp.Canvas, new Pixel(x + SymbolWidth + SymbolGap, y), rp.Paint, item.LabelText);
                x += WidthOf(item, rp.Paint);
            }

            y += RowHeight;
        }
    }

    private float WidthOf(LegendItem item, Paint paint) =>
        SymbolWidth + SymbolGap + label.Measure(item.LabelText, paint).Width + ItemGap;

    private List<List<LegendItem>> Rows(Paint paint)
    {
        List<List<LegendItem>> rows = [];
        float used = float.PositiveInfinity;
        foreach (LegendItem item in legend.GetItems().Where(item => item.LabelText.Length > 0))
        {
            float width = WidthOf(item, paint);
            if (used + width > RowWidth + ItemGap)
            {
                rows.Add([]);
                used = 0;
            }

            rows[^1].Add(item);
            used += width;
        }

        return rows;
    }
}
