using System.Text.Json.Nodes;
using IonoHil.Cli;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Formats.Models;
using IonoHil.Reports.Files;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Tests;

public sealed class CompareCommandTests : IDisposable
{
    private static readonly string Trace = Paths.Fixture("reference/trace-noisy.csv");
    private static readonly string Quiet = Paths.Fixture("reference/paper-quiet.toml");
    private static readonly string Station = Paths.Fixture("reference/recording-station.toml");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private Task<CommandResult> Compare(params string[] args) =>
        CommandLine.RunAsync(["compare", .. args, "--out", scratch["out"]]);

    [Fact]
    public async Task A_model_of_the_users_own_is_never_replaced()
    {
        string own = scratch.Write("out/model.toml", "# Mine");
        string emulated = Path.Combine(Paths.Repository, "firmware-config", "emulated.toml");

        CommandResult[] results =
            [await Compare(Trace, "--station", Station), await CommandLine.RunAsync("sound", emulated, "--out", scratch["out"])];

        Assert.All(results, result => Assert.Contains("model.toml: ionohil did not write this", result.Error));
        Assert.Equal([own], Directory.GetFiles(scratch["out"]));
        Assert.Equal("# Mine", File.ReadAllText(own));
    }

    private JsonNode Report() => JsonNode.Parse(File.ReadAllText(scratch["out/report.json"]));

    private void AssertThePapersDisturbance(double share, double km)
    {
        DisturbanceEstimate found = Assert.Single(ReportSummary.Read(scratch["out/report.json"]).Disturbances);
        Assert.InRange(found.DensityCm3.Value.Value, 95_000 * (1 - share), 95_000 * (1 + share));
        Assert.InRange(found.HeightKm.Value.Value, 200 - km, 200 + km);
    }

    [Fact]
    public async Task A_background_model_is_held_fixed_and_lends_its_field()
    {
        CommandResult result = await Compare(Trace, "--background", Quiet);

        Assert.Equal(0, result.ExitCode);
        AssertThePapersDisturbance(0.03, 0.5);
        Assert.Equal(
            ("the background model", false), ((string)Report()["field"]["source"], (bool)Report()["background"]["fitted"]));
        Assert.Contains(scratch["out/report.html"], result.Output);
        Assert.Equal(IonosphereModel.Paper.Layers, ModelFile.Read(scratch["out/model.toml"]).Layers);
    }

    [Fact]
    public async Task A_profile_is_a_background_and_the_station_gives_the_field()
    {
        IonosphereModel quiet = IonosphereModel.Paper with { Disturbances = [] };
        var rows = Enumerable.Range(30, 220).Select(i => FormattableString.Invariant($"{2 * i},{quiet.DensityCm3(2 * i)}"));
        string profile = scratch.Write("iri.csv", string.Join('\n', rows.Prepend("height_km,density_cm3")));

        Assert.Equal(0, (await Compare(Trace, "--background", profile, "--station", Station)).ExitCode);

        AssertThePapersDisturbance(0.03, 0.5);
        Assert.Equal("the station file", (string)Report()["field"]["source"]);
    }

    [Fact]
    public async Task An_earlier_quiet_sounding_is_a_background()
    {
        Random random = new(5);
        double Noise() => 3.4 * (random.NextDouble() - 0.5);
        var rows = new LayeredSimulator(IonosphereModel.Paper with { Disturbances = [] })
            .Curves([.. Enumerable.Range(0, 310).Select(i => 1.6 + (i * 0.02))]).Where(echo => echo.AmplitudeDb > 0)
            .Select(echo => FormattableString.Invariant(
                $"{echo.FrequencyMhz},{echo.Mode.Letter()},{echo.AmplitudeDb + Noise()},{echo.VirtualHeightKm + Noise()}"));
        string earlier = scratch.Write(
            "earlier.csv", string.Join('\n', rows.Prepend("frequency_mhz,mode,amplitude_db,virtual_height_km")));

        Assert.Equal(0, (await Compare(Trace, "--background", earlier, "--station", Station)).ExitCode);

        AssertThePapersDisturbance(0.1, 3);
        Assert.Equal("the earlier quiet sounding in earlier.csv", (string)Report()["background"]["source"]);
    }

    [Fact]
    public async Task An_earlier_sounding_that_is_disturbed_is_refused()
    {
        CommandResult result = await Compare(Trace, "--background", Trace, "--station", Station);

        Assert.Equal(CommandRunner.BadInput, result.ExitCode);
        Assert.Contains("must be quiet, and this one's status is disturbed", result.Error);
    }

    [Theory]
    [InlineData("the geomagnetic field is not known")]
    [InlineData("\"--backgruond\" is neither an option nor a file", "--backgruond", "quiet.toml")]
    [InlineData("Choose one", "--own-profile", "--background", "quiet.toml")]
    [InlineData("--height-step is \"1250\"", "--height-step", "1250")]
    [InlineData("absent.toml: no such file", "--station", "absent.toml")]
    public async Task A_mistake_is_named_and_nothing_is_reported(string cause, params string[] options)
    {
        CommandResult result = await Compare([Trace, .. options]);

        Assert.Equal(CommandRunner.BadInput, result.ExitCode);
        Assert.Contains(cause, result.Error);
        Assert.False(File.Exists(scratch["out/report.json"]));
    }

    [Fact]
    public async Task The_background_is_not_overwritten_by_the_fitted_model()
    {
        string model = scratch.Write("out/model.toml", File.ReadAllText(Quiet));

        CommandResult result = await Compare(Trace, "--background", model);

        Assert.Equal((CommandRunner.BadInput, File.ReadAllText(Quiet)), (result.ExitCode, File.ReadAllText(model)));
    }

    [SkippableFact]
    public async Task An_SAO_files_own_profile_is_used_with_a_warning()
    {
        CommandResult result = await Compare(Paths.External("data/sao/tromso-series/TR169_2020095120000.SAO"), "--own-profile");

        Assert.Equal(0, result.ExitCode);
        Assert.Contains("may already hold a disturbance", result.Error);
        Assert.Contains("World Magnetic Model", (string)Report()["field"]["source"]);
        Assert.NotNull(ModelFile.Read(scratch["out/model.toml"]).Profile);
    }
}
