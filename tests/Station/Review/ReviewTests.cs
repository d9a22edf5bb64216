using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using IonoHil.Benchmarks;
using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Traces;
using IonoHil.Sim;
using IonoHil.Station.Analysis;
using IonoHil.Station.Archives;
using IonoHil.Station.Live;
using IonoHil.Station.Review;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace IonoHil.Tests.Station;

public sealed class ReviewTests : IDisposable
{
    private const string SetFoF2 = """{"edits": [], "values": {"fof2_mhz": 6.2}}""";

    private static readonly Regex NearSeven = new(@"(6\.9[5-9]|7\.0[0-5]) MHz");

    private readonly TestCampaign test = new();
    private readonly string station, first;

    /// <summary>
    /// The first sounding's o trace runs on to 8 MHz along a line of interference. The layer's foF2 is 7.007 MHz.
    /// </summary>
    public ReviewTests()
    {
        station = test.Scratch.Write(
            "s.toml",
                "field = { strength_nt = 46500, dip_deg = 45, declination_deg = 45 }\nsite = { latitude_deg = 30, longitude_deg = 0 }");
        IonosphereModel quiet =
            IonosphereModel.Paper with { Disturbances = [], Field = new(46_500, 45, 45) { FallsWithHeight = true } };
        Echo[] sky =
        [
            .. Simulator.Curves(quiet, [.. Enumerable.Range(0, 80).Select(i => 3.5 + (0.05 * i))])
                .Where(echo => echo is { Mode: WaveMode.Ordinary, VirtualHeightKm: < 600 })
                .Select(echo => new Echo(echo.FrequencyMhz, echo.Mode, null, echo.VirtualHeightKm) { Time = TestCampaign.Start }),
        ];
        Echo[] wrong =
        [
            .. Enumerable.Range(0, 19)
            .Select(i => sky[0] with { FrequencyMhz = 7.1 + (0.05 * i), VirtualHeightKm = 560 + (i * i / 4.0) }),
        ];
        TraceCsv.Write(first =
            test.Scratch["in/<b>a.csv".Replace(OperatingSystem.IsWindows() ? "<b>" : "?", "")], [.. sky, .. wrong]);
        TraceCsv.Write(test.Scratch["in/b.csv"], sky.Select(echo => echo with { Time = TestCampaign.Start.AddMinutes(5) }));
    }

    [SkippableFact]
    public async Task In_chromium_a_wrong_trace_is_corrected_fitted_again_and_kept_and_another_site_changes_nothing()
    {
        await using Chromium browser = await Chromium.LaunchAsync();
        byte[] original = File.ReadAllBytes(first);
        ReviewRoutes routes = Routes(test.Scratch["in"]);
        await using LiveServer server = await LiveServer.StartAsync(routes, new(IPAddress.Loopback, 0));
        IPage page = await browser.NewPageAsync();
        List<string> complaints = [];
        page.PageError += (_, error) => complaints.Add(error);
        await page.GotoAsync($"{server.Url}#token={routes.Token}");
        await Expect(page.Locator("h1")).ToHaveTextAsync(Path.GetFileName(first));
        ILocator foF2 = page.Locator("#values tr:has(#fof2_mhz) b");
        await Expect(foF2).ToContainTextAsync("8.");

        var box = await page.Locator("#ionogram .dots.o").BoundingBoxAsync();
        await page.Mouse.MoveAsync(box.X + (box.Width * (7.05f - 3.5f) / 4.5f), box.Y - 8);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(box.X + box.Width + 8, box.Y + box.Height);
        await page.Mouse.UpAsync();
        await page.Keyboard.PressAsync("d");
        await Expect(foF2).ToContainTextAsync(NearSeven);
        await page.Keyboard.PressAsync("Control+z");
        await Expect(foF2).ToContainTextAsync("8.");
        Assert.False(File.Exists(CorrectionsFile.PathBeside(first)));
        await page.Keyboard.TypeAsync("yf");
        await Expect(page.Locator("#verdict")).ToHaveAttributeAsync("data-status", "quiet");
        await page.Keyboard.PressAsync("n");
        await Expect(page.Locator("h1")).ToHaveTextAsync("b.csv");
        await Expect(page.Locator("#edited")).ToBeHiddenAsync();
        await page.Locator("#hf_km").FillAsync("211,5");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#edited")).ToBeVisibleAsync();
        await page.Keyboard.PressAsync("p");
        await Expect(page.Locator("h1")).ToHaveTextAsync(Path.GetFileName(first));
        await page.ReloadAsync();
        await Expect(foF2).ToContainTextAsync(NearSeven);

        string stored = File.ReadAllText(CorrectionsFile.PathBeside(first));
        await using LiveServer other = await new AlertReceiver { ServesPage = true }.StartAsync();
        await page.GotoAsync(other.Url.ToString());
        await page.EvaluateAsync(
            """
            ([url, token, body]) => Promise.allSettled([
              fetch(url, { method: 'POST', body, mode: 'no-cors' }), fetch(url, { method: 'POST', body, headers: { 'X-IonoHil-Token': token } })])
            """,
            (string[])[$"{server.Url}api/0/0/corrections", routes.Token, SetFoF2]);
        Assert.Equal(stored, File.ReadAllText(CorrectionsFile.PathBeside(first)));
        Assert.Equal(original, File.ReadAllBytes(first));
        Assert.Empty(complaints);
    }

