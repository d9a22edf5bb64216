using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using static System.FormattableString;

namespace IonoHil.Reports.Calibrations;

internal static class CalibrationText
{
    /// <summary>A line for each part.</summary>
    public static IEnumerable<string> Lines(Calibration calibration) =>
    [
        $"Loop-back: {(calibration.LoopBack is { } loop ? Describe(loop) : "not measured")}",
        $"Sky: {(calibration.Sky is { } sky ? Describe(sky) : "not measured")}",
        $"Level: {(calibration.Level is { } level ? Describe(level, calibration.LoopBack is null) : "not measured")}",
    ];

    private static string Describe(LoopBackResponse loop)
    {
        double rippleDb = loop.Channels.Max(channel => channel.GainDb.Max() - channel.GainDb.Min()) / 2;
        string balance = loop.Channels is [var first, var second]
            ? ", channel 2 " + Against(
                second.GainDb.Average() - first.GainDb.Average(), second.PhaseDeg.Average() - first.PhaseDeg.Average())
            : "";
        return Invariant($"{Delay(loop.DelayUs)}, ripple ±{rippleDb:0.00} dB{balance}");
    }

    private static string Describe(AntennaBalance sky) =>
        $"cables {(sky.Swapped ? "SWAPPED (undone in processing)" : "as listed")}, antenna 2 {Against(sky.GainDb, sky.PhaseDeg)}"
        + Invariant($" at {sky.AtMhz:0.0} MHz; modes {sky.IsolationDb:0} dB apart on {sky.Echoes} echoes");

    private static string Describe(AbsoluteLevel level, bool withDelay) =>
        Invariant($"full scale {level.FullScaleDb:0.0} ± {Math.Max(0.1, level.ErrorDb):0.0} dB over 1 µV/m ")
        + Invariant($"from {level.Pairs} second hops, ")
        + Invariant($"assuming {level.PowerW:0.###} W and {level.GroundLossDb:0.#} dB of ground loss")
        + (withDelay ? $"; {Delay(level.DelayUs)}" : "");

    private static string Delay(double delayUs) =>
        Invariant($"delay {Math.Round(delayUs, 2) + 0.0:0.00} µs ")
        + Invariant($"({Math.Round(delayUs * Plasma.LightSpeedKmS / 2e6, 2) + 0.0:0.00} km)");

    private static string Against(double gainDb, double phaseDeg) =>
        Invariant($"{Math.Round(gainDb, 2) + 0.0:+0.00;-0.00} dB and {Math.Round(phaseDeg, 1) + 0.0:+0.0;-0.0}°");
}
