using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Reports.Plots;
using SkiaSharp;

namespace IonoHil.Station.Archives;

/// <summary>The outer edges of a <see cref="Raster"/>.</summary>
internal sealed record RasterAxes(double StartMhz, double StopMhz, double BottomKm, double TopKm);

/// <summary>
/// The ionograms of one sweep as a small picture without axes: each pixel has its stronger mode's colour, and is the more opaque
/// the further that stands over the noise.
/// </summary>
internal sealed record Raster(RasterAxes Axes, byte[] Png)
{
    public const string FileName = "raster.png";

    private const int MostColumns = 1200, MostRows = 600, MostSamples = 20_000;
    private const float OverNoiseDb = 8, SpanDb = 32, ModeMarginDb = 3;

    // Few shades compress well, and a year holds half a million of these.
    private const int Shades = 15;

    /// <summary>Takes ionograms that share one grid. Null if that is too small to draw.</summary>
    public static Raster? Of(IReadOnlyList<Ionogram> ionograms)
    {
        if (ionograms is not [{ FrequenciesMhz: { Count: > 1 } frequencies, HeightsKm: { Count: > 1 } heights }, ..])
        {
            return null;
        }

        int width = Math.Min(frequencies.Count, MostColumns), height = Math.Min(heights.Count, MostRows);
        float[][] levelsDb = [.. ionograms.Select(ionogram => Peaks(ionogram, width, height))];
        float floorDb = MedianDb(levelsDb[0]) + OverNoiseDb;
        using SKBitmap bitmap = new(width, height, SKColorType.Rgba8888, SKAlphaType.Unpremul);
        Span<byte> pixels = bitmap.GetPixelSpan();
        pixels.Clear();
        for (int i = 0; i < width * height; i++)
        {
            float first = levelsDb[0][i], last = levelsDb[^1][i], strength = (Math.Max(first, last) - floorDb) / SpanDb;
            if (strength > 0)
            {
                // What both modes share, such as a broadcast carrier, is grey.
                WaveMode? mode = Math.Abs(first - last) < ModeMarginDb ? null : ionograms[first > last ? 0 : ^1].Mode;
                ScottPlot.Color ink = mode is null ? ScottPlot.Colors.Gray : PlotLook.ColorOf(mode);
                (pixels[4 * i], pixels[(4 * i) + 1], pixels[(4 * i) + 2]) = (ink.R, ink.G, ink.B);
                pixels[(4 * i) + 3] = (byte)(Math.Ceiling(Math.Min(strength, 1) * Shades) * byte.MaxValue / Shades);
            }
        }

        using SKPixmap map = bitmap.PeekPixels();
        using SKData png = map.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, 6))!;
        var ((startMhz, stopMhz), (bottomKm, topKm)) = (Edges(frequencies), Edges(heights));
        return new(new(startMhz, stopMhz, bottomKm, topKm), png.ToArray());
    }

    private static (double Low, double High) Edges(IReadOnlyList<double> centres) =>
        (Math.Round(Edge(centres, 0), 6), Math.Round(Edge(centres, centres.Count), 6));

    /// <summary>The lower edge of a cell, or the upper one of the last.</summary>
    private static double Edge(IReadOnlyList<double> centres, int cell)
    {
        int upper = Math.Clamp(cell, 1, centres.Count - 1);
        return double.Lerp(centres[upper - 1], centres[upper], cell - upper + 0.5);
    }

    /// <summary>For each cell, the pixels that it covers: at least one, and several where a grid's steps are uneven.</summary>
    private static (int First, int End)[] Covered(IReadOnlyList<double> centres, int pixels)
    {
        var (low, high) = Edges(centres);
        int Pixel(int cell) => (int)Math.Round(pixels * (Edge(centres, cell) - low) / (high - low));
        return [.. Enumerable.Range(0, centres.Count).Select(cell => Math.Clamp(Pixel(cell), 0, pixels - 1))
            .Select((first, cell) => (first, Math.Clamp(Pixel(cell + 1), first + 1, pixels)))];
    }

    /// <summary>Each pixel's strongest cell, so that a thin trace cannot drop out. The top row comes first.</summary>
    private static float[] Peaks(Ionogram ionogram, int width, int height)
    {
        float[] peaksDb = new float[width * height];
        Array.Fill(peaksDb, float.NegativeInfinity);
        var (across, up) = (Covered(ionogram.FrequenciesMhz, width), Covered(ionogram.HeightsKm, height));
        for (int column = 0; column < across.Length; column++)
        {
            ReadOnlySpan<float> levelsDb = ionogram.ColumnDb(column);
            for (int x = across[column].First; x < across[column].End; x++)
            {
                for (int row = 0; row < levelsDb.Length; row++)
                {
                    for (int y = up[row].First; y < up[row].End; y++)
                    {
                        ref float peak = ref peaksDb[((height - 1 - y) * width) + x];
                        peak = levelsDb[row] > peak ? levelsDb[row] : peak;
                    }
                }
            }
        }

        return peaksDb;
    }

    private static float MedianDb(float[] levelsDb)
    {
        int stride = (levelsDb.Length / MostSamples) | 1;
        float[] sample = [.. levelsDb.Where((level, i) => i % stride == 0 && float.IsFinite(level))];
        Array.Sort(sample);
        return sample.Length == 0 ? 0 : sample[sample.Length / 2];
    }
}
