using IonoHil.Core;
using IonoHil.Formats.Models;
using IonoHil.Sim;

namespace IonoHil.Tests.Sim;

public class FallingFieldTests
{
    private static readonly IonosphereModel Sky = ModelFile.Read(Paths.Fixture("reference/falling-field.toml"));

    [Theory]
    [InlineData(SimulationMethod.Layered)]
    [InlineData(SimulationMethod.Rays)]
    public void Both_methods_match_the_reference_table(SimulationMethod method) =>
        Assert.All(ReferenceTables.Rows("falling-field"), entry =>
        {
            PredictedEcho echo =
                Simulator.Curves(Sky, [entry.Row["frequency_mhz"]], method).Single(one => one.Mode == entry.Mode);
            Assert.Equal(entry.Row["virtual_height_km"], echo.VirtualHeightKm, 0.02);
            Assert.Equal(1, echo.SpreadingDistanceKm / entry.Row["spreading_distance_km"], 0.001);
            Assert.Equal(entry.Row["absorption_db"], echo.AbsorptionDb, 0.02);
        });

    [Fact]
    public void A_model_file_keeps_the_fall_and_has_none_unless_it_says_so()
    {
        using Scratch scratch = new();
        string path = Path.Combine(scratch.Folder, "model.toml");
        ModelFile.Write(path, Sky);
        Assert.True(ModelFile.Read(path).Field.FallsWithHeight);
        Assert.False(ModelFile.Read(Paths.Fixture("reference/paper.toml")).Field.FallsWithHeight);
    }

    [Fact]
    public void The_x_trace_ends_where_the_field_at_the_peak_puts_it()
    {
        IonosphereModel high = Sky with { Layers = [new(Plasma.DensityCm3(7), 400, 50)] };
        double gyroMhz = high.Field.GyrofrequencyMhz * Math.Pow(6621.2 / 6771.2, 3);
        double endMhz = (gyroMhz / 2) + Math.Sqrt(49 + (gyroMhz * gyroMhz / 4));
        PredictedEcho echo = Assert.Single(Simulator.Curves(high, [endMhz - 0.001, endMhz + 0.001]));
        Assert.Equal((WaveMode.Extraordinary, endMhz - 0.001), (echo.Mode, echo.FrequencyMhz));
    }
}
