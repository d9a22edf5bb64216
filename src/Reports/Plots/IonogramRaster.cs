using System.Runtime.InteropServices;
using IonoHil.Core;
using ScottPlot;
using SkiaSharp;

namespace IonoHil.Reports.Plots;

/// <summary>Ionograms as ink on white: each mode in its colour, darker where stronger.</summary>
internal sealed class IonogramRaster : IPlottable, IHasColorAxis
{
    private const int MostSamples = 100_000;

    private readonly IReadOnlyList<Ionogram> ionograms;
    private readonly bool labelsSwapped;
    private readonly float floorDb;
    private readonly float ceilingDb;

    public IonogramRaster(IReadOnlyList<Ionogram> ionograms, bool labelsSwapped)
    {
        (this.ionograms, this.labelsSwapped) = (ionograms, labelsSwapped);
        (floorDb, ceilingDb) = LevelRange(ionograms);
    }

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IColormap Colormap { get; } = new ScottPlot.Colormaps.CustomInterpolated([Colors.White, PlotLook.Ink]);

    public IEnumerable<LegendItem> LegendItems => ionograms.Select(ModeOf).OfType<WaveMode>().Order()
        .Select(mode => new LegendItem { LabelText = $"{mode.Letter()} wave", FillColor = PlotLook.ColorOf(mode) });

    public ScottPlot.Range GetRange() => new(floorDb, ceilingDb);

    public AxisLimits GetAxisLimits() => new(
        ionograms.Min(ionogram => Edge(ionogram.FrequenciesMhz, 0)),
        ionograms.Max(ionogram => Edge(ionogram.FrequenciesMhz, ionogram.FrequenciesMhz.Count)),
        ionograms.Min(ionogram => Edge(ionogram.HeightsKm, 0)),
        ionograms.Max(ionogram => Edge(ionogram.HeightsKm, ionogram.HeightsKm.Count)));

    public void Render(RenderPack rp)
    {
        // One pixel a point: a grid finer than that keeps each pixel's strongest cell, so that a thin trace cannot drop out.
        int width = Math.Max(1, (int)rp.DataRect.Width), height = Math.Max(1, (int)rp.DataRect.Height);
        float[] ordinary = new float[width * height], extraordinary = new float[width * height];
        foreach (Ionogram ionogram in ionograms)
        {
            // A grid without a mode counts for both, and so comes out grey.
            WaveMode? mode = ModeOf(ionogram);
            Gather(ionogram, mode == WaveMode.Extraordinary ? extraordinary : ordinary, width, height);
            if (mode is null)
            {
                Gather(ionogram, extraordinary, width, height);
            }
        }

        using SKBitmap bitmap = new(width, height, SKColorType.Rgba8888, SKAlphaType.Opaque);
        Paint(ordinary, extraordinary, bitmap.GetPixelSpan());
        bitmap.SetImmutable();
        using SKImage image = SKImage.FromBitmap(bitmap);
        rp.Canvas.DrawImage(image, rp.DataRect.ToSKRect());
    }

    /// <summary>What both modes share, such as a broadcast carrier, is grey; the stronger one's excess has its colour.</summary>
    private static void Paint(float[] ordinary, float[] extraordinary, Span<byte> pixels)
    {
        var (grey, o, x) = (PlotLook.Ink, PlotLook.Ordinary, PlotLook.Extraordinary);
        pixels.Fill(byte.MaxValue);
        for (int i = 0; i < ordinary.Length; i++)
        {
            float shared = Math.Min(ordinary[i], extraordinary[i]), excess = Math.Abs(ordinary[i] - extraordinary[i]);
            if (shared + excess > 0)
            {
                Color own = ordinary[i] > extraordinary[i] ? o : x;
                pixels[4 * i] -= (byte)((shared * (255 - grey.R)) + (excess * (255 - own.R)));
                pixels[(4 * i) + 1] -= (byte)((shared * (255 - grey.G)) + (excess * (255 - own.G)));
                pixels[(4 * i) + 2] -= (byte)((shared * (255 - grey.B)) + (excess * (255 - own.B)));
            }
        }
    }

