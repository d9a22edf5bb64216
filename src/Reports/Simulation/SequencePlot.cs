using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Reports.Plots;
using IonoHil.Sim;
using IonoHil.Sim.Rays;
using ScottPlot;

namespace IonoHil.Reports.Simulation;

/// <summary>The strongest echo of each mode against frequency and time, less its median at that frequency.</summary>
internal static class SequencePlot
{
    public const string FileName = "sequence.png";

    public static byte[] ToPng(IReadOnlyList<(double TimeS, IReadOnlyList<EchoSet> Sets)> sequence)
    {
        Plot Panel(WaveMode mode, string name, string unit, Func<PredictedEcho, double?> of)
        {
            (double Mhz, double Value)[] Strongest(IEnumerable<EchoSet> sets) =>
            [
                .. from set in sets
                   where set.Mode == mode
                   let echo = set.Rays.MinBy(ray => ray.Echo.SpreadingDistanceKm)?.Echo
                   select (set.FrequencyMhz, (echo is null ? null : of(echo)) ?? double.NaN),
            ];
            var columns = sequence.Select(instant => Strongest(instant.Sets)).ToArray();
            double[] usual = [.. columns[0].Select((_, i) => Robust.Median(columns.Select(column => column[i].Value)))];
            columns =
                Array.ConvertAll(columns, column => column.Select((cell, i) => (cell.Mhz, cell.Value - usual[i])).ToArray());
            Plot plot =
                PlotLook.Create($"The {mode.Letter()} wave's {name}, less its median", "Time (min)", PlotLook.FrequencyAxis);
            double reach = HeatMap.Reach(columns.SelectMany(column => column).Select(cell => cell.Value), 0.1);
            plot.AddHeat([.. sequence.Select(instant => instant.TimeS / 60).Zip(columns)], unit, reach);
            return plot;
        }

        return HeatMap.Stack(
        [
            .. WaveModes.Both.Select(mode => Panel(mode, "virtual height", "km", echo => echo.VirtualHeightKm)),
            .. WaveModes.Both.Select(mode => Panel(mode, "amplitude", "dB", echo => echo.AmplitudeDb)),
        ]);
    }
}
