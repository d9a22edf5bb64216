using System.Diagnostics;
using IonoHil.Core;
using IonoHil.Driver.Soapy;
using IonoHil.Formats.Recordings;

namespace IonoHil.Tests.Driver;

public sealed class SoapyFailureTests
{
    [SkippableTheory]
    [InlineData("absent", "", "No devices found")]
    [InlineData("one_channel", "", "has 1 receive channel, and the station needs 2")]
    [InlineData("no_tx", "", "has 0 transmit channels")]
    [InlineData("no_clock", "", "no hardware clock")]
    [InlineData("slow", "", "0.2 MS/s at 5.2 MHz, which does not hold")]
    [InlineData("vhf", "", "at 70 MHz, which does not hold")]
    [InlineData("", "rx_gain_db = 20", "a gain of 6 dB, not 20")]
    [InlineData("", "rx_antennas = ['RX2']", "uses the port A, not RX2")]
    [InlineData("no_pulse", "time_source = 'external'", "no pulse")]
    [InlineData("not_ref_locked", "clock_source = 'external'", "not locked to its external reference")]
    public void The_wrong_radio_is_refused_before_anything_is_sent(string fault, string sdr, string message)
    {
        using TestRadio radio = new($"fault={fault}", sdr);
        Assert.Contains(message, Assert.Throws<DeviceException>(() => radio.Sweep()).Message);
        Assert.Equal(fault == "absent" ? [] : ["closed"], radio.Log);
    }

    [SkippableTheory]
    [InlineData("silent", "sent no samples")]
    [InlineData("garbage", "not numbers")]
    [InlineData("backwards", "went backwards")]
    [InlineData("no_stamps", "without time stamps")]
    [InlineData("late_rx", "start too late")]
    [InlineData("late_tx", "too late to send")]
    [InlineData("underflow", "lost its timing")]
    public void Trouble_in_a_sweep_is_named_and_leaves_the_transmitter_off(string fault, string message)
    {
        using TestRadio radio = new($"fault={fault}", "sample_rate_hz = 1e6");
        DeviceException failure = Assert.Throws<DeviceException>(() => radio.Sweep());
        Assert.Contains(message, failure.Message);
        Assert.DoesNotContain("by hand", failure.Message);
        Assert.False(radio.IsTransmitting);
        Assert.Equal("closed", radio.Log[^1]);
    }

    [SkippableTheory]
    [InlineData("unplug", "NO_DEVICE")]
    [InlineData("no_ack", "did not confirm")]
    public void A_transmitter_that_cannot_be_confirmed_off_is_said_to_be_so(string fault, string message)
    {
        using TestRadio radio = new($"fault={fault}", "sample_rate_hz = 1e6");
        DeviceException failure = Assert.Throws<DeviceException>(() => radio.Sweep());
        Assert.Contains(message, failure.Message);
        Assert.Contains("check it by hand", failure.Message);
    }

    [SkippableFact]
    public void Cancelling_ends_the_burst_and_keeps_the_samples()
    {
        using TestRadio radio = new("paced=1", rateKhzS: 10);
        using CancellationTokenSource stop = new();
        Assert.Throws<OperationCanceledException>(() => radio.Sweep(_ => stop.Cancel(), stop.Token));
        Assert.Equal(["transmitter off", "closed"], radio.Log[^2..]);
        Assert.Equal(0.1, RecordingFile.Read(Directory.GetFiles(radio.Folder, "*.sigmf-meta").Single()).DurationS, 0.01);
    }

    [SkippableTheory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public async Task A_signal_ends_the_burst(string signal)
    {
        using TestRadio radio = new("paced=1", rateKhzS: 5);
        string[] command = ["dotnet", CommandLine.Assembly, "sound", radio.StationPath, "--out", radio.Folder];
        using Process program = Process.Start(
            new ProcessStartInfo("env", ["--default-signal=INT", .. command]) { RedirectStandardError = true });
        try
        {
            using CancellationTokenSource patience = new(TimeSpan.FromSeconds(60));
            while (!radio.IsTransmitting && !program.HasExited)
            {
                await Task.Delay(20, patience.Token);
            }

            using Process kill = Process.Start("sh", ["-c", $"kill -{signal} {program.Id}"]);
            await program.WaitForExitAsync(patience.Token);
            Assert.Equal(1, program.ExitCode);
            Assert.Equal(["transmitter off", "closed"], radio.Log[^2..]);
        }
        finally
        {
            program.Kill();
        }
    }

    [SkippableFact]
    public void Listening_without_gps_is_refused()
    {
        using TestRadio radio = new("", "period_s = 60", "");
        Assert.Contains("needs GPS", Assert.Throws<InputException>(() => radio.Sweep()).Message);
    }

    [SkippableFact]
    public void A_module_that_is_missing_is_named()
    {
        Skip.IfNot(SoapyApi.IsInstalled, "Needs libsoapysdr0.8.");
        Assert.Contains(
            "absent.so cannot be loaded",
            Assert.Throws<DeviceException>(() => SoapyDevice.Open("driver=ionohil_test", "absent.so", default)).Message);
    }
}
