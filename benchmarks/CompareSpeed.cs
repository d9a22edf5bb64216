using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Station.Settings;

namespace IonoHil.Benchmarks;

internal sealed class CompareSpeed : IBenchmarkCommand
{
    public string Name => "compare-speed";

    public string Description =>
        "STATION FILE...: the warm time to scale and invert each file's first sounding. Pin it to one core.";

    public Task RunAsync(string[] args)
    {
        StationFile station = StationFile.Load(args[0]);
        foreach (string path in args[1..])
        {
            Sounding sounding = SoundingFile.Read(path)[0].Sounding;
            GeomagneticField field = IonoHil.Formats.FieldSource.Resolve(path, sounding, station.Field, station.Site).Field;
            Comparison result = Comparator.Compare(sounding, field);
            double medianMs = Timing.Of(() => Comparator.Compare(sounding, field), 9, 12).MedianMs;
            Console.WriteLine($"{Path.GetFileName(path),-32} {medianMs,6:F0} ms, {result.Status}, {result.Fit.Points} echoes");
        }

        return Task.CompletedTask;
    }
}
