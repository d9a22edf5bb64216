using System.Text.RegularExpressions;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Transports;

namespace IonoHil.Tests.Driver;

/// <summary>What is the DDS-Sweeper's own. The conformance suite has the rest.</summary>
public sealed class DdsSweeperTests
{
    private readonly TestRig test = new(TestRig.Text(TestRig.Dds));

    [Fact]
    public void A_sweep_is_recorded_with_the_rate_obtained()
    {
        Recording recording = test.Sweep();
        Assert.Equal(99.671, recording.Info.Sweep.RateKhzS, 0.001);
        Assert.Equal(500 / 99.671, recording.DurationS, 0.001);
    }

    [Theory]
    [InlineData("0\\.4\\.0", "0.3.1", "0.4.0 or later")]
    [InlineData("^9\n", "9\nInsufficient space for instruction\n", "Insufficient space")]
    [InlineData("125000000.000000", "10000000.000000", "clkstatus")]
    public void Old_firmware_or_a_refusal_stops_the_sweep_before_it_starts(string pattern, string replacement, string message)
    {
        test.Spoil = answer => Regex.Replace(answer, pattern, _ => replacement);
        Assert.Contains(message, test.Failure().Message);
        Assert.False(test.Emulated.IsTransmitting);
        Assert.Equal(0, test.StoredS);
    }

    [Fact]
    public void Connecting_silences_what_another_program_left_running()
    {
        test.Meddle("mode 2 1\nset 0 0 1e6 2e6 1e5 10\nset 4 1\nstart\nsetfr");
        Assert.True(test.Emulated.IsTransmitting);
        using var rig = test.Open();
        Assert.False(test.Emulated.IsTransmitting);
    }

    [Fact]
    public void A_missing_port_is_named()
    {
        using Scratch scratch = new();
        Assert.Contains("no such port", Assert.Throws<DeviceException>(() => SerialLink.Open(scratch["ttyNone"])).Message);
    }
}
