using IonoHil.Core;
using IonoHil.Driver.Sdr;
using IonoHil.Station.Sounder;

namespace IonoHil.Tests.Driver;

/// <summary>What particular radios do, through the real SoapySDR.</summary>
public class RadioModelTests
{
    [SkippableTheory]
    [InlineData("rtl")]
    [InlineData("lime")]
    public void A_radio_without_a_usable_clock_finds_a_chirp_and_counts_from_its_ground_wave(string model)
    {
        using TestRadio radio = new($"model={model},chirp_hz=4.7e6", "sample_rate_hz = 5e5", transmitter: "", antennas: "[0]");
        Sounding sounding = StationProcessing.Process(radio.Sweep(), radio.Station);
        Assert.InRange(sounding.Echoes.Count, 12, 16);
        Assert.All(sounding.Echoes, echo => Assert.Equal(TestRadio.MirrorKm, echo.VirtualHeightKm.Value, 0.5));
        Assert.Equal(DateTimeOffset.UtcNow.UtcDateTime, sounding.Time.Value.UtcDateTime, TimeSpan.FromMinutes(5));
    }

    [SkippableTheory]
    [InlineData("model=rtl", TestRadio.Transmitting, "[0]", "has no hardware clock")]
    [InlineData("model=lime", TestRadio.Transmitting, "[0, 90]", "stands still")]
    [InlineData("model=rtl", "", "[0, 90]", "1 receive channel")]
    public async Task Doctor_fails_a_radio_that_sound_fails(string arguments, string transmitter, string antennas, string cause)
    {
        using TestRadio radio = new(arguments, transmitter: transmitter, antennas: antennas);
        Assert.Contains(cause, Assert.Throws<DeviceException>(() => radio.Sweep()).Message);
        CommandResult doctor = await CommandLine.RunAsync("doctor", radio.StationPath, "--out", radio.Folder);
        Assert.Equal(1, doctor.ExitCode);
        Assert.Contains(cause, doctor.Output);
        Assert.DoesNotContain("transmitter on", radio.Log);
    }

    [SkippableFact]
    public void A_B210_gets_a_second_silent_transmit_channel()
    {
        using TestRadio radio = new("model=B210");
        Assert.NotEmpty(StationProcessing.Process(radio.Sweep(), radio.Station).Echoes);
    }

    [SkippableFact]
    public void An_N210_is_warned_off_a_rate_that_droops_and_is_not_given_one()
    {
        using TestRadio radio = new("model=N210", "sample_rate_hz = 2e6");
        Assert.Contains(radio.Sweep().Info.Warnings, warning => warning.Contains("band's edges", StringComparison.Ordinal));
        Assert.Equal(12.5e6, new RadioSettings().TuningFor(new(2, 10, 100)).SampleRateHz);
    }
}
