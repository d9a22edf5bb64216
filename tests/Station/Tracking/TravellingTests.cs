using IonoHil.Benchmarks;
using IonoHil.Compare;
using IonoHil.Formats.Models;
using IonoHil.Station.Archives;

namespace IonoHil.Tests.Station;

public sealed class TravellingTests : IDisposable
{
    private readonly TestCampaign test = new();

    public void Dispose() => test.Dispose();

    [Fact]
    public async Task A_wave_over_a_campaign_is_one_event_and_its_soundings_serve_as_no_background()
    {
        ModelFile.Write(
            test.Scratch["wave.toml"], MovingSkies.With(MovingSkies.Wave with { RelativeAmplitude = 0.025 }) with { Field = new(46_500, 45, 45) }, "A wave");
        const string Station = CampaignStations.Short + "schedule.period_s = 240\nemulator.model = 'wave.toml'";

        await test.RunAsync(Station, 13);

        TravellingEvent found = Assert.Single(new TravellingStore(Archive.Open(test.Folder))
            .Between(TestCampaign.Start.AddDays(-1), TestCampaign.Start.AddDays(1)));
        Assert.Single(test.Logged("travelling"));
        Assert.Equal(20, found.Sizes["period_min"].Value.Value, 0.03 * 20);
        Assert.Equal(250, found.Sizes["horizontal_wavelength_km"].Value.Value, 0.2 * 250);
        Assert.Contains(test.Rows, row => row.Background is not null);

        await test.RunAsync(Station, 1);

        Assert.Null(test.Rows[^1].Background);
    }
}
