using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Sim;
using IonoHil.Sim.Bundles;
using IonoHil.Sim.Medium;
using IonoHil.Station.Sounder;

namespace IonoHil.Tests.Emulator;

/// <summary>Moving skies, heard through the serial driver.</summary>
public class MovingSkyTests
{
    [Fact]
    public void A_Doppler_shift_lowers_the_height_as_a_chirp_must()
    {
        // A wave so long that nothing tilts, and so quick that its shift is many range cells' worth.
        IonosphereModel sky = MovingSkies.With(new TravellingWave(0.1, 3, 1e5, 1e5, 0, 90, 220, 500));
        var (sounding, start) = Sweep(sky, "start_mhz = 5, stop_mhz = 5.5, rate_khz_s = 100");
        RetracingEchoes rays = new(sky);

        var errors =
            from echo in sounding.Echoes
            where echo is { Mode: WaveMode.Ordinary, VirtualHeightKm: > 200 and < 300 }
            let ray = rays.At(echo.FrequencyMhz, WaveMode.Ordinary, (echo.Time.Value - start).TotalSeconds)[0]
            select (MeasuredKm: echo.VirtualHeightKm.Value - ray.VirtualHeightKm,
                ExpectedKm: -Plasma.LightSpeedKmS * ray.DopplerHz / 2e5);

        Assert.True(Robust.Median(errors.Select(one => Math.Abs(one.ExpectedKm))) > 5);
        Assert.True(Robust.Median(errors.Select(one => Math.Abs(one.MeasuredKm - one.ExpectedKm))) < 0.5);
    }

    [Fact]
    public void A_front_that_folds_the_trace_gives_several_echoes_at_one_frequency()
    {
        IonosphereModel sky = MovingSkies.With(new Front(0.25, 330, 20, 60, 0, 1));
        Sounding sounding = Sweep(sky, "start_mhz = 6.5, stop_mhz = 7.2, rate_khz_s = 100").Sounding;
        RetracingEchoes rays = new(sky);

        int Heard(IGrouping<double, Echo> echoes) => rays.At(echoes.Key, WaveMode.Ordinary, 0)
            .Count(ray => echoes.Any(echo => Math.Abs(echo.VirtualHeightKm.Value - ray.VirtualHeightKm) < 3));

        Assert.InRange(
            sounding.Echoes.Where(echo => echo.Mode == WaveMode.Ordinary).GroupBy(echo => echo.FrequencyMhz)
                .Count(one => Heard(one) > 1),
            3, 100);
    }

    private static (Sounding Sounding, DateTimeOffset Start) Sweep(IonosphereModel sky, string sweep)
    {
        TestRig rig = new(TestRig.Text(TestRig.Dds, sweep: sweep), () => sky);
        Sounding sounding = StationProcessing.Process(rig.Sweep(), rig.Station, default);
        return (sounding, sounding.Time.Value);
    }
}
