using IonoHil.Reports.Files;
using IonoHil.Scaling.Values;
using ScottPlot;

namespace IonoHil.Reports.Plots;

/// <summary>The usual table of an ionogram's values, below its axes.</summary>
internal sealed class ValuesStrip(Characteristics values) : ScottPlot.Panels.PanelBase
{
    private const int Rows = 3;
    private const float RowHeight = 18, Margin = 8, Indent = 68;

    /// <summary>Of each column's name and of the whole column.</summary>
    private static readonly (float Name, float Whole)[] Widths = [(38, 148), (38, 148), (38, 138), (82, 190)];

    private readonly LabelStyle label = new() { FontSize = 13, ForeColor = PlotLook.Ink, Alignment = Alignment.MiddleLeft };

    public override float Measure(Paint paint) => (Rows * RowHeight) + Margin;

    public override void Render(RenderPack rp, float size, float offset)
    {
        foreach (var (place, field) in CharacteristicField.All.Index())
        {
            float x = Indent + Widths[..(place / Rows)].Sum(width => width.Whole),
                y = rp.DataRect.Bottom + offset + (((place % Rows) + 0.5f) * RowHeight);
            label.ForeColor = Colors.DimGray;
            label.Render(rp.Canvas, new Pixel(x, y), rp.Paint, field.Label);
            label.ForeColor = PlotLook.Ink;
            label.Render(rp.Canvas, new Pixel(x + Widths[place / Rows].Name, y), rp.Paint,
                ScalingText.Short(field.Of(values), field.Decimals));
        }
    }
}
