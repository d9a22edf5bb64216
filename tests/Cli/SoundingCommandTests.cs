using System.Text.Json;
using System.Text.RegularExpressions;
using IonoHil.Cli.Commands;
using IonoHil.Formats.Text;
using IonoHil.Formats.Traces;
using IonoHil.Station.Settings;

namespace IonoHil.Tests.Cli;

public sealed class SoundingCommandTests : IDisposable
{
    private const string Basics = """
        field = { strength_nt = 46500, dip_deg = 45, declination_deg = 45 }
        sweep = { start_mhz = 5.5, stop_mhz = 6.0, rate_khz_s = 100 }
        transmitter.enabled = true
        transmitter.licensed_bands_mhz = [[5, 20]]
        receiver.antenna_azimuths_deg = [0, 90]
        receiver.full_scale_db = 66
        receiver.sample_rate_hz = 4000
        generator.type = "dds-sweeper"

        """;

    private readonly Scratch scratch = new();

    [Fact]
    public async Task The_demo_finds_the_papers_disturbance_and_no_other()
    {
        Assert.Equal(0, (await CommandLine.RunAsync("demo", "--out", scratch.Folder)).ExitCode);
        JsonElement found = Assert.Single(JsonFile.Read(scratch["report.json"]).GetProperty("disturbances").EnumerateArray());
        double Value(string name) => found.GetProperty(name).GetProperty("value").GetDouble();
        Assert.Equal(95_000, Value("density_cm3"), 9500.0);
        Assert.Equal(200, Value("height_km"), 3.0);
        Assert.Equal(10, Value("half_width_km"), 1.0);
        Assert.True(File.Exists(scratch["report.html"]));
    }

    [Fact]
    public async Task Processing_the_stored_sweep_repeats_the_sounding_and_a_truncated_one_gives_its_part()
    {
        string station = scratch.Write("station.toml", Basics + "[emulator]");
        Assert.Equal(0, (await CommandLine.RunAsync("sound", station, "--out", scratch["a"])).ExitCode);
        string data = Directory.GetFiles(scratch["a"], "*.sigmf-data").Single();

        Assert.Equal(0, (await CommandLine.RunAsync("process", data, "--station", station, "--out", scratch["b"])).ExitCode);
        Assert.Equal(File.ReadAllText(scratch["a/trace.csv"]), File.ReadAllText(scratch["b/trace.csv"]));
        Assert.True(File.Exists(scratch["b/ionogram.png"]));

        File.WriteAllBytes(data, File.ReadAllBytes(data)[..100_001]);
        CommandResult result = await CommandLine.RunAsync("process", data, "--station", station, "--out", scratch["c"]);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains("truncated", result.Error);
        Assert.InRange(TraceCsv.Read(scratch["c/trace.csv"]).Echoes.Max(echo => echo.FrequencyMhz), 5.75, 5.8);
    }

    [SkippableFact]
    public async Task Sound_reaches_the_devices_of_emulate_and_a_file_can_stand_in_for_the_receiver()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "No pseudo-terminals.");
        using CancellationTokenSource stop = new();
        string client = scratch[$"e/{EmulateCommand.ClientFileName}"];
        Task<CommandResult> emulator = Task.Run(() =>
            CommandLine.RunAsync(["emulate", scratch.Write("station.toml", Basics), "--out", scratch["e"]], stop.Token));
        try
        {
            await Until(() => File.Exists(client) || emulator.IsCompleted);
            Assert.Equal(0, (await CommandLine.RunAsync("sound", client, "--out", scratch["a"])).ExitCode);
            Assert.InRange(TraceCsv.Read(scratch["a/trace.csv"]).Echoes.Count, 34, 40);

            string replay = scratch.Write("replay.toml", $"""
                {Basics}generator.port = '{StationFile.Load(client).Generator.Values["port"]}'
                receiver.type = 'file'
                receiver.path = '{Directory.GetFiles(scratch["a"], "*.sigmf-meta").Single()}'
                """);
            Assert.Contains("replayed", (await CommandLine.RunAsync("sound", replay, "--out", scratch["b"])).Error);

            // A replay is dated when it is made.
            string Undated(string name) => Regex.Replace(File.ReadAllText(scratch[name]), @"\d{4}-\d\d-\d\dT[\d:.]+Z", "TIME");
            Assert.Equal(Undated("a/trace.csv"), Undated("b/trace.csv"));
        }
        finally
        {
            await stop.CancelAsync();
        }

        Assert.Equal(0, (await emulator).ExitCode);
        Assert.False(File.Exists(client));
    }

    [Theory]
    [InlineData(TestRig.Afg)]
    [InlineData(TestRig.Ad9910)]
    public async Task Emulate_says_what_to_do_for_a_rig_whose_pins_it_cannot_serve(string type)
    {
        CommandResult result =
            await CommandLine.RunAsync("emulate", scratch.Write("station.toml", TestRig.Text(type)), "--out", scratch["e"]);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains("Add a line that says [emulator]", result.Error);
    }

    [Theory]
    [InlineData("generator.port = 'PORT'\nreceiver.type = 'sound-card'", 1, "no such port")]
    [InlineData("receiver.type = 'sound-card'", 2, "port in [generator] is missing")]
    [InlineData("generator.port = 'PORT'", 2, "type in [receiver] is missing")]
    [InlineData("emulator.model = 'absent.toml'", 2, "absent.toml: no such file")]
    public async Task A_station_that_cannot_sound_says_why(string lines, int exitCode, string message)
    {
        string station = scratch.Write("station.toml", Basics + lines.Replace("PORT", scratch["ttyNone"]));
        CommandResult result = await CommandLine.RunAsync("sound", station, "--out", scratch["a"]);
        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(message, result.Error);
        Assert.Empty(Directory.GetFiles(scratch["a"]));
    }

    public void Dispose() => scratch.Dispose();

    private static async Task Until(Func<bool> condition)
    {
        using CancellationTokenSource limit = new(TimeSpan.FromMinutes(1));
        while (!condition())
        {
            await Task.Delay(20, limit.Token);
        }
    }
}
