using IonoHil.Benchmarks;
using IonoHil.Core.Calibrations;
using IonoHil.Formats.Backgrounds;
using IonoHil.Formats.Calibrations;
using IonoHil.Formats.Models;
using IonoHil.Formats.Text;
using IonoHil.Reports.Files;
using IonoHil.Station.Archives;
using IonoHil.Station.Tracking;

namespace IonoHil.Tests.Station;

public sealed class TrackingTests : IDisposable
{
    private readonly TestCampaign test = new();

    [Fact]
    public async Task A_descending_disturbance_is_one_event_with_its_speed_and_its_size()
    {
        await test.RunAsync(
            CampaignStations.Short + """
                schedule.period_s = 150
                emulator.passage = { start_s = 500, duration_s = 600, height_km = 215, vertical_speed_m_s = -30 }
                """,
            8);

        SkyEvent found = Assert.Single(test.Index.Events(DateTimeOffset.UnixEpoch, DateTimeOffset.MaxValue));
        Assert.Equal(-30, found.VerticalSpeedMS.Value.Value, 0.2 * 30);
        Assert.Equal(95_000, found.Peak.DensityCm3.Value.Value, 0.05 * 95_000);
        Assert.Equal((test.Rows[3].TimeUtc, test.Rows[6].TimeUtc), (found.StartUtc, found.EndUtc));
        Assert.Equal(test.Rows[0].Id, test.Rows[6].Background);
    }

    [Fact]
    public async Task After_a_restart_earlier_quiet_soundings_give_the_background_and_cancel_the_antennas_pattern()
    {
        // A calibration that takes out a ripple which is not there puts one in, alike on both channels as an antenna's is.
        double[] frequenciesMhz = [.. Enumerable.Range(0, 250).Select(i => 3 + (0.02 * i))];
        ChannelResponse ripple = new([.. frequenciesMhz.Select(mhz => 2 * Math.Sin(Math.Tau * mhz))], new double[250]);
        LoopBackResponse loop = new(TestCampaign.Start, 0, 0, 0, 60, frequenciesMhz, [ripple, ripple]);
        CalibrationFile.Write(test.Scratch["ripple.json"], new(TestCampaign.Start, [0, 90]) { LoopBack = loop });
        const string Station = CampaignStations.Short + """
            schedule.period_s = 150
            emulator.passage.start_s = 1e6
            calibration.path = "ripple.json"
            """;
        await test.RunAsync(Station, 1);
        await test.RunAsync(Station, 1);

        var (first, second) = (test.Report(test.Rows[0]), test.Report(test.Rows[1]));
        Assert.InRange(first.AmplitudeRmsDb.Value, 1, 2);
        Assert.InRange(second.AmplitudeRmsDb.Value, 0, 0.5);
        Assert.Equal(["quiet", "quiet"], test.Rows.Select(row => row.Status));
        Assert.Contains(
            test.Rows[0].Id.Text,
            JsonFile.Read(test.PathOf(test.Rows[1], "report.json")).GetProperty("background").GetProperty("source").GetString());
    }

    // A letter every five minutes: Quiet and fitted afresh, quiet on an earlier Background, Disturbed, or Other settings.
    [Theory]
    [InlineData("QBB", false, 0)]
    [InlineData("QBBBB", false, null)]
    [InlineData("QBBDDDDDD", false, 0)]
    [InlineData("QBQ", false, 2)]
    [InlineData("QBQ", true, 0)]
    [InlineData("QBQD", false, 0)]
    [InlineData("DQ", false, null)]
    [InlineData("O", false, null)]
    public void The_background_is_recent_fitted_afresh_and_clear_of_any_disturbance(string past, bool isDisturbed, int? expected)
    {
        using ArchiveWriter writer = ArchiveWriter.Create(test.Folder);
        SoundingRow[] rows =
        [
            .. past.Select((letter, i) => SyntheticIndex.Row(5 * i, letter == 'D' ? "disturbed" : "quiet") with
            {
                Settings = letter == 'O' ? "other" : "same",
                Background = letter == 'B' ? SoundingId.Of(SyntheticIndex.Start) : null,
            }),
        ];
        writer.Index.Rebuild(rows, test.Scratch["new"]);
        foreach (SoundingRow row in rows)
        {
            ResidualsCsv.Write(test.PathOf(row, "residuals.csv"), []);
            ModelFile.Write(test.PathOf(row, "model.toml"), IonoHil.Sim.IonosphereModel.Paper);
        }

        SoundingId next = SyntheticIndex.Row(5 * past.Length, "").Id;
        QuietHistory history = QuietHistory.Before(next, "same", isDisturbed, writer.Archive, writer.Index);
        Assert.Equal(expected is { } place ? rows[place].Id : null, history.Background);
        Assert.Equal(history.Background, history.Results.SingleOrDefault(result => result.Value.Model is not null).Key);
    }

    public void Dispose() => test.Dispose();
}
