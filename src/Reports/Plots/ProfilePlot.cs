using IonoHil.Compare;
using IonoHil.Sim;
using ScottPlot;

namespace IonoHil.Reports.Plots;

/// <summary>
/// The fitted electron density against true height, with its band, and the heights that no echo came from shaded.
/// </summary>
internal static class ProfilePlot
{
    public const string FileName = "profile.png";

    private const double UnitCm3 = 1e5, BottomKm = 60, HighestKm = 1000, StepKm = 0.5;

    public static byte[] ToPng(Comparison comparison)
    {
        string title = comparison.Model is null || comparison.Fit.IsAdequate ? "Electron density"
            : "Electron density of a model that does not fit the data";
        using Plot plot = PlotLook.Create(title, "Electron density (10⁵ cm⁻³)", "True height (km)");
        if (comparison.Model is not { } model)
        {
            plot.ShowEmpty("No model was fitted");
            return plot.ToPng();
        }

        double[] heightsKm =
            [.. Enumerable.Range(0, (int)((HighestKm - BottomKm) / StepKm)).Select(i => BottomKm + (i * StepKm))];
        double peakKm = heightsKm.MaxBy(model.DensityCm3), peakCm3 = Math.Max(model.DensityCm3(peakKm), 1e3);
        double topKm = model.Disturbances.Select(disturbance => disturbance.HeightKm + 40).Append(peakKm + 60).Max();

        // Past its end a table fades to zero, which is no statement about the topside.
        double lastKm = model is { Layers.Count: 0, Profile: { } table } ? Math.Max(table.HeightsKm[^1], peakKm) : HighestKm;
        heightsKm = [.. heightsKm.TakeWhile(height => height <= Math.Min(topKm, lastKm))];
        ShadeUnsounded(plot, comparison);
        AddBand(plot, comparison);

        var background = heightsKm.Select(height => (model.BackgroundAt(height).Value / UnitCm3, height)).ToArray();
        bool disturbed = model.Disturbances.Count > 0;
        if (disturbed)
        {
            var whole = heightsKm.Select(height => (model.DensityCm3(height) / UnitCm3, height)).ToArray();
            var between = plot.Add.Polygon(
                [.. whole.Concat(background.Reverse()).Select(point => new Coordinates(point.Item1, point.height))]);
            (between.FillColor, between.LineWidth) = (PlotLook.ColorOf(SkyStatus.Disturbed).WithAlpha(0.25), 0);
            plot.AddCurve(whole, PlotLook.ColorOf(SkyStatus.Disturbed), "with the disturbance").LineWidth = 2.2f;
        }

        plot.AddCurve(
            background, PlotLook.Ink, comparison.BackgroundWasFitted ? "background, fitted" : "background, given", disturbed);
        plot.Axes.SetLimits(0, 1.08 * Math.Max(peakCm3 / UnitCm3, background.Max(point => point.Item1)), BottomKm, topKm);
        return plot.ToPng();
    }

    private static void AddBand(Plot plot, Comparison comparison)
    {
        if (comparison.Profile.Count < 2)
        {
            return;
        }

        var band = plot.Add.Polygon(
        [
            .. comparison.Profile.Select(row => new Coordinates(row.LowCm3 / UnitCm3, row.HeightKm)),
            .. comparison.Profile.Reverse().Select(row => new Coordinates(row.HighCm3 / UnitCm3, row.HeightKm)),
        ]);
        (band.FillColor, band.LineWidth, band.LegendText) = (PlotLook.Ordinary.WithAlpha(0.22), 0, "95% band");
    }

    private static void ShadeUnsounded(Plot plot, Comparison comparison)
    {
        if (comparison.SeenKm.Count == 0)
        {
            return;
        }

        IEnumerable<(double FromKm, double ToKm)> bands = comparison.SeenKm.Select(seen => seen.ToKm).Prepend(0)
            .Zip(comparison.SeenKm.Select(seen => seen.FromKm).Append(2 * HighestKm));
        foreach (var (index, band) in bands.Index())
        {
            var shade = plot.Add.VerticalSpan(band.FromKm, band.ToKm, Colors.Black.WithAlpha(0.06));
            shade.LineStyle.Width = 0;
            shade.LegendText = index == 0 ? "no echo from these heights" : "";
        }
    }
}