    private WaveMode? ModeOf(Ionogram ionogram) => labelsSwapped ? ionogram.Mode?.Other() : ionogram.Mode;

    /// <summary>Raises each pixel's strength, from 0 to 1, to that of its strongest cell.</summary>
    private void Gather(Ionogram ionogram, float[] strengths, int width, int height)
    {
        var columns = Cells(ionogram.FrequenciesMhz, Axes.XAxis.Min, Axes.XAxis.Max, width);
        var rows = Cells(ionogram.HeightsKm, Axes.YAxis.Min, Axes.YAxis.Max, height);
        for (int x = 0; x < width; x++)
        {
            for (int column = columns[x].First; column < columns[x].End; column++)
            {
                ReadOnlySpan<float> levelsDb = ionogram.ColumnDb(column);
                for (int y = 0; y < height; y++)
                {
                    ref float pixel = ref strengths[((height - 1 - y) * width) + x];
                    for (int row = rows[y].First; row < rows[y].End; row++)
                    {
                        float strength = (levelsDb[row] - floorDb) / (ceilingDb - floorDb);
                        pixel = strength > pixel ? Math.Min(strength, 1) : pixel;
                    }
                }
            }
        }
    }

    /// <summary>For each pixel along an axis, the cells whose centres it holds, or else the one cell that it lies in.</summary>
    private static (int First, int End)[] Cells(IReadOnlyList<double> centres, double min, double max, int pixels)
    {
        var cells = new (int, int)[pixels];
        double step = (max - min) / pixels;
        for (int pixel = 0, next = 0; pixel < pixels; pixel++)
        {
            double low = min + (pixel * step), middle = low + (step / 2);
            while (next < centres.Count && centres[next] < low)
            {
                next++;
            }

            int first = next;
            while (next < centres.Count && centres[next] < low + step)
            {
                next++;
            }

            int nearest = middle < Edge(centres, next) ? next - 1 : next;
            cells[pixel] = next > first ? (first, next)
                : nearest >= 0 && nearest < centres.Count ? (nearest, nearest + 1)
                : (0, 0);
        }

        return cells;
    }

    /// <summary>The boundary below a cell; the one above the last for an index past it.</summary>
    private static double Edge(IReadOnlyList<double> centres, int index) =>
        centres.Count == 1 ? centres[0] + (index == 0 ? -0.05 : 0.05)
        : index == 0 ? centres[0] - ((centres[1] - centres[0]) / 2)
        : index == centres.Count ? centres[^1] + ((centres[^1] - centres[^2]) / 2)
        : (centres[index - 1] + centres[index]) / 2;

    /// <summary>White is just above the noise of a full grid, or the weakest level of one that stores only echoes.</summary>
    private static (float FloorDb, float CeilingDb) LevelRange(IReadOnlyList<Ionogram> ionograms)
    {
        List<float> sample = [], columnPeaks = [];
        long cells = ionograms.Sum(ionogram => (long)ionogram.FrequenciesMhz.Count * ionogram.HeightsKm.Count), stored = 0;
        long stride = (cells / MostSamples) | 1;
        foreach (Ionogram ionogram in ionograms)
        {
            for (int column = 0; column < ionogram.FrequenciesMhz.Count; column++)
            {
                float peak = float.NegativeInfinity;
                foreach (float level in ionogram.ColumnDb(column))
                {
                    if (float.IsFinite(level))
                    {
                        peak = level > peak ? level : peak;
                        if (stored++ % stride == 0)
                        {
                            sample.Add(level);
                        }
                    }
                }

                if (float.IsFinite(peak))
                {
                    columnPeaks.Add(peak);
                }
            }
        }

        if (stored == 0)
        {
            return (0, 1);
        }

        float floor = stored > cells / 2 ? Quantile(sample, 0.5) + 5 : Quantile(sample, 0.01) - 3;
        return (floor, Math.Max(Quantile(columnPeaks, 0.9), floor + 20));
    }

    private static float Quantile(List<float> values, double share)
    {
        CollectionsMarshal.AsSpan(values).Sort();
        return values[(int)(share * (values.Count - 1))];
    }
}
