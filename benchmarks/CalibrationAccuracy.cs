using IonoHil.Compare;
using IonoHil.Core.Calibrations;
using IonoHil.Driver.Calibrators;
using IonoHil.Station.Sounder;

namespace IonoHil.Benchmarks;

internal sealed class CalibrationAccuracy : IBenchmarkCommand
{
    public string Name => "calibration";

    public string Description => "What calibration leaves of an emulated rig's faults, and what a quiet sky then shows.";

    public Task RunAsync(string[] args)
    {
        int seed = 0;
        foreach (double dipDeg in (double[])[-75, -45, 0, 10, 25, 45, 70, 90])
        {
            foreach (bool swapped in (bool[])[false, true])
            {
                bool sdr = dipDeg is 45 or -75;
                string antennas = $"gain_db = -2\nantenna_imbalance_db = -1\nantenna_imbalance_deg = 10\nantenna_skew_ns = 5\n"
                    + $"swapped = {(swapped ? "true" : "false")}";
                using CalibrationTrial trial = new(CalibrationTrial.UsualFaults + antennas, dipDeg, sdr && swapped, ++seed);
                string rig = $"{(sdr && swapped ? "SDR" : "DDS")}, {(swapped ? "swapped" : "straight")}";
                Console.WriteLine($"dip {dipDeg,3}, {rig}: {Run(trial)}");
            }
        }

        return Task.CompletedTask;
    }

    private static string Run(CalibrationTrial trial)
    {
        try
        {
            Calibration calibration = trial.FromEchoes(trial.LoopBack());
            Comparison quiet =
                Comparator.Compare(StationProcessing.Process(trial.Sound(), trial.Station, calibration), trial.Sky.Field);
            return $"found {(calibration.Sky!.Swapped ? "swapped" : "straight")}, {trial.ErrorOf(calibration)}, "
                + $"{quiet.Disturbances.Count} disturbances";
        }
        catch (CalibrationException refusal)
        {
            return refusal.Message;
        }
    }
}
