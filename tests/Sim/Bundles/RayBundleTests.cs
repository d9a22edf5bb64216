using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Bundles;
using IonoHil.Sim.Medium;
using IonoHil.Sim.Rays;

namespace IonoHil.Tests.Sim.Bundles;

public class RayBundleTests
{
    private static readonly IonosphereModel Wavy = ReferenceTables.Model("wave");

    public static TheoryData<double, WaveMode> Waves => new()
    {
        { 3.6, WaveMode.Ordinary }, { 5.5, WaveMode.Ordinary }, { 7, WaveMode.Ordinary }, { 5, WaveMode.Extraordinary },
        { 7.4, WaveMode.Extraordinary },
    };

    [Theory]
    [InlineData("paper")]
    [InlineData("polar-night")]
    [InlineData("equator")]
    [InlineData("south-depletion")]
    public void Half_rays_match_the_layered_table(string name)
    {
        var rows = ReferenceTables.Rows(name).ToArray();
        var sets = Simulator
            .Run(ReferenceTables.Model(name), [.. rows.Select(entry => entry.Item2["frequency_mhz"]).Distinct()],
                SimulationMethod.Rays)
            .ToDictionary(set => (set.Mode, set.FrequencyMhz));
        Assert.All(rows, entry =>
        {
            var (mode, row) = entry;
            PredictedEcho echo = Assert.Single(sets[(mode, row["frequency_mhz"])].Rays).Echo;
            Assert.Equal(row["virtual_height_km"], echo.VirtualHeightKm, 0.01);
            Assert.Equal(row["phase_height_km"], echo.PhaseHeightKm, 0.01);
            Assert.Equal(row["poleward_offset_km"], echo.PolewardOffsetKm, 0.01);
            Assert.Equal(row["lossless_amplitude_db"], echo.LosslessAmplitudeDb!.Value, 0.01);
            Assert.Equal(row["absorption_db"], echo.AbsorptionDb, Math.Max(0.01, 1e-3 * row["absorption_db"]));
        });
    }

    [Theory]
    [MemberData(nameof(Waves))]
    public void A_homed_half_ray_is_the_whole_ray_that_lands_on_the_sounder(double mhz, WaveMode mode)
    {
        HalfRay half = Homed(Wavy, mhz, mode, 200);
        TracedRay whole =
            new RayTracer(new(Wavy.After(200)), new(Wavy.Field, mhz, mode)).Trace(half.Shot.Launch, RayOptions.Full);
        Assert.InRange(whole.LandingKm.Length, 0, 0.01);
        Assert.Equal(whole.End.GroupPathKm / 2, half.VirtualHeightKm, 0.005);
        Assert.Equal(1, whole.SpreadingDistanceKm / half.SpreadingDistanceKm, 1e-3);
        Assert.Equal(whole.End.DopplerHz, half.DopplerHz, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Waves))]
    public void The_Doppler_shift_is_the_rate_of_the_phase_path(double mhz, WaveMode mode)
    {
        double riseKm = Homed(Wavy, mhz, mode, 201).PhaseHeightKm - Homed(Wavy, mhz, mode, 199).PhaseHeightKm;
        Assert.Equal(-1e6 * mhz / Plasma.LightSpeedKmS * riseKm, Homed(Wavy, mhz, mode, 200).DopplerHz, 2e-3);
    }

    [Theory]
    [MemberData(nameof(Waves))]
    public void Derivatives_along_the_ray_match_homing_again(double mhz, WaveMode mode)
    {
        Front front = new(2e-4, 230, 35, 30, 70, 80);
        Disturbance blob = new(100, 210, 25) { HorizontalHalfWidthKm = 60, EastKm = 30 };
        BundleMedium medium = BundleMedium.Of(Wavy);
        HalfRay before = Homed(Wavy, mhz, mode, 200);
        RayNodes nodes = new();
        new RayBundle(medium, mode, 1e-6).Trace([before.Shot], new HalfRay[1], nodes);
        (IMediumPart Part, IonosphereModel With)[] changes =
            [(front, Wavy with { Travelling = [.. Wavy.Travelling, front] }), (blob, Wavy with { Disturbances = [blob] })];
        Assert.All(changes, change =>
        {
            double movedKm = Homed(change.With, mhz, mode, 200).VirtualHeightKm - before.VirtualHeightKm;
            Assert.Equal(movedKm, nodes.Effects([change.Part], medium)[0][0], 1e-4 + (0.02 * Math.Abs(movedKm)));
        });
    }

    private static HalfRay Homed(IonosphereModel model, double mhz, WaveMode mode, double timeS)
    {
        HalfRay ray = new RayBundle(BundleMedium.Of(model), mode, 1e-9).Home([new(mhz, timeS, default)], 1e-7)[0];
        Assert.True(ray.Turned);
        return ray;
    }
}
