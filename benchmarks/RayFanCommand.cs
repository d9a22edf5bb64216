namespace IonoHil.Benchmarks;

internal sealed class RayFanCommand : IBenchmarkCommand
{
    public string Name => "ray-fan";

    public string Description => "Counts lost rays at elevations 75-90°, all azimuths, both modes and dips 0-85°.";

    public Task RunAsync(string[] args)
    {
        var (fates, drift) = RayFan.Run(elevationStepDeg: 0.25, azimuths: 24);
        Console.WriteLine($"{fates.Values.Sum()} rays: {string.Join(", ", fates.Select(fate => $"{fate.Value} {fate.Key}"))}");
        Console.WriteLine($"Largest drift of X − F(p) on landing: {drift:E1}");
        return Task.CompletedTask;
    }
}
