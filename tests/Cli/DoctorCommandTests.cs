using IonoHil.Driver.Acquisition;
using IonoHil.Emulator.Ports;
using IonoHil.Station.Doctor;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;
using Microsoft.Extensions.Time.Testing;

namespace IonoHil.Tests.Cli;

[Collection(AlsaFile.Collection)]
public sealed class DoctorCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Rigs { get; } = [.. TestRig.Generators];

    [Fact]
    public async Task Without_a_station_it_lists_every_kind_of_device()
    {
        CommandResult result = await CommandLine.RunAsync("doctor");
        Assert.Equal(0, result.ExitCode);
        Assert.Matches("(?s)Serial ports:.*Sound cards:.*SDRs:.*GPIO boards:", result.Output);
    }

    [Theory]
    [MemberData(nameof(Rigs))]
    public async Task A_shipped_file_passes_once_it_has_an_emulator_table(string rig)
    {
        CommandResult result = await Doctor(File.ReadAllText(Shipped(rig)) + "[gps]\n[emulator]");
        Assert.True(result.ExitCode == 0, result.Output);
        Assert.Matches("(?s)It is disabled.*GPS.*ok +generator +Emulated.*ok +sweep.*ok +channel 2.*disk", result.Output);
        Assert.Single(Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Theory]
    [InlineData(TestRig.Dds, false)]
    [InlineData(TestRig.Afg, true)]
    [InlineData(TestRig.Keysight, true)]
    [InlineData(TestRig.Keysight, false)]
    [InlineData(TestRig.Ad9910, true)]
    public void It_never_transmits_even_where_the_station_may(string type, bool lines)
    {
        TestRig test = new(TestRig.Text(type, lines: lines));
        List<Finding> findings = [];
        using Devices devices = new(test.Station, test.Emulated);
        new StationDoctor(test.Station, TimeProvider.System, findings.Add).Examine(devices, scratch.Folder, default);
        Assert.DoesNotContain(findings, finding => finding.Health == Health.Failed);
        Assert.DoesNotContain(Enumerable.Range(0, 300), step => test.Emulated.Radiated(step / 100.0).IsOn);
        Assert.Equal(type != TestRig.Dds && !lines, findings.Exists(finding => finding.Advice?.Contains("watchdog") == true));
    }

    [Fact]
    public async Task Each_fault_is_reported_and_none_hides_another()
    {
        CommandResult result = await Doctor(TestRig.Text(TestRig.Keysight, "enabled = true", lines: false)
            + $"gps = {{ port = '{scratch["ttyNone"]}', required = true }}");
        Assert.Equal(1, result.ExitCode);
        Assert.Matches("FAIL +transmitter .*no licensed band", result.Output);
        Assert.Matches("FAIL +GPS .*no such port", result.Output);
        Assert.Matches("FAIL +generator .*address in \\[generator\\] is missing", result.Output);
        Assert.Matches("FAIL +receiver .*type in \\[receiver\\] is missing", result.Output);
        Assert.Contains("4 checks failed", result.Output);
    }

    [SkippableTheory]
    [InlineData(0.01, 0.01, false, "ok +channel 2 +-4[12] dB")]
    [InlineData(0.01, 0, false, "FAIL +channel 2 +It is silent")]
    [InlineData(1, 0.01, false, "(?s)FAIL +channel 1 +It clips.*They differ by 40 dB")]
    [InlineData(0.01, 0.01, true, "FAIL +channels +Both carry the same signal")]
    public async Task It_judges_the_levels_of_a_sound_card(double left, double right, bool mono, string verdict)
    {
        Random random = new(1);
        AlsaFile.Play(scratch, [.. Enumerable.Range(0, 8000).SelectMany(_ => (2 * random.NextDouble()) - 1 is var first
            ? new[] { left * first, right * (mono ? first : (2 * random.NextDouble()) - 1) }
            : []).Select(value => (int)(value * int.MaxValue))]);
        using PseudoTerminal port = PseudoTerminal.TryOpen(new TestRig(TestRig.Text(TestRig.Dds)));
        CommandResult result = await Doctor(TestRig.Text(TestRig.Dds)
            + $"generator.port = '{port.Path}'\nreceiver.type = 'sound-card'\nreceiver.device = '{AlsaFile.Device}'");
        Assert.Matches(verdict, result.Output);
        Assert.Equal(verdict.Contains("FAIL") ? 1 : 0, result.ExitCode);
    }

    [Fact]
    public void Only_cards_that_record_are_listed() => Assert.Equal(
        ["hw:1,0  USB Audio"],
        Inventory.CaptureDevices(
            ["00-03: HDMI 0 : HDMI 0 : playback 1", "01-00: USB Audio : USB Audio : playback 1 : capture 1", ""]));

    [Fact]
    public void A_wrong_clock_and_a_full_disk_fail_with_advice()
    {
        FakeTimeProvider now = new(new(2026, 1, 1, 0, 0, 0, default));
        Finding[] findings =
        [
            ComputerChecks.SystemClock(new FakeTimeProvider(DateTimeOffset.UnixEpoch), true),
            ComputerChecks.Room("out", 20_000_000, 30e6),
            ComputerChecks.Disk(Path.Combine(scratch.Write("file", ""), "out"), 30e6),
            ComputerChecks.SystemClock(now, false),
            ComputerChecks.Room("out", 1_000_000_000, 30e6),
        ];
        Assert.Equal(
            [Health.Failed, Health.Failed, Health.Failed, Health.Doubtful, Health.Doubtful], findings.Select(one => one.Health));
        Assert.All(findings, finding => Assert.NotNull(finding.Advice));
        Assert.Equal(Health.Good, ComputerChecks.SystemClock(now, true).Health);
    }

    [Fact]
    public void No_shipped_file_names_a_network_address() => Assert.All(
        TestRig.Generators.Select(rig => StationFile.Load(Shipped(rig))),
        station => Assert.Null(station.Generator.Values.GetValueOrDefault("address")));

    public void Dispose() => scratch.Dispose();

    private static string Shipped(string rig) => Path.Combine(Paths.Repository, "firmware-config", $"{rig}.toml");

    private Task<CommandResult> Doctor(string text) =>
        CommandLine.RunAsync("doctor", scratch.Write("station.toml", text), "--out", scratch["out"]);
}
