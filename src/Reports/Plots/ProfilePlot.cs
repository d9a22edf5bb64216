using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Sim;
using ScottPlot;

namespace IonoHil.Reports.Plots;

/// <summary>The fitted electron density against true height, with the heights that no echo came from shaded.</summary>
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
        ShadeUnsounded(plot, comparison, model, heightsKm);

        var background = heightsKm.Select(height => (model.BackgroundAt(height).Value / UnitCm3, height)).ToArray();
        bool disturbed = model.Disturbances.Count > 0;
        if (disturbed)
        {
            var whole = heightsKm.Select(height => (model.DensityCm3(height) / UnitCm3, height)).ToArray();
            var between = plot.Add.Polygon(
                [.. whole.Concat(background.Reverse()).Select(point => new Coordinates(point.Item1, point.height))]);
            (between.FillColor, between.LineWidth) = (PlotLook.Accent.WithAlpha(0.25), 0);
            plot.AddCurve(whole, PlotLook.Accent, "with the disturbance").LineWidth = 2.2f;
        }

        plot.AddCurve(
            background, PlotLook.Ink, comparison.BackgroundWasFitted ? "background, fitted" : "background, given", disturbed);
        plot.Axes.SetLimits(0, 1.08 * Math.Max(peakCm3 / UnitCm3, background.Max(point => point.Item1)), BottomKm, topKm);
        return plot.ToPng();
    }

    private static void ShadeUnsounded(Plot plot, Comparison comparison, IonosphereModel model, double[] heightsKm)
    {
        if (comparison.Points.Count == 0)
        {
            return;
        }

        double gyroMhz = model.Field.GyrofrequencyMhz;
        double[] reflectingCm3 =
            [.. comparison.Points.Select(point => Plasma.ReflectingDensityCm3(point.FrequencyMhz, point.Mode, gyroMhz))];
        var (leastCm3, mostCm3) = (reflectingCm3.Min(), reflectingCm3.Max());

        // A wave turns where the density first reaches its own, so nothing turns in a valley or above the peak.
        List<(double FromKm, double ToKm)> bands = [];
        double belowCm3 = 0;
        double? fromKm = 0;
        foreach (double heightKm in heightsKm)
        {
            double densityCm3 = model.DensityCm3(heightKm);
            bool sounded = densityCm3 > belowCm3 && densityCm3 >= leastCm3 && belowCm3 < mostCm3;
            if (sounded && fromKm is { } from)
            {
                bands.Add((from, heightKm));
            }

            fromKm = sounded ? null : fromKm ?? heightKm;
            belowCm3 = Math.Max(belowCm3, densityCm3);
        }

        foreach (var (index, band) in bands.Append((FromKm: fromKm ?? heightsKm[^1], ToKm: 2 * HighestKm)).Index())
        {
            var shade = plot.Add.VerticalSpan(band.FromKm, band.ToKm, Colors.Black.WithAlpha(0.06));
            shade.LineStyle.Width = 0;
            shade.LegendText = index == 0 ? "no echo from these heights" : "";
        }
    }
}
