using IonoHil.Core;
using IonoHil.Reports.Plots;
using IonoHil.Sim;
using IonoHil.Sim.Bundles;
using IonoHil.Sim.Layered;
using IonoHil.Sim.Rays;
using ScottPlot;
using static System.FormattableString;

namespace IonoHil.Reports.Moving;

/// <summary>A vertical section through a moving sky along its heading, with the rays that return to the sounder.</summary>
internal static class SectionPlot
{
    public const string FileName = "section.png";

    private const double ReachKm = 160, BottomKm = 90, StepKm = 2;

    /// <summary>The rays drawn reflect at these shares of the critical plasma frequency.</summary>
    private static readonly double[] Shares = [0.55, 0.7, 0.82, 0.9, 0.96];

    public static byte[] ToPng(IonosphereModel model, DateTimeOffset time, double azimuthDeg)
    {
        Plot plot = PlotLook.Create(
            Invariant($"Section towards {azimuthDeg:0}° at {time.UtcDateTime:HH:mm} UTC"),
            "Distance along the heading (km)", "True height (km)");
        var (peakKm, peakCm3) = DensityGrid.Of(model, model.BackgroundAt).Peaks.MaxBy(peak => peak.DensityCm3);
        Vec2 heading = Vec2.Sines(0, azimuthDeg);
        DensityField density = new(model);
        static IEnumerable<double> Steps(double from, double to) =>
            Enumerable.Range(0, (int)((to - from) / StepKm)).Select(i => from + (i * StepKm));
        (double, double) Cell(double alongKm, double heightKm) => (heightKm,
            100 * ((density.At(new(alongKm * heading.East, alongKm * heading.North, heightKm))
                .Value / model.BackgroundAt(heightKm).Value) - 1));
        (double, (double, double Share)[] Cells)[] columns =
            [.. Steps(-ReachKm, ReachKm).Select(alongKm =>
                (alongKm, Steps(BottomKm, peakKm + 30).Select(heightKm => Cell(alongKm, heightKm)).ToArray()))];
        plot.AddHeat(columns, "Departure from the background (%)", columns.SelectMany(column => column.Cells)
            .Max(cell => double.MaxNumber(Math.Abs(cell.Share), 1)));
        AxisLimits limits = plot.Axes.GetLimits();

        RetracingEchoes echoes = new(model);
        foreach (WaveMode mode in WaveModes.Both)
        {
            IEnumerable<(double, double)> points =
                from share in Shares
                let mhz = Plasma.ReflectedFrequencyMhz(share * Plasma.FrequencyMhz(peakCm3), mode, model.Field.GyrofrequencyMhz)
                from ray in echoes.At(mhz, mode, 0)
                from point in RayPath.Trace(model, mhz, mode, ray.Shot.Launch).Points.Select(point => point.PositionKm)
                    .Append(new(0, 0, double.NaN))
                select (point.Horizontal.Dot(heading), point.Up);
            plot.AddCurve(points, PlotLook.Ink, $"{mode.Letter()} rays", dashed: mode == WaveMode.Extraordinary).LineWidth = 1.1f;
        }

        plot.Axes.SetLimits(limits);
        return HeatMap.Stack(plot);
    }
}
