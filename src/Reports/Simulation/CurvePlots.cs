using IonoHil.Core;
using IonoHil.Reports.Plots;
using IonoHil.Sim;
using IonoHil.Sim.Rays;
using ScottPlot;

namespace IonoHil.Reports.Simulation;

/// <summary>A model's predicted echoes against frequency, and its density profile.</summary>
internal static class CurvePlots
{
    public const string AmplitudeAxis = "Amplitude (dB over 1 µV/m)";
    public const string HeightAxis = "Height (km)";

    /// <summary>Loss and delay grow so large at a cusp or near the gyrofrequency that they would flatten all the rest.</summary>
    private const double LargestLossDb = 160, LargestVirtualHeightKm = 1000;

    public static IReadOnlyList<string> FileNames { get; } = ["heights.png", "amplitude.png", "absorption.png", "profile.png"];

    public static IEnumerable<(string FileName, byte[] Png)> All(IonosphereModel model, IReadOnlyList<EchoSet> sets) =>
        FileNames.Zip(
        [
            Heights(sets), Amplitude(sets), Absorption("Predicted absorption, up and down", sets),
            Profile("Electron density above the sounder", model),
        ]);

    public static byte[] Absorption(string title, IReadOnlyList<EchoSet> sets) => Draw(
        title, "Absorption (dB)", sets, new("", echo => echo.AbsorptionDb),
        new(", along the ray", echo => echo.AbsorptionAlongRayDb), high: LargestLossDb);

    /// <summary>One quantity for both modes, with a second one dashed. The axis is cut at the given values.</summary>
    public static byte[] Draw(
        string title, string axis, IReadOnlyList<EchoSet> sets, Series main, Series? dashed = null,
        double low = double.NegativeInfinity, double high = double.PositiveInfinity)
    {
        using Plot plot = PlotLook.Create(title, PlotLook.FrequencyAxis, axis);
        List<(double X, double Y)> drawn = [];
        foreach (var own in sets.GroupBy(set => set.Mode))
        {
            drawn.AddRange(AddSeries(plot, own.Key, [.. own], main, isDashed: false));
            drawn.AddRange(dashed is null ? [] : AddSeries(plot, own.Key, [.. own], dashed, isDashed: true));
        }

        if (drawn.Count == 0)
        {
            plot.ShowEmpty(sets.Any(set => set.Rays.Count > 0) ? "No amplitude at a caustic" : "No echo");
        }
        else
        {
            bool anyInside = drawn.Any(point => point.Y > low && point.Y < high);
            plot.LimitTo(
                anyInside ? drawn.Select(point => (point.X, Math.Clamp(point.Y, low, high))) : drawn, leastMarginY: 0.05);
        }

        return plot.ToPng();
    }

    public static byte[] Profile(string title, IonosphereModel model)
    {
        using Plot plot = PlotLook.Create(title, "Electron density (10⁵ cm⁻³)", HeightAxis);
        double topKm = Math.Max(new DensityField(model).TopKm + (model.Profile is null ? 130 : 0), 400);
        double[] heightsKm =
        [
            .. Enumerable.Range(0, 2001).Select(i => topKm * i / 2000)
                .Concat(model.Disturbances.Select(disturbance => disturbance.HeightKm)).Order(),
        ];
        if (model.Disturbances.Count > 0)
        {
            IonosphereModel quiet = model with { Disturbances = [] };
            plot.AddCurve(heightsKm.Select(z => (quiet.DensityCm3(z) / 1e5, z)), PlotLook.Accent, "background", dashed: true);
        }

        plot.AddCurve(heightsKm.Select(z => (model.DensityCm3(z) / 1e5, z)), PlotLook.Ink, "model");
        double densestCm3 = heightsKm.Max(z => Math.Max(model.DensityCm3(z), model.BackgroundAt(z).Value));
        plot.Axes.SetLimits(0, Math.Max(1.08 * densestCm3 / 1e5, 0.01), 0, topKm);
        return plot.ToPng();
    }

    private static byte[] Heights(IReadOnlyList<EchoSet> sets) => Draw(
        "Predicted heights", HeightAxis, sets, new(", virtual", echo => echo.VirtualHeightKm),
        new(", true", echo => echo.ReflectionHeightKm), high: LargestVirtualHeightKm);

    private static byte[] Amplitude(IReadOnlyList<EchoSet> sets) => Draw(
        "Predicted amplitude", AmplitudeAxis, sets, new("", echo => echo.AmplitudeDb),
        new(" without absorption", echo => echo.LosslessAmplitudeDb), low: 60 - LargestLossDb);

    /// <summary>A line where one ray returns. Where several do, or a frequency stands alone, each echo is a dot.</summary>
    private static IEnumerable<(double X, double Y)> AddSeries(
        Plot plot, WaveMode mode, EchoSet[] sets, Series series, bool isDashed)
    {
        (double X, double Y)[] line =
            [.. sets.Select(set => set.Rays.Count == 1 ? At(set.Rays[0]) : (set.FrequencyMhz, double.NaN))];
        bool OnLine(int i) => i >= 0 && i < line.Length && double.IsFinite(line[i].Y);
        (double X, double Y)[] dots =
            [.. sets.Where((_, i) => !(OnLine(i) && (OnLine(i - 1) || OnLine(i + 1)))).SelectMany(set => set.Rays).Select(At)];

        Color color = PlotLook.ColorOf(mode);
        string legend = mode.Letter() + series.Suffix;
        bool hasLine = plot.AddCurve(line, color, legend, isDashed).IsVisible;
        plot.AddPoints(dots, isDashed ? color.Lighten(0.5) : color, hasLine ? "" : legend, isDashed ? 2.5f : 3.5f);
        return line.Concat(dots).Where(point => double.IsFinite(point.Y));

        (double X, double Y) At(ReturningRay ray) => (ray.Echo.FrequencyMhz, series.Value(ray.Echo) ?? double.NaN);
    }

    /// <summary>A quantity of an echo, and what follows the mode's letter in the legend.</summary>
    internal sealed record Series(string Suffix, Func<PredictedEcho, double?> Value);
}
