using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Formats.Recordings;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using IonoHil.Station.Sounder;

namespace IonoHil.Tests.Station;

public class AmateurBandTests
{
    private const string Bands = "enabled = true, licensed_bands_mhz = [[3.5, 3.8], [7.0, 7.2]]";

    [Theory]
    [InlineData("false", 62)]
    [InlineData("true", 7)]
    public void Only_the_bands_radiate_and_only_the_sky_gives_echoes(string onlyBands, double durationS)
    {
        using Scratch scratch = new();
        TestRig test =
            new(TestRig.Text(TestRig.Dds, Bands, $"start_mhz = 1.6, stop_mhz = 7.8, rate_khz_s = 100, only_bands = {onlyBands}"));
        List<double> radiatedMhz = [];
        using (Rig rig = test.Open())
        using (SigMfWriter file = new(scratch["a"]))
        {
            rig.Sweep(file, part => radiatedMhz.AddRange(Enumerable.Range(0, radiatedMhz.Count > 0 ? 0 : 70_000)
                .Select(ms => test.Emulated.Radiated(test.Emulated.Generator.SweepStartS + (ms / 1e3)))
                .Where(output => output.IsOn).Select(output => output.FrequencyHz / 1e6)));
        }

        Recording recording = RecordingFile.Read(scratch["a"]);
        Assert.Equal(durationS, recording.DurationS, 0.3);
        Assert.Equal(5000, radiatedMhz.Count, 30.0);
        Assert.All(radiatedMhz, mhz => Assert.True(mhz is (>= 3.5 and <= 3.8) or (>= 7 and <= 7.2)));

        Sounding sounding = StationProcessing.Process(recording, test.Station);
        LayeredSimulator sky = new(IonosphereModel.Paper with { Field = test.Station.Field });
        Assert.InRange(sounding.Echoes.Count, 10, 40);
        Assert.All(sounding.Echoes, echo =>
            Assert.Equal(sky.Echo(echo.FrequencyMhz, echo.Mode.Value).VirtualHeightKm, echo.VirtualHeightKm.Value, 5.0));
        Comparison result = Comparator.Compare(sounding, test.Station.Field);
        Assert.False(result.Scaled.LabelsSwapped);
        Assert.False(result.FoF2Mhz.Low > 7.007 || result.FoF2Mhz.High < 7.007
            || result.HmF2Km is not null, $"{result.FoF2Mhz} {result.HmF2Km}");
    }

    [Fact]
    public void A_generator_with_one_output_cannot_skip() => Assert.Contains("can jump", Assert.Throws<InputException>(
        () => new TestRig(TestRig.Text(
            TestRig.Keysight, Bands, "start_mhz = 3, stop_mhz = 8, rate_khz_s = 100, only_bands = true")).Open()).Message);
}
