using CsCheck;
using IonoHil.Benchmarks;
using IonoHil.Core;
using IonoHil.Driver.Gps;
using IonoHil.Formats.Text;
using IonoHil.Station.Campaigns;
using IonoHil.Station.Settings;
using static IonoHil.Tests.Station.TestCampaign;

namespace IonoHil.Tests.Station;

public sealed class ScheduleTests : IDisposable
{
    private readonly TestCampaign test = new();

    [Fact]
    public void The_next_slot_is_the_first_whole_period_past_the_offset() =>
        Gen.Select(Gen.Int[1, 86_400], Gen.Int[0, 86_400], Gen.Long[0, 4_000_000_000_000]).Sample(
            (periodS, offsetS, timeMs) =>
            {
                ScheduleTable table = new(TimeSpan.FromSeconds(periodS)) { Offset = TimeSpan.FromSeconds(offsetS % periodS) };
                DateTimeOffset time = DateTimeOffset.FromUnixTimeMilliseconds(timeMs).ToOffset(TimeSpan.FromHours(5.5));
                long slotMs = table.SlotFrom(time).ToUnixTimeMilliseconds();
                Assert.InRange(slotMs - timeMs, 0, (1000L * periodS) - 1);
                Assert.Equal(0, (slotMs - (1000L * offsetS)) % (1000L * periodS));
            },
            seed: "0000000000aa",
            threads: 1);

    [Theory]
    [InlineData("schedule.offset_s = 5", "period_s is missing")]
    [InlineData("schedule = { period_s = 60, offset_s = 60 }", "less than period_s")]
    [InlineData("schedule = { period_s = 60, end_utc = '01/02/2027' }", "end_utc must be a time")]
    [InlineData("schedule = { period_s = 60, calibrate_every_s = 24 }", "calibrate_every_s")]
    [InlineData("archive.keep_recordings_days = 0", "keep_recordings_days")]
    [InlineData("emulator.passage.vertical_speed_m_s = -500", "would leave")]
    public void A_senseless_table_is_refused(string line, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => StationFile.Parse(line, "station.toml")).Message);

    [Fact]
    public async Task Soundings_lie_at_the_offset_in_dated_folders_until_the_end()
    {
        await test.RunAsync(
            EveryMinute + "schedule.offset_s = 15\nschedule.end_utc = 2027-03-01T03:01:15+03:00", new CampaignOptions());

        Assert.Equal(
            ["2027/02/28/20270228T235815Z", "2027/02/28/20270228T235915Z", "2027/03/01/20270301T000015Z"],
            test.Audit.Stored.Select(path => Path.GetRelativePath(test.Folder, path).Replace('\\', '/')));
        Assert.All(test.Rows, row => Assert.Equal(row.Id.Slot, row.TimeUtc));
        Assert.Empty(test.Audit.Faults());
        string[] lines = File.ReadAllLines(Path.Combine(test.Folder, "logs", "2027-02-28.jsonl"));
        Assert.Equal("started", JsonFile.Parse(lines[0], "log").GetProperty("event").GetString());
        Assert.All(lines, line => Assert.EndsWith("Z", JsonFile.Parse(line, "log").GetProperty("time_utc").GetString()));
    }

    [Fact]
    public async Task A_slot_that_a_sweep_overruns_is_skipped_and_logged()
    {
        await test.RunAsync(CampaignStations.Tiny.Replace("5.6", "5.75") + "schedule.period_s = 2", 3);

        Assert.Equal([0, 4, 8], test.Rows.Select(row => (row.TimeUtc - Start).TotalSeconds));
        Assert.Equal(
            [Start.AddSeconds(2), Start.AddSeconds(6)],
            test.Logged("slots_skipped").Select(entry => (DateTimeOffset)entry.Fields["first_slot_utc"]));
    }

    [Fact]
    public async Task A_clock_set_back_repeats_slots_under_new_names_and_overwrites_nothing()
    {
        await test.RunAsync(EveryMinute, 3);
        Assert.Empty(test.Audit.Faults());
        test.Clock.At(150, () => test.Clock.Step(TimeSpan.FromMinutes(-2)));
        await test.RunAsync(EveryMinute, 3);

        Assert.Empty(test.Audit.Faults());
        Assert.Equal([0, 1, 1, 2, 2, 3], test.Minutes);
        Assert.Equal(-120.0, Assert.Single(test.Logged("clock_stepped")).Fields["step_s"]);
        Assert.Equal(
            ["20270228T235900Z-2", "20270301T000000Z-2"],
            test.Rows.Where(row => test.Report(row).Warnings.Any(text => text.Contains("date"))).Select(row => row.Id.Text));
    }

    [Fact]
    public async Task A_clock_set_forward_in_mid_sweep_is_followed_and_expires_no_recordings()
    {
        test.Clock.At(120.5, () => test.Clock.Step(TimeSpan.FromDays(365)));
        await test.RunAsync(EveryMinute + "archive.keep_recordings_days = 1", 4);

        Assert.Equal([0, 1, 2, (365 * 1440) + 3], test.Minutes);
        Assert.Equal(365 * 1440L, Assert.Single(test.Logged("slots_skipped")).Fields["count"]);
        Assert.Contains(test.Report(test.Rows[2]).Warnings, warning => warning.Contains("set during this sweep"));
        Assert.Empty(test.Audit.Faults());
    }

    [Fact]
    public async Task A_clock_that_was_never_set_is_named_in_the_report()
    {
        test.Clock = new(DateTimeOffset.UnixEpoch.AddMinutes(1));
        await test.RunAsync(EveryMinute, 1);
        Assert.Contains(test.Report(test.Rows[0]).Warnings, warning => warning.Contains("has not been set"));
    }

    [Fact]
    public void Slots_go_by_gps_where_the_computers_clock_is_wrong()
    {
        GpsClock gps = new(TimeProvider.System);
        using Campaign campaign = test.Open(EveryMinute, new());
        CampaignClock clock = new();
        Timetable timetable = new(new(TimeSpan.FromSeconds(1)), clock, campaign.State, campaign.Log);
        clock.Follow(gps);
        Assert.True(gps.Hear("$GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230321,003.1,W*64"));

        DateTimeOffset fix = new(2021, 3, 23, 12, 35, 19, TimeSpan.Zero);
        Assert.InRange(timetable.WaitForSlot(CancellationToken.None).Value, fix, fix.AddMinutes(1));
    }

    public void Dispose() => test.Dispose();
}
