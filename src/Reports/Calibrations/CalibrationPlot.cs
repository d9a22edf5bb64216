using IonoHil.Core.Calibrations;
using IonoHil.Reports.Plots;
using ScottPlot;
using static System.FormattableString;

namespace IonoHil.Reports.Calibrations;

/// <summary>What a calibration takes out: each channel's gain, and the second's phase against the first's.</summary>
internal static class CalibrationPlot
{
    private const int Height = 330;

    /// <summary>The range is drawn where there is no loop-back to give one.</summary>
    public static byte[] ToPng(Calibration calibration, double fromMhz, double toMhz)
    {
        LoopBackResponse? loop = calibration.LoopBack;
        double[] frequencies = loop?.FrequenciesMhz ?? [fromMhz, toMhz];
        string date = Invariant($"{calibration.CreatedUtc.UtcDateTime:yyyy-MM-dd HH:mm} UTC");
        string delay = calibration is { LoopBack: null, Level: null } ? "" : Invariant($", delay {calibration.DelayUs:0.00} µs");
        using Plot gain = PlotLook.Create($"Calibration of {date}{delay}", PlotLook.FrequencyAxis, "Gain (dB)");
        using Plot phase = PlotLook.Create(
            $"Channel 2 against channel 1{(calibration.Sky is { Swapped: true } ? ": the cables are swapped" : "")}",
            PlotLook.FrequencyAxis,
            "Phase lead (°)");
        List<(double, double)> gains = [], phases = [];
        void Draw(Plot plot, Func<double, double> value, Color color, string legend, bool dashed = false)
        {
            (double, double)[] points = [.. frequencies.Select(frequency => (frequency, value(frequency)))];
            plot.AddCurve(points, color, legend, dashed);
            (plot == gain ? gains : phases).AddRange(points);
        }

        double LeadDeg(double frequencyMhz) =>
            loop is null ? 0 : loop.At(1, frequencyMhz).PhaseDeg - loop.At(0, frequencyMhz).PhaseDeg;
        if (loop is not null)
        {
            Draw(gain, at => loop.At(0, at).GainDb, PlotLook.Ink, "channel 1");
        }

        if (loop?.Channels.Count == 2)
        {
            Draw(gain, at => loop.At(1, at).GainDb, PlotLook.Accent, "channel 2");
            Draw(phase, LeadDeg, PlotLook.Accent, "loop-back");
        }

        if (calibration.Sky is { } sky)
        {
            double TotalDb(double frequencyMhz) => sky.GainDb + (loop?.At(1, frequencyMhz).GainDb ?? 0);
            Draw(gain, TotalDb, PlotLook.Accent, "channel 2 with its antenna", dashed: true);
            Draw(phase, at => sky.PhaseDegAt(at) + LeadDeg(at), PlotLook.Accent, "with the antennas", dashed: true);
        }

        Frame(gain, gains, 0.5);
        Frame(phase, phases, 3);
        return PlotLook.StackToPng([gain, phase], PlotLook.Width, Height);
    }

    private static void Frame(Plot plot, List<(double, double)> points, double leastMargin)
    {
        if (points.Count == 0)
        {
            plot.ShowEmpty("Not measured");
        }
        else
        {
            plot.LimitTo(points, leastMargin);
        }
    }
}
