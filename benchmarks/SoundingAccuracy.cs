using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Formats.Recordings;
using IonoHil.Sim;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;
using static System.FormattableString;

namespace IonoHil.Benchmarks;

internal sealed class SoundingAccuracy : IBenchmarkCommand
{
    public string Name => "sounding";

    public string Description => "Accuracy and speed of processing: by dip and rate, or on STATION RECORDING...";

    public Task RunAsync(string[] args)
    {
        if (args is [var stationPath, _, ..])
        {
            StationFile station = StationFile.Load(stationPath);
            foreach (string path in args[1..])
            {
                Recording recording = RecordingFile.Read(path);
                Report(Path.GetFileName(path), () =>
                    StationProcessing.Process(recording, station), IonosphereModel.Paper, station.Sweep!);
            }

            return Task.CompletedTask;
        }

        int seed = 0;
        foreach (double rateKhzS in (double[])[50, 100, 250, 500])
        {
            foreach (double dipDeg in (double[])[-90, -45, 0, 10, 45, 75, 90])
            {
                EmulatedSweep sweep = EmulatedSweep.Paper(dipDeg, rateKhzS, seed: ++seed);
                Recording recording = sweep.Record();
                Report(Invariant($"{rateKhzS,3} kHz/s, dip {dipDeg,3}"), () =>
                    sweep.Process(recording), sweep.Sky, sweep.Request.Sweep);
            }
        }

        return Task.CompletedTask;
    }

    private static void Report(string name, Func<Sounding> process, IonosphereModel sky, Sweep sweep)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        Sounding sounding = process();
        double cpuS = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        TraceScore score = TraceScore.Of(sounding.Echoes, sky, sweep);
        Console.WriteLine(Invariant($"{name}: {score}, {cpuS:0.00} s of CPU{(score.MeetsTargets ? "" : "  MISSED")}"));
    }
}
