using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using IonoHil.Benchmarks;
using IonoHil.Core;
using IonoHil.Emulator;
using IonoHil.Formats.Text;
using IonoHil.Station;
using IonoHil.Station.Alerts;
using IonoHil.Station.Archives;
using IonoHil.Station.Campaigns;
using IonoHil.Station.Live;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;
using Microsoft.Extensions.Time.Testing;
using static IonoHil.Tests.Station.TestCampaign;

namespace IonoHil.Tests.Station;

public sealed class OperatorTests : IDisposable
{
    private const string SixSlots = EveryMinute + "schedule.end_utc = 2027-03-01T00:04:00Z\n";

    private readonly TestCampaign test = new();

    [SkippableTheory]
    [InlineData("receiver")]
    [InlineData("devices")]
    [InlineData("disk")]
    public async Task An_outage_shows_within_two_periods_and_gives_one_alert_at_each_end(string part)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "No pseudo-terminals.");
        AlertReceiver hook = new();
        await using LiveServer hookServer = await hook.StartAsync();
        string text =
            SixSlots + $"alerts.webhook = '{hookServer.Url}secret'\nsite.name = {TomlText.Quote(LiveServerTests.AwkwardName)}";
        StationFile station = StationFile.Parse(text, "station.toml");
        EmulatedStation emulated = Emulation.Create(station, test.Clock.Time);
        Noise noise = new();
        bool isBroken = false;
        Rig Open(CancellationToken cancellation) => part == "receiver" ? Rig.Open(station, noise)
            : isBroken && part == "devices" ? throw new DeviceException("No such port.")
            : Rig.Open(station, test.Clock.Time, emulated, cancellation);
        (HttpStatusCode Health, string Metrics, string[] Kinds) seen = default;
        using (Campaign campaign =
            test.Open(text, new() { OpenRig = Open, FreeBytes = () => isBroken && part == "disk" ? 0 : 1L << 40 }))
        {
            await using LiveServer server = await LiveServer.StartAsync(new LiveRoutes(campaign), new(IPAddress.Loopback, 0));
            using HttpClient client = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server.Url };
            test.Clock.At(30, () =>
            {
                noise.IsDead = isBroken = true;
                (part == "devices" ? emulated.Cable : null)?.Dispose();
            });
            test.Clock.At(140, () => Task.Run(async () =>
            {
                await Until(() => campaign.State.Now.Queued == 0 && !hook.Alerts.IsEmpty);
                seen = ((await client.GetAsync("health")).StatusCode, await client.GetStringAsync("metrics"), hook.Kinds);
                noise.IsDead = isBroken = false;
            }).Wait());
            await campaign.RunAsync(CancellationToken.None);
            Assert.Contains("ionohil_healthy 1", await client.GetStringAsync("metrics"));
        }

        Assert.Equal(HttpStatusCode.ServiceUnavailable, seen.Health);
        Assert.Contains($"ionohil_problem{{part=\"{part}\"}} 1", seen.Metrics);
        Assert.All(seen.Metrics.Trim().Split('\n'), line => Assert.Matches("^(# (HELP|TYPE) )?ionohil_", line));
        Assert.Equal(["outage"], seen.Kinds);
        Assert.Equal(["outage", "recovery"], hook.Kinds);
        Assert.Equal(LiveServerTests.AwkwardName, (string)hook.Alerts.First()["station"]);
        Assert.DoesNotContain("secret", File.ReadAllText(test.PathOf(test.Rows[0], "station.toml")));
    }

    [Fact]
    public async Task A_webhook_that_hangs_costs_no_slot()
    {
        AlertReceiver hook = new() { Hangs = true };
        await using LiveServer server = await hook.StartAsync();
        long freeBytes = 0;
        test.Clock.At(30, () =>
            Until(() => !hook.Alerts.IsEmpty).ContinueWith(_ => freeBytes = 1L << 40, TaskScheduler.Default).Wait());
        await test.RunAsync(SixSlots + $"alerts.webhook = '{server.Url}'", new CampaignOptions { FreeBytes = () => freeBytes });
        Assert.Equal([1, 2, 3, 4, 5], test.Minutes);
    }

    [SkippableFact]
    public async Task A_new_event_reaches_a_command_once_with_the_name_as_data()
    {
        Skip.If(OperatingSystem.IsWindows(), "No shell.");
        string name = $"$(touch {test.Scratch["run"]}); '\"", heard = test.Scratch["heard"];
        await test.RunAsync(
            CampaignStations.Short + $$"""
                site.name = {{TomlText.Quote(name)}}
                schedule.period_s = 60
                alerts.command = ["sh", "-c", 'cat >> "$0"; echo "$IONOHIL_ALERT $IONOHIL_STATION" >> "$0"', '{{heard}}']
                """,
            3);
        string[] lines = File.ReadAllLines(heard);
        Assert.Equal((2, name, $"event {name}"), (lines.Length, (string)JsonNode.Parse(lines[0])["station"], lines[1]));
        Assert.False(File.Exists(test.Scratch["run"]));
    }

    [Fact]
    public async Task An_alert_is_tried_five_times_and_then_the_next()
    {
        FakeTimeProvider clock = new();
        List<string> tried = [];
        int lost = 0;
        using AlertQueue queue = new(
            (alert, _) =>
            {
                tried.Add(alert.Message);
                return alert.Message == "a" ? throw new IOException("no") : Task.CompletedTask;
            },
            (_, isGivenUp) => lost += isGivenUp ? 1 : 0,
            clock);
        Array.ForEach(["a", "b"], message => queue.Add(new(AlertKind.Event, default, null, true, message)));
        await Until(() =>
        {
            clock.Advance(TimeSpan.FromMinutes(1));
            return tried.Count == 6;
        });
        Assert.Equal(("aaaaab", 1), (string.Concat(tried), lost));
    }

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_transmitter_that_may_be_on_stays_a_problem_across_a_restart_until_it_is_settled(bool byHand)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "No pseudo-terminals.");
        string text = SixSlots.Replace("5.6", "5.8");
        LooseCable cable = new(text, test.Clock, pulledAtS: 0.5);
        CampaignOptions options = new() { OpenRig = cable.Open };
        await test.RunAsync(text, options);

        using Campaign again = test.Open(EveryMinute, options with { Count = 1 });
        Assert.Contains("could not be confirmed off", again.State.Now.Problems[Part.Transmitter]);
        if (byHand)
        {
            Assert.Contains("Acknowledged", (await CommandLine.RunAsync("archive", "acknowledge", test.Folder)).Output);
            again.Transmitter.Refresh();
        }
        else
        {
            cable.PlugIn();
            await again.RunAsync(CancellationToken.None);
        }

        Assert.Empty(again.State.Now.Problems);
        Assert.Null(TransmitterNote.Find(again.Writer.Archive));
    }

    [SkippableFact]
    public async Task A_moved_archive_is_begun_anew_under_a_lock_and_a_changed_station_file_is_logged()
    {
        Skip.If(OperatingSystem.IsWindows(), "An open folder cannot be moved.");
        Exception second = null;
        using (Campaign campaign = test.Open(SixSlots, new()))
        {
            test.Clock.At(90, () =>
            {
                Until(() => test.Logged("sounding").Length == 2).Wait();
                Directory.Move(test.Folder, test.Scratch["moved"]);
                test.Scratch.Write("station.toml", SixSlots + "site.name = 'other'");
                Until(() => test.Logged("station_changed").Length > 0).Wait();
            });
            test.Clock.At(200, () => second = Record.Exception(() => ArchiveWriter.Open(test.Folder).Dispose()));
            await campaign.RunAsync(CancellationToken.None);
        }

        Assert.Contains("another ionohil", second.Message);
        Assert.Equal([2, 3, 4, 5], test.Minutes);
        Assert.Equal(2, Archive.Open(test.Scratch["moved"]).Soundings().Count());
        Assert.Single(test.Logged("archive_moved"));
        await test.RunAsync(EveryMinute, 1);
        Assert.Equal(2, test.Logged("station_changed").Length);
    }

    [SkippableFact]
    public async Task Systemd_hears_that_it_is_ready_alive_and_stopping()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "No systemd.");
        using Socket systemd = new(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified) { ReceiveTimeout = 120_000 };
        systemd.Bind(new UnixDomainSocketEndPoint(test.Scratch["notify"]));
        string station = test.Scratch.Write("station.toml", EveryMinute);
        using System.Diagnostics.Process run = System.Diagnostics.Process.Start(new System.Diagnostics.ProcessStartInfo(
            "dotnet", [CommandLine.Assembly, "campaign", station, "--out", test.Folder, "--count", "1", "--listen", "0"])
        {
            Environment = { ["NOTIFY_SOCKET"] = test.Scratch["notify"], ["WATCHDOG_USEC"] = "300000" },
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        List<string> heard = [];
        for (byte[] bytes = new byte[100]; heard is not [.., "STOPPING=1"];)
        {
            heard.Add(Encoding.UTF8.GetString(bytes, 0, systemd.Receive(bytes)));
        }

        await run.WaitForExitAsync();
        Assert.Equal(["READY=1", "WATCHDOG=1", "STOPPING=1"], heard.Distinct());
    }

    [Theory]
    [InlineData("a = 1\n[alerts]\nwebhook = 'http://x'\n[site]\nname = 'alerts'\n", "a = 1\n[site]\nname = 'alerts'\n")]
    [InlineData("Alerts = { command = [\n'x'] }\nb = 2\n", "b = 2\n")]
    public void The_stored_station_file_has_no_alerts(string text, string stored) =>
        Assert.Equal(stored, TomlFile.Without(text, "station.toml", "alerts"));

    public void Dispose() => test.Dispose();

    /// <summary>A receiver that dies leaves its sound card's own last bit.</summary>
    private sealed class Noise : ISampleSource
    {
        private readonly Random random = new(1);

        public bool IsDead { get; set; }

        public double LatencyS => 0;

        public void Begin(Sweep sweep)
        {
        }

        public int Read(Span<float> values, CancellationToken cancellation)
        {
            foreach (ref float value in values)
            {
                value = (random.NextSingle() - 0.5f) * (IsDead ? 5e-5f : 0.02f);
            }

            return values.Length;
        }

        public void Finish()
        {
        }
    }
}
