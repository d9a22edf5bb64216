using IonoHil.Core;
using IonoHil.Driver;

namespace IonoHil.Tests.Driver;

public sealed class ChirpProcessorTests
{
    private static readonly Sweep Sweep = new(5, 5.5, 100);
    private static readonly GeomagneticField Field = new(46_500, 45, 45);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_chirp_from_a_rising_mirror_gives_its_height_and_field(bool isComplex)
    {
        // The height climbs from 250 km by 10 km a second, and the beat is 2 μ h / c.
        Random random = new(1);
        double Phase(double timeS) => Math.Tau * 2e5 / 299_792.458 * ((250 * timeS) + (5 * timeS * timeS));
        float[] samples = [.. Enumerable.Range(0, 20_000)
            .SelectMany(frame => new[] { Math.Cos(Phase(frame / 4e3)), Math.Sin(Phase(frame / 4e3)) }.Take(isComplex ? 2 : 1))
            .Select(value => (float)((0.1 * value) + (0.001 * (random.NextDouble() - 0.5))))];

        Sounding sounding = ChirpProcessor.Process(
            samples, Sweep, Field, new(4000, [0]) { FullScaleDb = 60, IsComplex = isComplex });
        Echo echo = Assert.Single(sounding.Echoes, echo => Math.Abs(echo.FrequencyMhz - 5.25) < 1e-6);
        Assert.Equal(275, echo.VirtualHeightKm.Value, 0.1);
        Assert.Equal(40, echo.AmplitudeDb.Value, 0.1);
    }

    [Fact]
    public void What_cannot_be_processed_is_an_argument_exception_that_names_the_parameter()
    {
        BeatSettings usual = new(4000, [0, 90]);
        static void Refused(string parameter, float[] samples, Sweep sweep, BeatSettings receiver) =>
            Assert.Throws<ArgumentException>(parameter, () => ChirpProcessor.Process(samples, sweep, Field, receiver));

        Refused("samples", new float[3], Sweep, usual);
        Refused("samples", [0, float.NaN], Sweep, usual);
        Refused("sweep", new float[2], new(5e6, 6e6, 100), usual);
        Refused("receiver", new float[2], Sweep, new(4000, [0, 180]));
        Refused("receiver", new float[2], Sweep, new(200, [0, 90]));
        Assert.Contains("No echo was found.", ChirpProcessor.Process(new float[2], Sweep, Field, usual).Warnings);
    }
}
