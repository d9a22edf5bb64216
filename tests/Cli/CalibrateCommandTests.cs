using System.Text.Json;
using IonoHil.Formats.Text;
using IonoHil.Formats.Traces;

namespace IonoHil.Tests.Cli;

public sealed class CalibrateCommandTests : IDisposable
{
    private const string Station = """
        field = { strength_nt = 46500, dip_deg = 45, declination_deg = 45 }
        sweep = { start_mhz = 5.5, stop_mhz = 6.0, rate_khz_s = 100 }
        transmitter = { enabled = true, licensed_bands_mhz = [[5, 6]] }
        receiver = { antenna_azimuths_deg = [0, 90], full_scale_db = 70, sample_rate_hz = 4000 }
        generator.type = "dds-sweeper"
        calibration.path = "kept"
        emulator.instrument.delay_us = 12
        """;

    private readonly Scratch scratch = new();

    [Fact]
    public async Task Sound_and_process_apply_what_was_measured_and_record_which_it_was()
    {
        string station = scratch.Write("station.toml", Station);
        CommandResult made = await CommandLine.RunAsync("calibrate", station);
        Assert.Equal(0, made.ExitCode);
        Assert.Contains("delay 12.00 µs", made.Output);
        Assert.Contains("The level part was not measured. It needs power_w", made.Error);
        string file = Directory.GetFiles(scratch["kept"], "*.json").Single();
        Assert.True(File.Exists(Path.ChangeExtension(file, ".png")));

        Assert.Equal(0, (await CommandLine.RunAsync("sound", station, "--out", scratch["a"])).ExitCode);
        JsonElement used = JsonFile.Read(scratch["a/processing.json"]).GetProperty("calibration");
        Assert.Equal(Path.GetFileName(file), used.GetProperty("file").GetString());

        string[] process = ["process", Directory.GetFiles(scratch["a"], "*.sigmf-meta").Single(), "--station", station, "--out"];
        await CommandLine.RunAsync([.. process, scratch["b"]]);
        Assert.Equal(File.ReadAllText(scratch["a/trace.csv"]), File.ReadAllText(scratch["b/trace.csv"]));
        Assert.Equal(File.ReadAllText(scratch["a/processing.json"]), File.ReadAllText(scratch["b/processing.json"]));

        await CommandLine.RunAsync([.. process, scratch["c"], "--calibration", "none"]);
        Assert.Null(JsonFile.Read(scratch["c/processing.json"]).Member("calibration"));
        double Height(string folder) => TraceCsv.Read(scratch[$"{folder}/trace.csv"]).Echoes[5].VirtualHeightKm.Value;
        Assert.Equal(1.8, Height("c") - Height("b"), 0.05);

        scratch.Write("station.toml", Station.Replace("[0, 90]", "[90, 0]"));
        CommandResult rewired = await CommandLine.RunAsync([.. process, scratch["d"]]);
        Assert.Equal(2, rewired.ExitCode);
        Assert.Contains("Run `ionohil calibrate` again", rewired.Error);
    }

    [Fact]
    public async Task A_stored_loop_back_can_be_measured_again_but_is_no_sounding()
    {
        string station = scratch.Write("station.toml", Station);
        Assert.Equal(0, (await CommandLine.RunAsync("calibrate", station, "--steps", "loop-back")).ExitCode);
        string sweep = Directory.GetFiles(scratch["kept"], "*.sigmf-meta").Single();
        Assert.Equal(0, (await CommandLine.RunAsync(
            "calibrate", station, "--loop-back", sweep, "--fresh", "--out", scratch["a"])).ExitCode);
        Assert.Equal(
            File.ReadAllText(Directory.GetFiles(scratch["kept"], "*.json").Single()),
            File.ReadAllText(Directory.GetFiles(scratch["a"], "*.json").Single()));
        Assert.Contains(
            "loop-back sweep", (await CommandLine.RunAsync("process", sweep, "--station", station, "--out", scratch["b"])).Error);
    }

    [Theory]
    [InlineData("level", 1, "Nothing could be measured")]
    [InlineData("lop", 2, "takes loop-back, sky and level")]
    public async Task A_step_that_was_asked_for_must_succeed(string steps, int code, string message)
    {
        CommandResult result = await CommandLine.RunAsync("calibrate", scratch.Write("station.toml", Station), "--steps", steps);
        Assert.Equal(code, result.ExitCode);
        Assert.Contains(message, result.Error);
    }

    public void Dispose() => scratch.Dispose();
}
