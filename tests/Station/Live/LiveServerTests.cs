using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using IonoHil.Benchmarks;
using IonoHil.Formats.Text;
using IonoHil.Station.Archives;
using IonoHil.Station.Campaigns;
using IonoHil.Station.Live;
using nietras.SeparatedValues;
using static IonoHil.Tests.Station.TestCampaign;

namespace IonoHil.Tests.Station;

public sealed class LiveServerTests : IAsyncLifetime, IDisposable
{
    public const string AwkwardName = "=1+1,\"<img src=x onerror=alert(1)>'); DROP TABLE soundings; -- Кольский";

    private const string Secret = "not for the page", First = "20270228T235800Z";

    private readonly TestCampaign test = new();
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false });
    private LiveServer server;

    public async Task InitializeAsync()
    {
        await test.RunAsync($"{EveryMinute}site.name = {TomlText.Quote(AwkwardName)}", 3);
        test.Scratch.Write("outside/report.json", Secret);
        server = await LiveServer.StartAsync(
            new LiveRoutes(Archive.Open(test.Folder), test.Index, null), new(IPAddress.Loopback, 0));
        client.BaseAddress = server.Url;
    }

    [Fact]
    public async Task The_api_leads_from_the_status_to_each_days_soundings_and_their_files()
    {
        Assert.Equal("20270301T000000Z", (await Json("api/status")).GetProperty("latest").GetString());
        JsonElement today = await Json("api/timeline"), before = await Json("api/timeline?day=2027-02-28");
        Assert.Equal("2027-03-01", today.GetProperty("day").GetString());
        Assert.Equal("20270228T235900Z", today.GetProperty("before").GetString());
        Assert.Equal(
            ["2027-02-28T23:58:00Z", "2027-02-28T23:59:00Z"],
            before.GetProperty("soundings").EnumerateArray().Select(one => one.GetProperty("time_utc").GetString()));

        JsonElement files = (await Json($"api/soundings/{First}")).GetProperty("files");
        string[] names = [.. files.EnumerateArray().Select(file => file.GetProperty("name").GetString())];
        Assert.Equal(Directory.GetFiles(test.Audit.Stored[0]).Select(Path.GetFileName).Order(), names.Order());
        foreach (string name in names)
        {
            Assert.Equal(
                File.ReadAllBytes(test.PathOf(test.Rows[0], name)), await client.GetByteArrayAsync($"files/{First}/{name}"));
        }

        Assert.Equal(HttpStatusCode.BadRequest, (await client.GetAsync("api/timeline?day=1' OR 1=1")).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await client.GetAsync("api/events.csv?day=9999-12-31")).StatusCode);
        Assert.True((await Json("health")).GetProperty("healthy").GetBoolean());
        File.Delete(Path.Combine(test.Folder, "index.sqlite"));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await client.GetAsync("health")).StatusCode);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await client.GetAsync("api/timeline")).StatusCode);
    }

    [Fact]
    public async Task An_awkward_station_name_stays_text_in_the_index_the_json_and_the_csv()
    {
        Assert.All(test.Rows, row => Assert.Equal(AwkwardName, row.Station));
        Assert.DoesNotContain("<", await client.GetStringAsync("api/status"));
        Assert.Equal(AwkwardName, (await Json("api/status")).GetProperty("station").GetString());

        using SepReader csv = Sep.New(',').Reader(options => options with { Unescape = true })
            .FromText(await client.GetStringAsync("api/soundings.csv?day=2027-02-28"));
        Assert.Equal([$"'{AwkwardName}", $"'{AwkwardName}"], csv.Enumerate(row => row["station"].ToString()).ToArray());
    }

    [Fact]
    public async Task No_path_reaches_anything_but_a_soundings_own_files()
    {
        File.WriteAllText(test.PathOf(test.Rows[0], "notes.txt"), Secret);
        string[] paths =
        [
            $"/files/{First}/../../../../../outside/report.json",
            $"/files/{First}/..%2f..%2f..%2f..%2f..%2foutside%2freport.json",
            $"/files/{First}/%2e%2e/%2e%2e/%2e%2e/%2e%2e/%2e%2e/outside/report.json", $"/files/{First}/..\\..\\index.sqlite",
            $"/files/{First}/{test.Scratch["outside/report.json"]}", $"/files/{First}/notes.txt", $"/files/{First}/",
            "/../outside/report.json", "/index.sqlite", "/api/soundings/..", "/files/outside/report.json",
            "/api/soundings/20270229T000000Z", "/api/soundings/20271301T000000Z", "/api/soundings/20270228T246000Z",
        ];
        foreach (string path in paths)
        {
            Assert.StartsWith("HTTP/1.1 404", await Raw($"GET {path}", "localhost"));
        }
    }

    [SkippableFact]
    public async Task Links_are_not_followed()
    {
        Skip.If(OperatingSystem.IsWindows(), "Links need privileges.");
        string[] stored = test.Audit.Stored;
        File.Delete(Path.Combine(stored[0], "report.json"));
        File.CreateSymbolicLink(Path.Combine(stored[0], "report.json"), test.Scratch["outside/report.json"]);
        Directory.CreateSymbolicLink(Path.Combine(stored[0], "reprocessed-1"), test.Scratch["outside"]);
        Directory.Delete(stored[1], recursive: true);
        Directory.CreateSymbolicLink(stored[1], test.Scratch["outside"]);
        Directory.Move(Path.Combine(test.Folder, "2027", "03"), test.Scratch["march"]);
        Directory.CreateSymbolicLink(Path.Combine(test.Folder, "2027", "03"), test.Scratch["march"]);

        foreach (string place in stored.Select(Path.GetFileName).Append($"{First}/reprocessed-1"))
        {
            Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync($"files/{place}/report.json")).StatusCode);
        }

        Assert.DoesNotContain(Secret, await client.GetStringAsync($"api/soundings/{First}"));
        Assert.Single(Archive.Open(test.Folder).Soundings());
    }

    [Fact]
    public async Task It_only_reads_and_on_loopback_answers_only_to_loopbacks_names()
    {
        foreach (string host in new[] { "localhost:8073", "LOCALHOST", "127.0.0.1:1", "[::1]:8073" })
        {
            Assert.StartsWith("HTTP/1.1 200", await Raw("GET /api/status", host));
        }

        foreach (string host in new[] { "rebound.example", "localhost.example:8073", "127.0.0.1.example" })
        {
            Assert.StartsWith("HTTP/1.1 403", await Raw("GET /api/status", host));
        }

        Assert.StartsWith("HTTP/1.1 405", await Raw($"DELETE /files/{First}/report.json", "localhost"));
        Assert.Contains("default-src 'self'", await Raw("HEAD /", "localhost"));
    }

    [Fact]
    public async Task A_stalled_browser_holds_up_neither_the_sweeps_nor_the_end()
    {
        using StalledBrowser browser = new();
        using Campaign campaign = test.Open(EveryMinute, new() { Count = 5 });
        LiveServer live = await LiveServer.StartAsync(new LiveRoutes(campaign), new(IPAddress.Loopback, 0));
        File.WriteAllBytes(test.PathOf(test.Rows[0], "sweep.sigmf-data"), new byte[1 << 24]);
        browser.Stall(live.Url, $"files/{First}/sweep.sigmf-data", "api/sweep");

        await campaign.RunAsync(CancellationToken.None).WaitAsync(TimeSpan.FromMinutes(1));
        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 7], test.Minutes);
        await live.DisposeAsync().AsTask().WaitAsync(TimeSpan.FromSeconds(20));
    }

    public async Task DisposeAsync() => await server.DisposeAsync();

    public void Dispose()
    {
        client.Dispose();
        test.Dispose();
    }

    private async Task<JsonElement> Json(string path) => JsonElement.Parse(await client.GetStringAsync(path));

    /// <summary>A request exactly as written: HttpClient would tidy its path.</summary>
    private async Task<string> Raw(string request, string host)
    {
        using TcpClient connection = new();
        await connection.ConnectAsync(IPAddress.Loopback, server.Url.Port);
        await connection.GetStream().WriteAsync(
            Encoding.ASCII.GetBytes($"{request} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n"));
        using StreamReader answer = new(connection.GetStream());
        return await answer.ReadToEndAsync();
    }
}
