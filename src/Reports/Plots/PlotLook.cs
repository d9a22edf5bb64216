using IonoHil.Compare;
using IonoHil.Core;
using ScottPlot;
using ScottPlot.Plottables;
using SkiaSharp;

namespace IonoHil.Reports.Plots;

/// <summary>
/// The look that all plots share. Any number of threads may each draw a plot of their own:
/// <c>using Plot plot = PlotLook.Create(...); plot.AddCurve(...); byte[] png = plot.ToPng();</c>
/// </summary>
internal static class PlotLook
{
    public const string FrequencyAxis = "Frequency (MHz)";
    public const string VirtualHeightAxis = "Virtual height (km)";

    /// <summary>The size in points; a PNG has <see cref="PixelsPerPoint"/> times as many pixels each way.</summary>
    public const int Width = 720, Height = 480;

    public const int PixelsPerPoint = 2;

    // Okabe and Ito's palette, which stays distinct under every common colour blindness.
    public static Color Ordinary => new(0xD5, 0x5E, 0x00);

    public static Color Extraordinary => new(0x00, 0x72, 0xB2);

    public static Color Accent => new(0x00, 0x9E, 0x73);

    public static Color Extra => new(0xCC, 0x79, 0xA7);

    public static Color Unused => new(0xA6, 0xA6, 0xA6);

    public static Color Ink => new(0x22, 0x22, 0x22);

    public static Color ColorOf(WaveMode? mode) =>
        mode switch { WaveMode.Ordinary => Ordinary, WaveMode.Extraordinary => Extraordinary, _ => Ink };

    /// <summary>As on the pages and in the reports.</summary>
    public static Color ColorOf(SkyStatus status) =>
        status switch
        {
            SkyStatus.Quiet => new(0x00, 0x91, 0x6A),
            SkyStatus.Disturbed => new(0xB8, 0x47, 0x9A),
            _ =>
            new(0x98, 0xA1, 0xAE)
        };

    /// <summary>A darker shade, for a curve that runs through points or ink of its mode's colour.</summary>
    public static Color CurveColorOf(WaveMode mode) => ColorOf(mode).Darken(0.4);

    /// <summary>Large where there are few, small where they would merge.</summary>
    public static float DotSize(int dots) => dots < 100 ? 6.5f : dots < 1000 ? 4.5f : 3;

    /// <summary>An empty plot, for the caller to dispose. The legend stands below the axes, where it hides no data.</summary>
    public static Plot Create(string title, string xLabel, string yLabel)
    {
        PlotFont.Install();
        Plot plot = new() { ScaleFactor = PixelsPerPoint };
        plot.Title(OneLine(title), 17);
        plot.Axes.Color(Ink);
        plot.Axes.Margins(0.03, 0.06);
        plot.Grid.MajorLineColor = Colors.Black.WithAlpha(0.08);
        plot.Axes.Right.MinimumSize = 20;
        Label(plot.Axes.Bottom, xLabel);
        Label(plot.Axes.Left, yLabel);
        plot.Axes.Left.MinimumSize = 68;
        plot.Axes.Left.Label.OffsetX = 4;

        plot.Legend.IsVisible = false;
        plot.Axes.AddPanel(new LegendStrip(plot.Legend) { Edge = Edge.Bottom });
        return plot;
    }

    public static void Label(IAxis axis, string text)
    {
        axis.Label.Text = text;
        axis.Label.FontSize = 16;
        axis.Label.Bold = false;
        axis.Label.ForeColor = Ink;
        axis.TickLabelStyle.FontSize = 15;
        axis.TickLabelStyle.ForeColor = Ink;
        axis.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic
        {
            LabelFormatter = value => FormattableString.Invariant($"{Math.Round(value, 9) + 0.0:0.#########}").Replace('-', '−'),
            MinimumTickSpacing = axis.Edge == Edge.Bottom ? 42 : 26,
        };
    }

    /// <summary>A line, broken wherever a coordinate is NaN.</summary>
    public static Scatter AddCurve(
        this Plot plot, IEnumerable<(double X, double Y)> points, Color color, string legend = "", bool dashed = false)
    {
        Scatter curve = plot.Add.ScatterLine(points.Select(point => new Coordinates(point.X, point.Y)).ToArray(), color);
        curve.LineWidth = dashed ? 1.3f : 1.7f;
        curve.LinePattern = dashed ? LinePattern.DenselyDashed : LinePattern.Solid;
        curve.LegendText = legend;
        curve.IsVisible = curve.Data.GetScatterPoints().Any(point => point.AreReal);
        return curve;
    }

