using IonoHil.Core;
using IonoHil.Formats.Soundings;

namespace IonoHil.Tests.Driver;

public class ModeLeakageTests
{
    [Fact]
    public async Task A_leak_that_changes_with_frequency_does_not_carry_the_o_trace_past_its_end()
    {
        using Scratch scratch = new();
        string station = scratch.Write("station.toml", """
            field = { strength_nt = 46500, dip_deg = 45, declination_deg = 45 }
            sweep = { start_mhz = 3.0, stop_mhz = 7.8, rate_khz_s = 500 }
            generator.type = "dds-sweeper"
            transmitter = { enabled = true, licensed_bands_mhz = [[1, 30]] }
            receiver = { antenna_azimuths_deg = [0, 90], full_scale_db = 66, sample_rate_hz = 5000 }
            processing = { step_khz = 50, max_height_km = 600 }
            emulator = { noise_db_hz = -24, instrument = { ripple_db = 2, ripple_period_mhz = 1 } }
            """);
        Assert.Equal(0, (await CommandLine.RunAsync("sound", station, "--out", scratch["out"])).ExitCode);
        IReadOnlyList<Echo> echoes = SoundingFile.Read(scratch["out/trace.csv"])[0].Sounding.Echoes;
        Assert.InRange(echoes.Where(echo => echo.Mode == WaveMode.Ordinary).Max(echo => echo.FrequencyMhz), 6.9, 7.007);
    }
}