    [Theory]
    [InlineData(false, null, SetFoF2, HttpStatusCode.Forbidden)]
    [InlineData(true, "http://localhost:1", SetFoF2, HttpStatusCode.Forbidden)]
    [InlineData(true, "null", SetFoF2, HttpStatusCode.Forbidden)]
    [InlineData(true, null, """{"edits": [], "values": {"fof2_mhz": 6200}}""", HttpStatusCode.BadRequest)]
    [InlineData(true, null, """{"edits": [{"echo": 999, "used": true, "mode": null, "layer": null}], "values": {}}""",
        HttpStatusCode.BadRequest)]
    [InlineData(true, null, "[", HttpStatusCode.BadRequest)]
    public async Task A_call_without_the_token_from_elsewhere_or_with_nonsense_changes_nothing(
        bool hasToken, string? origin, string body, HttpStatusCode answer)
    {
        Assert.Equal(answer, await PostAsync(Routes(first), body, hasToken, origin));
        Assert.Equal(2, Directory.GetFiles(test.Scratch["in"]).Length);
    }

    [Fact]
    public async Task Corrections_reach_the_results_and_the_exports_but_not_another_sounding_of_that_name()
    {
        string[] compare = ["compare", test.Scratch["in"], "--station", station, "--out", test.Scratch["compared"]];
        await CommandLine.RunAsync(compare);
        Assert.Equal(HttpStatusCode.OK, await PostAsync(Routes(first), SetFoF2));
        Assert.Contains("Skipped 1", (await CommandLine.RunAsync(compare)).Output);
        Assert.Equal(["1", "0"], File.ReadLines(test.Scratch["compared/summary.csv"]).Skip(1)
            .Select(line => line.Split(',')[^1]));

        string[] scale =
        [
            "scale", first, "--station", station, "--export", "sao", "--export",
            "saoxml", "--no-plots", "--out", test.Scratch["out"],
        ];
        Assert.Contains("edited", (await CommandLine.RunAsync(scale)).Error);
        SoundingRecord exported = Assert.Single(SoundingFile.Read(test.Scratch["out/soundings.sao"]));
        Assert.Equal(
            (6.2, 6.2), (exported.Scaled.FoF2Mhz, Math.Round(exported.Sounding.Echoes.Max(echo => echo.FrequencyMhz), 1)));
        Assert.Contains(new string('1', 49), File.ReadAllLines(test.Scratch["out/soundings.sao"]));
        Assert.Equal("manual", XDocument.Load(test.Scratch["out/soundings.xml"]).Root.Element("SAORecord").Attribute("ScalerType")
            .Value);

        File.Copy(test.Scratch["in/b.csv"], first, overwrite: true);
        CommandResult replaced = await CommandLine.RunAsync(scale);
        Assert.Contains("no longer holds", replaced.Error);
        Assert.Matches(NearSeven, replaced.Output);
    }

    [Fact]
    public async Task In_an_archive_they_outlast_reprocessing_and_the_recording_and_can_be_taken_back()
    {
        string text = CampaignStations.Short + "schedule.period_s = 60\n";
        await test.RunAsync(text, 1);
        string trace = File.ReadAllText(test.PathOf(test.Rows[0], "trace.csv"));
        Echo[] echoes = [.. TraceCsv.Read(test.PathOf(test.Rows[0], "trace.csv")).Echoes];
        string dropped = string.Join(',', echoes.Index().Where(one => one.Item.Mode == WaveMode.Extraordinary)
            .Select(one => $$"""{"echo": {{one.Index}}, "used": false, "mode": null, "layer": null}"""));
        async Task<(bool Edited, int XPoints)> ReprocessedAsync(params string[] more)
        {
            Assert.Contains("Reprocessed: 1.", (await CommandLine.RunAsync(["archive", "reprocess", test.Folder, .. more]))
                .Output);
            JsonNode report = JsonNode.Parse(
                File.ReadAllText(test.PathOf(test.Rows[0], StoredSounding.Prefix(test.Rows[0].Revision) + "report.json")));
            return ((bool)report["edited"], (int)report["fit"]["x_points"]);
        }

        await PostAsync(Routes(test.Folder), $$$"""{"edits": [{{{dropped}}}], "values": {}}""");
        Assert.Equal(
            (true, 0), await ReprocessedAsync("--station", test.Scratch.Write("new.toml", text.Replace("= 66", "= 70"))));
        File.Delete(test.PathOf(test.Rows[0], "sweep.sigmf-data"));
        await PostAsync(Routes(test.Folder), """{"edits": [], "values": {}}""");
        Assert.InRange((await ReprocessedAsync()).XPoints, 20, 100);
        Assert.Equal(trace, File.ReadAllText(test.PathOf(test.Rows[0], "trace.csv")));
    }

    [Fact]
    public async Task It_listens_on_loopback_only() =>
        Assert.Contains("only on this computer", (await CommandLine.RunAsync("review", first, "--listen", "0.0.0.0:0")).Error);

    public void Dispose() => test.Dispose();

    private static async Task<HttpStatusCode> PostAsync(ReviewRoutes routes, string body, bool hasToken = true, string origin =
        null)
    {
        await using LiveServer server = await LiveServer.StartAsync(routes, new(IPAddress.Loopback, 0));
        using HttpClient client = new(new SocketsHttpHandler { UseProxy = false });
        client.DefaultRequestHeaders.Add(ReviewRoutes.TokenHeader, hasToken ? routes.Token : "0");
        client.DefaultRequestHeaders.Add("Origin", origin ?? server.Url.GetLeftPart(UriPartial.Authority));
        using StringContent content = new(body);
        return (await client.PostAsync($"{server.Url}api/0/0/corrections", content)).StatusCode;
    }

    private ReviewRoutes Routes(string path) =>
        new(new(BatchInputs.Find([path], [])
            .Files, new(new() { StationPath = path == test.Folder ? null : station }, null, default)));
}
