using System.Text.Json.Nodes;
using IonoHil.Formats.Traces;

namespace IonoHil.Tests.Cli;

public sealed class TrackCommandTests : IDisposable
{
    private const string Station = "field = { strength_nt = 46500, dip_deg = 55 }";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_folder_with_a_gap_and_a_bad_file_gives_its_wave_and_names_the_file()
    {
        scratch.Write("in/cut.csv", "frequency_mhz,mode,virtual_height_km\n5,o,high");
        foreach (var (i, one) in MovingSkies.Sound(MovingSkies.With(MovingSkies.Wave), 16, 180).Heights(_ => true).Index())
        {
            if (i is not (6 or 7))
            {
                TraceCsv.Write(scratch[$"in/{16 - i}.csv"], one.Echoes.Select(echo => echo with { Time = one.Time }));
            }
        }

        JsonNode report = await Report(scratch["in"], "--station", scratch.Write("station.toml", Station));

        JsonNode found = Assert.Single(report["events"].AsArray());
        Assert.Equal(("disturbed", "wave"), ((string)report["status"], (string)found["kind"]));
        Assert.Equal(20, (double)found["period_min"]["value"], 0.6);
        Assert.Equal(230, (double)found["mirror_azimuth_deg"], 20.0);
        Assert.Contains(report["warnings"].AsArray(), warning => ((string)warning).Contains("cut.csv, line 2"));
        Assert.Equal(3, File.ReadAllText(scratch["out/events.html"]).Split("data:image/png").Length - 1);
    }

    [SkippableFact]
    public async Task An_hour_that_another_ray_tracer_drew_gives_its_wave()
    {
        string folder = Paths.External("reference/moving/wave-hour");
        JsonNode truth = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "truth.json")))["parts"][0];

        JsonNode found =
            (await Report(Path.Combine(folder, "traces"), "--station", Path.Combine(folder, "station.toml")))["events"][0];

        Assert.All(["relative_amplitude", "period_min", "horizontal_wavelength_km", "vertical_wavelength_km"], key =>
            Assert.InRange((double)truth[key], (double)found[key]["low"], (double)found[key]["high"]));
    }

    [SkippableFact]
    public async Task Two_disturbances_descend_over_Jicamarca()
    {
        JsonNode report = await Report(
            Paths.External("data/sao/JI91J_20240511.SAO"), "--from", "2024-05-11T13:30", "--to", "2024-05-11T16:00");

        // The strongest event at each time. The later disturbance is no one simple shape, and weaker ones may join it.
        JsonNode At(int hour) => report["events"].AsArray().First(one =>
            new DateTimeOffset(2024, 5, 11, hour, 15, 0, default) is var time
            && (DateTimeOffset)one["start_utc"] <= time && time <= (DateTimeOffset)one["end_utc"]);
        Assert.NotSame(At(14), At(15));
        Assert.All([At(14), At(15)], one =>
            Assert.True((double)one["vertical_speed_m_s"]["high"] < 0 && one["azimuth_deg"] is null));
    }

    [Theory]
    [InlineData("--from=2027-01-01", "no sounding has a time")]
    [InlineData("--from=noon", "must be written as")]
    public async Task Bad_input_is_named(string option, string cause)
    {
        CommandResult result = await Track(Paths.Fixture("reference/trace-noisy.csv"), option);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    private Task<CommandResult> Track(params string[] args) => CommandLine.RunAsync(["track", .. args, "--out", scratch["out"]]);

    private async Task<JsonNode> Report(params string[] args)
    {
        CommandResult result = await Track(args);
        Assert.True(result.ExitCode == 0, result.Error);
        return JsonNode.Parse(File.ReadAllText(scratch["out/events.json"]));
    }
}
