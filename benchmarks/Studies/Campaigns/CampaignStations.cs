namespace IonoHil.Benchmarks;

/// <summary>Emulated stations with small sweeps. They use dotted keys, so that more can be appended.</summary>
internal static class CampaignStations
{
    /// <summary>A sweep of a second, with too few echoes to fit: nearly all its time goes to the archive.</summary>
    public const string Tiny = Common + """
        sweep = { start_mhz = 5.5, stop_mhz = 5.6, rate_khz_s = 100 }
        receiver.sample_rate_hz = 2000
        processing.step_khz = 50
        emulator.interference = false

        """;

    /// <summary>The whole F trace in ten seconds, which is enough to size a disturbance.</summary>
    public const string Short = Common + """
        sweep = { start_mhz = 3.0, stop_mhz = 7.8, rate_khz_s = 500 }
        receiver.sample_rate_hz = 5000
        processing = { step_khz = 50, max_height_km = 600 }
        emulator.noise_db_hz = -24

        """;

    private const string Common = """
        field = { strength_nt = 46500, dip_deg = 45, declination_deg = 45 }
        generator.type = "dds-sweeper"
        transmitter = { enabled = true, licensed_bands_mhz = [[1, 30]] }
        receiver.antenna_azimuths_deg = [0, 90]
        receiver.full_scale_db = 66

        """;
}
