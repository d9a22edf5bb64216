using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Rays;
using Xunit.Abstractions;

namespace IonoHil.Tests.Sim.Bundles;

public class MovingReferenceTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("falling-field")]
    [InlineData("wave")]
    [InlineData("front")]
    [InlineData("moving-blob")]
    public void Echoes_match_an_independent_tracer(string name)
    {
        IonosphereModel model = ReferenceTables.Model(name);
        int found = 0, rows = 0;
        foreach (var instant in ReferenceTables.Rows(name).GroupBy(entry => entry.Item2["time_s"]))
        {
            double[] frequenciesMhz = [.. instant.Select(entry => entry.Item2["frequency_mhz"]).Distinct()];
            var sets = Simulator.Run(model.After(instant.Key), frequenciesMhz, SimulationMethod.Rays)
                .ToDictionary(set => (set.Mode, set.FrequencyMhz));
            foreach (var (mode, row) in instant)
            {
                bool Matches(ReturningRay ray) => Math.Abs(ray.Echo.VirtualHeightKm - row["virtual_height_km"]) < 0.05
                    && Math.Abs((ray.Echo.SpreadingDistanceKm / row["spreading_distance_km"]) - 1) < 0.01
                    && Math.Abs(ray.Echo.DopplerHz - row["doppler_hz"]) < 0.002
                    && (ray.Arrival - new Vec2(row["arrival_east"], row["arrival_north"])).Length < 1e-3;
                IReadOnlyList<ReturningRay> rays = sets[(mode, row["frequency_mhz"])].Rays;
                (found, rows) = (found + (rays.Any(Matches) ? 1 : 0), rows + 1);
                if (!rays.Any(Matches))
                {
                    output.WriteLine($"Missed {mode.Letter()} {string.Join(' ', row.Values)}; found " + string.Join(
                        "; ", rays.Select(ray =>
                            $"{ray.Echo.VirtualHeightKm:F3} {ray.Echo.SpreadingDistanceKm:F1} {ray.Arrival.Length:F4}")));
                }
            }
        }

        output.WriteLine($"{found} of {rows}");
        Assert.True(found >= 0.99 * rows, $"{found} of {rows}");
    }
}
