using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Benchmarks;

internal sealed class LayeredSpeed : IBenchmarkCommand
{
    public string Name => "layered";

    public string Description => "The paper's model, 1.6-7 MHz by 10 kHz, both modes, every quantity, on one core.";

    public Task RunAsync(string[] args)
    {
        double[] frequenciesMhz = [.. Enumerable.Range(160, 541).Select(step => step / 100.0)];
        int echoes = 0;
        void Sweep() => echoes = new LayeredSimulator(IonosphereModel.Paper).Curves(frequenciesMhz, threads: 1).Count;
        var (bestMs, medianMs) = Timing.Of(Sweep, 200);
        Console.WriteLine($"{echoes} echoes: median {medianMs:F2} ms, best {bestMs:F2} ms");
        return Task.CompletedTask;
    }
}
