using IonoHil.Benchmarks;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Sim;
using IonoHil.Station.Calibrations;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;

namespace IonoHil.Tests.Driver;

public sealed class EmulatedRadioTests
{
    [Theory]
    [InlineData("transmitter = { enabled = true, licensed_bands_mhz = [[5, 7]] }\n[sdr]")]
    [InlineData("[sdr]\nperiod_s = 60\noffset_s = 54.0004\noffset_mhz = 0")]
    public void The_model_sky_comes_back_whoever_transmits(string rest)
    {
        StationFile station = StationFile.Parse(
            $$"""
            field = { strength_nt = 46500, dip_deg = 45, declination_deg = 45 }
            sweep = { start_mhz = 5.6, stop_mhz = 6.4, rate_khz_s = 500.0084 }
            receiver = { antenna_azimuths_deg = [0, 90], full_scale_db = 80 }
            emulator.seed = 1
            {{rest}}
            """,
            "station.toml");
        using Rig rig = Rig.Open(station, TimeProvider.System);
        Recording recording = rig.Sweep(new DiscardingSink());
        Sounding sounding = StationProcessing.Process(recording, station);
        TraceScore score = TraceScore.Of(sounding.Echoes, IonosphereModel.Paper with { Field = station.Field }, station.Sweep);
        Assert.True(score.MeetsTargets, score.ToString());
    }
}
