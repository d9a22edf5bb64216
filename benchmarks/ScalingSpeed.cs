using IonoHil.Formats.Soundings;
using IonoHil.Station.Analysis;

namespace IonoHil.Benchmarks;

internal sealed class ScalingSpeed : IBenchmarkCommand
{
    public string Name => "scaling-speed";

    public string Description =>
        "[STATION] FILE...: the warm time to read each file, to scale its first sounding, and to write the tables.";

    public Task RunAsync(string[] args)
    {
        string? station = args.FirstOrDefault(path => path.EndsWith(".toml", StringComparison.Ordinal));
        CompareSetup setup = new(new() { StationPath = station }, null, CancellationToken.None);
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        foreach (string path in args.Where(path => path != station))
        {
            IReadOnlyList<SoundingRecord> records = setup.Read(path);
            ScalingRun run = setup.Scale(records[0], path);
            double readMs = Timing.Of(() => setup.Read(path), 15, 3).MedianMs / records.Count;
            double scaleMs = Timing.Of(() => setup.Scale(records[0], path), 15, 4).MedianMs;
            double writeMs = Timing.Of(() => run.Write(folder.FullName, path, withPlot: false), 9).MedianMs;
            Console.WriteLine(
                $"{Path.GetFileName(path),-32} read {readMs,6:F1} ms, scale {scaleMs,6:F1} ms, write {writeMs,5:F1} ms");
        }

        folder.Delete(recursive: true);
        return Task.CompletedTask;
    }
}
