using System.Net;
using System.Net.Sockets;
using IonoHil.Benchmarks;
using IonoHil.Driver.Transports;
using IonoHil.Station.Live;
using IonoHil.Tests.Station;
using static IonoHil.Tests.Station.TestCampaign;

namespace IonoHil.Tests.Cli;

public sealed class CampaignCommandTests : IDisposable
{
    private readonly TestCampaign test = new();

    [Fact]
    public async Task The_emulated_station_runs_as_it_stands_even_if_the_usual_port_is_taken()
    {
        using TcpListener squatter = new(LiveServer.UsualAddress);

        // If this fails, something else has the port, which does as well.
        Record.Exception(squatter.Start);
        CommandResult result = await CommandLine.RunAsync(
            "campaign", Path.Combine(Paths.Repository, "firmware-config", "emulated.toml"), "--out", test.Folder, "--count", "2");

        Assert.Equal(0, result.ExitCode);
        Assert.Matches(@"Page: http://127\.0\.0\.1:(?!8073/)\d+/", result.Output);
        Assert.Contains("2. Slots skipped: 0.", result.Output);
        Assert.Equal(["quiet", "quiet"], test.Rows.Select(row => row.Status));
        Assert.Empty(test.Audit.Faults());
    }

    [SkippableFact]
    public async Task In_real_time_a_second_writer_is_refused_and_a_signal_in_mid_sweep_ends_it_cleanly()
    {
        Skip.If(OperatingSystem.IsWindows(), "No signals.");
        string station = test.Scratch.Write(
            "station.toml", CampaignStations.Tiny.Replace("5.6", "25.6") + "schedule.period_s = 1\nemulator.paced = true");
        using ServingProcess first = new("campaign", station, "--out", test.Folder);
        await first.UntilAsync(status => status.GetProperty("state").GetString() == "sweeping");

        string[][] writers = [["campaign", station, "--out", test.Folder], ["archive", "reindex", test.Folder]];
        foreach (string[] second in writers)
        {
            CommandResult result = await CommandLine.RunAsync(second);
            Assert.Equal(1, result.ExitCode);
            Assert.Contains("another ionohil is writing", result.Error);
        }

        Assert.Equal(0, await first.TerminateAsync());
        Assert.Contains("Stopped.", first.Text);
        Assert.Empty(Directory.GetFiles(test.Folder, "sweep.*", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData("", "--count=0", 2, "at least 1")]
    [InlineData("", "--listen=0:80", 2, "--listen takes a port")]
    [InlineData("", "--listen=70000", 2, "--listen takes a port")]
    [InlineData("archive.min_free_mb = 1e12", "--count=1", 1, "Recording has stopped")]
    [InlineData("emulator.model = 'absent.toml'", "--count=1", 2, "absent.toml: no such file")]
    [InlineData("calibration.path = 'absent.json'", "--count=1", 2, "absent.json: no such file")]
    public async Task A_campaign_that_cannot_run_says_why(string line, string option, int exitCode, string message)
    {
        CommandResult result = await Run(EveryMinute + line, option);
        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(message, result.Error);
    }

    [Fact]
    public async Task It_needs_a_schedule_and_the_port_that_was_asked_for()
    {
        Assert.Contains("[schedule]", (await Run(CampaignStations.Tiny)).Error);
        Assert.False(Directory.Exists(test.Folder));

        using TcpListener squatter = new(IPAddress.Loopback, 0);
        squatter.Start();
        CommandResult result = await Run(EveryMinute, $"--listen={squatter.LocalEndpoint}");
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("cannot listen", result.Error);
    }

    [Fact]
    public async Task A_real_station_keeps_off_another_programs_devices_and_out_of_an_emulated_archive()
    {
        string port = test.Scratch["ttyTest"], real = EveryMinute.Replace(
            "emulator.interference = false",
            $"generator.port = '{port}'\nreceiver.type = 'file'\nreceiver.path = 'sweep.sigmf-meta'");
        await test.RunAsync(EveryMinute, 1);
        Assert.Contains("holds emulated soundings", (await Run(real)).Error);

        foreach (string path in Directory.GetFiles(test.Audit.Stored[0], "sweep.*"))
        {
            File.Copy(path, test.Scratch[Path.GetFileName(path)]);
        }

        Directory.Delete(test.Folder, recursive: true);
        Assert.Contains("no such port", (await Run(real, "--count=1")).Error);
        using IDisposable other = DeviceLock.TakePort(port);
        CommandResult result = await Run(real);
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("in use", result.Error);
    }

    public void Dispose() => test.Dispose();

    private async Task<CommandResult> Run(string station, params string[] options)
    {
        using CancellationTokenSource limit = new(TimeSpan.FromMinutes(1));
        string[] listen = options.Any(option => option.StartsWith("--listen", StringComparison.Ordinal)) ? [] : ["--listen=0"];
        return await CommandLine.RunAsync(
            ["campaign", test.Scratch.Write("station.toml", station), "--out", test.Folder, .. options, .. listen], limit.Token);
    }
}
