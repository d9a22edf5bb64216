using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Reports.Plots;
using IonoHil.Scaling;
using IonoHil.Sim;
using ScottPlot;
using SkiaSharp;

namespace IonoHil.Tests;

public class PlotTests
{
    /// <summary>Where a colour lies, as shares of the width and height, leaving out the legend.</summary>
    private static List<(double X, double Y)> Find(byte[] png, Color color)
    {
        using SKBitmap picture = SKBitmap.Decode(png);
        var (width, height) = (picture.Width, picture.Height);
        SKColor wanted = color.ToSKColor();
        return
        [
            .. picture.Pixels.Index().Where(pixel => pixel.Item == wanted)
                .Select(pixel => (X: (double)(pixel.Index % width) / width, Y: (double)pixel.Index / width / height))
                .Where(place => place.Y < 0.88),
        ];
    }

    [Fact]
    public void The_typeface_is_the_bundled_one_and_has_our_symbols()
    {
        using Plot plot = PlotLook.Create("", "", "");

        SKTypeface typeface = Fonts.GetTypeface(plot.Axes.Left.Label.FontName, bold: false, italic: false);

        Assert.Equal("Inter", typeface.FamilyName);
        Assert.True(typeface.ContainsGlyphs("10⁵ cm⁻³ − µV ° Торы Tromsø …"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void One_strong_cell_of_a_fine_grid_is_drawn_in_its_place_and_its_true_modes_colour(bool swapped)
    {
        double[] frequencies = [.. Enumerable.Range(0, 2000).Select(i => 1 + (i * 0.005))];
        double[] heights = [.. Enumerable.Range(0, 1000).Select(i => 50.0 + i)];
        Ionogram Grid(WaveMode mode, int column, int row)
        {
            float[] levels = new float[frequencies.Length * heights.Length];
            levels[(column * heights.Length) + row] = 50;
            return new(swapped ? mode.Other() : mode, frequencies, heights, levels);
        }

        byte[] png = IonogramPlot.ToPng(
            new() { Ionograms = [Grid(WaveMode.Ordinary, 260, 125), Grid(WaveMode.Extraordinary, 1740, 875)] },
            SampleComparisons.NoEcho with { Scaled = new([], new()) { LabelsSwapped = swapped } });

        // The grid lines are drawn over the raster, so the cells are put between them.
        // Below them is the legend.
        var (o, x) = (Find(png, PlotLook.Ordinary).Where(place => place.Y < 0.78),
            Find(png, PlotLook.Extraordinary).Where(place => place.Y < 0.78));
        Assert.NotEmpty(o);
        Assert.NotEmpty(x);
        Assert.All(o, place => Assert.True(place is { X: < 0.25, Y: > 0.55 }));
        Assert.All(x, place => Assert.True(place is { X: > 0.7, Y: < 0.25 }));
    }

    [Fact]
    public void Threads_draw_the_same_picture()
    {
        byte[][] pictures = new byte[4][];

        Parallel.For(0, pictures.Length, i => pictures[i] = ResidualPlot.ToPng(SampleComparisons.Disturbed));

        Assert.All(pictures, picture => Assert.Equal(ResidualPlot.ToPng(SampleComparisons.Disturbed), picture));
    }

    [Fact]
    public void Degenerate_ionograms_are_drawn()
    {
        Sounding[] soundings =
        [
            new() { Ionograms = [new(null, [], [], [])], StationName = "a\nb" + new string('ж', 500) },
            new() { Ionograms = [new(null, [3], [200], [float.NaN])] },
            new() { Ionograms = [new(null, [3, 4], [200], [float.NegativeInfinity, float.PositiveInfinity])] },
            new() { Echoes = [new(3, null, null, 200)] },
        ];

        Assert.All(soundings, sounding => Assert.NotEmpty(
            Find(IonogramPlot.ToPng(sounding, Scaler.Scale(sounding, IonosphereModel.Paper.Field)), PlotLook.Ink)));
    }

    [Fact]
    public void A_fitted_curve_does_not_bridge_a_gap_or_a_cusp()
    {
        (double Mhz, double Km)[] heights = [(3, 200), (3.02, 210), (3.04, 400), (3.06, 250), (3.08, 245), (5, 260)];
        var points = heights.Select(point =>
            new FitPoint(point.Mhz, WaveMode.Ordinary, null, null) { FittedHeightKm = point.Km });

        var line = FitCurve.Through(points.Reverse(), WaveMode.Ordinary, point => point.FittedHeightKm, FitCurve.HeightJumpKm);

        Assert.Equal([200, 210, 400, double.NaN, 250, 245, double.NaN, 260], line.Select(point => point.Y));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_series_runs_from_left_to_right_with_or_without_times(bool timed)
    {
        DateTimeOffset? At(int hour) => timed ? DateTimeOffset.UnixEpoch.AddHours(hour) : null;

        byte[] png = SeriesPlot.ToPng(
        [
            new(At(0), SkyStatus.Quiet, new(4, 3.9, 4.1), null, []),
            new(null, null, null, null, []),
            new(At(9), SkyStatus.Disturbed, new(7, null, null), new(300, 290, 310), [200]),
        ]);

        var disturbed = Find(png, PlotLook.ColorOf(SkyStatus.Disturbed)).Where(place => place.Y < 0.35).ToList();
        Assert.NotEmpty(disturbed);
        Assert.All(disturbed, place => Assert.True(place is { X: > 0.7, Y: < 0.2 }));
    }
}
