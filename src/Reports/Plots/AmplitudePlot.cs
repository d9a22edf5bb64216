using IonoHil.Compare;
using IonoHil.Core;
using ScottPlot;

namespace IonoHil.Reports.Plots;

/// <summary>Measured and predicted amplitude against frequency.</summary>
internal static class AmplitudePlot
{
    public const string FileName = "amplitude.png";

    public static bool HasData(Comparison comparison) =>
        comparison.Points.Any(point => double.IsFinite(point.AmplitudeDb ?? double.NaN));

    public static byte[] ToPng(Comparison comparison)
    {
        using Plot plot = PlotLook.Create("Measured and predicted amplitude", PlotLook.FrequencyAxis, "Amplitude (dB)");
        if (!HasData(comparison))
        {
            plot.ShowEmpty("No amplitudes were used");
            return plot.ToPng();
        }

        FitPoint[] measured = [.. comparison.Points.Where(point => point.AmplitudeDb is not null)];
        foreach (WaveMode mode in WaveModes.Both)
        {
            var points = measured.Where(point => point.Mode == mode)
                .Select(point => (point.FrequencyMhz, point.AmplitudeDb!.Value));
            plot.AddPoints(
                points, PlotLook.ColorOf(mode).WithAlpha(0.6), $"{mode.Letter()} measured", PlotLook.DotSize(measured.Length));
        }

        foreach (WaveMode mode in WaveModes.Both)
        {
            var fit = FitCurve.Through(measured, mode, point => point.FittedAmplitudeDb);
            plot.AddCurve(fit, PlotLook.CurveColorOf(mode), $"{mode.Letter()} fit");
        }

        foreach (WaveMode mode in comparison.Disturbances.Count > 0 ? WaveModes.Both : [])
        {
            var background = FitCurve.Through(measured, mode, point => point.BackgroundAmplitudeDb);
            plot.AddCurve(background, PlotLook.CurveColorOf(mode), $"{mode.Letter()} background", dashed: true);
        }

        // A prediction plunges without limit at a cusp, so the measurements set the scale.
        plot.LimitTo(measured.Select(point => (point.FrequencyMhz, point.AmplitudeDb!.Value)), leastMarginY: 2);
        return plot.ToPng();
    }
}
