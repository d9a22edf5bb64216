using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Rays;

namespace IonoHil.Benchmarks;

internal sealed class RaySpeed : IBenchmarkCommand
{
    public string Name => "rays";

    public string Description => "One ray with its tube and absorption, and homing under a 50 km disturbance, on one core.";

    public Task RunAsync(string[] args)
    {
        IonosphereModel paper = IonosphereModel.Paper;
        RaySimulator flat = new(paper);
        RaySimulator blob = new(paper with { Disturbances = [paper.Disturbances[0] with { HorizontalHalfWidthKm = 50 }] });
        double[] frequenciesMhz = [.. Enumerable.Range(160, 541).Select(step => step / 100.0)];
        var (bestMs, medianMs) = Timing.Of(() => Simulator.Run(paper, frequenciesMhz, SimulationMethod.Rays), 15);
        Console.WriteLine($"1082 vertical rays in bundles: median {medianMs:F1} ms, best {bestMs:F1} ms");
        Measure("vertical ray alone, up and down", 10, (mhz, mode) => flat.MainRay(mhz, mode));
        Measure("main ray homed", 10, (mhz, mode) => blob.MainRay(mhz, mode));
        Measure("search for every ray", 100, (mhz, mode) => blob.AllRays(mhz, mode));
        return Task.CompletedTask;
    }

    /// <summary>The mean over 1.6-7 MHz and both modes.</summary>
    private static void Measure(string name, int stepKhz, Action<double, WaveMode> work)
    {
        var frequenciesMhz = Enumerable.Range(0, (5400 / stepKhz) + 1).Select(i => 1.6 + (i * stepKhz / 1e3));
        (double Mhz, WaveMode Mode)[] waves = [.. frequenciesMhz.SelectMany(_ => WaveModes.Both, (mhz, mode) => (mhz, mode))];
        var (bestMs, medianMs) = Timing.Of(() => Array.ForEach(waves, wave => work(wave.Mhz, wave.Mode)), 7);
        Console.WriteLine($"{name}: median {medianMs / waves.Length:F3} ms, best {bestMs / waves.Length:F3} ms");
    }
}