    /// <summary>Dots. Points that are not finite are left out, and without any there is no legend entry.</summary>
    public static Markers AddPoints(
        this Plot plot, IEnumerable<(double X, double Y)> points, Color color, string legend = "", float size = 4)
    {
        Coordinates[] finite = [.. points.Select(point => new Coordinates(point.X, point.Y)).Where(point => point.AreReal)];
        Markers markers = plot.Add.Markers(finite, MarkerShape.FilledCircle, size, color);
        markers.MarkerLineWidth = 0;
        markers.LegendText = legend;
        markers.IsVisible = finite.Length > 0;
        return markers;
    }

    /// <summary>Fits the axes round some of what is drawn. At least one point must be finite.</summary>
    public static AxisLimits LimitTo(this Plot plot, IEnumerable<(double X, double Y)> points, double leastMarginY)
    {
        AxisLimits tight = new(points.Select(point => new Coordinates(point.X, point.Y)).Where(point => point.AreReal));
        double across = Math.Max(0.03 * tight.HorizontalSpan, 0.05), up = Math.Max(0.06 * tight.VerticalSpan, leastMarginY);
        AxisLimits limits = new(tight.Left - across, tight.Right + across, tight.Bottom - up, tight.Top + up);
        plot.Axes.SetLimits(limits);
        return limits;
    }

    /// <summary>Says in the middle of the axes why they are empty, and drops their meaningless numbers.</summary>
    public static void ShowEmpty(this Plot plot, string text)
    {
        plot.Axes.Bottom.TickGenerator = new ScottPlot.TickGenerators.EmptyTickGenerator();
        plot.Axes.Left.TickGenerator = new ScottPlot.TickGenerators.EmptyTickGenerator();
        Annotation notice = plot.Add.Annotation(text, Alignment.MiddleCenter);
        notice.LabelFontSize = 17;
        notice.LabelFontColor = Ink;
        notice.LabelBackgroundColor = Colors.White;
        notice.LabelBorderWidth = 0;
        notice.LabelShadowColor = Colors.Transparent;
    }

    /// <summary>Draws the plot. The pixels' native memory is freed before this returns.</summary>
    public static byte[] ToPng(this Plot plot, int width = Width, int height = Height) => StackToPng([plot], width, height);

    /// <summary>Draws plots of one size, one above another.</summary>
    public static byte[] StackToPng(IReadOnlyList<Plot> plots, int width, int heightEach)
    {
        var (across, down) = (width * PixelsPerPoint, heightEach * PixelsPerPoint);
        using SKBitmap bitmap = new(across, down * plots.Count, SKColorType.Rgba8888, SKAlphaType.Opaque);
        using SKCanvas canvas = new(bitmap);
        for (int i = 0; i < plots.Count; i++)
        {
            using SKAutoCanvasRestore restore = new(canvas);
            canvas.Translate(0, i * down);
            canvas.ClipRect(new SKRect(0, 0, across, down));
            RenderOnce(plots[i], canvas, across, down);
        }

        // Flat colours compress well unfiltered, and several times faster than at the encoder's defaults.
        using SKPixmap pixels = bitmap.PeekPixels();
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, 3))
            ?? throw new InvalidOperationException("The plot could not be encoded.");
        return PngSignature.Signed(png.AsSpan());
    }

    /// <summary>ScottPlot would draw a new plot twice, in case an interactive control reacts to its limits.</summary>
    private static void RenderOnce(Plot plot, SKCanvas canvas, int width, int height)
    {
        plot.RenderManager.EnableRendering = true;
        plot.RenderManager.RenderFinished = (_, _) => plot.RenderManager.EnableRendering = false;
        plot.Render(canvas, width, height);
    }

    /// <summary>A title may hold a user's text of any length.</summary>
    private static string OneLine(string text)
    {
        const int Longest = 70;
        string plain = string.Concat(text.EnumerateRunes().Take(Longest).Select(
            letter => System.Text.Rune.IsControl(letter) ? " " : letter.ToString()));
        return plain.Length < text.Length ? plain + "…" : plain;
    }
}
