using IonoHil.Benchmarks;
using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Rays;

namespace IonoHil.Tests.Sim.Rays;

public class RayReferenceTests
{
    private static readonly IonosphereModel Paper = IonosphereModel.Paper;

    private static readonly Dictionary<string, IonosphereModel> Awkward = new()
    {
        ["no field"] = Paper with { Field = new(0, 45, 0) },
        ["weak field"] = Paper with { Field = new(10, 45, 0) },
        ["dip 0"] = Paper with { Field = new(46_500, 0, 20) },
        ["dip 90"] = Paper with { Field = new(46_500, 90, 0) },
        ["dip -90"] = Paper with { Field = new(46_500, -90, 0) },
        ["dip -89.9"] = Paper with { Field = new(46_500, -89.9, 70) },
        ["thin sheets"] = Paper with { Disturbances = [new(95_000, 150, 0.5), new(20_000, 170, 0.1), new(30_000, 50, 0.5)] },
        ["hole"] = Paper with { Disturbances = [new(-600_000, 170, 10)] },
        ["plasma at the ground"] = Paper with { Layers = [new(500_000, 300, 120)] },
        ["table with a spike"] = new(Paper.Field)
        {
            Profile = new(
                [.. Enumerable.Range(60, 441).Select(km => (double)km)],
                [.. Enumerable.Range(60, 441).Select(km => Paper.DensityCm3(km) + (km == 130 ? 1e5 : 0))]),
        },
        ["vacuum"] = new(Paper.Field),
    };

    public static TheoryData<string> AwkwardNames => [.. Awkward.Keys];

    [Theory]
    [InlineData("paper")]
    [InlineData("polar-night")]
    [InlineData("equator")]
    [InlineData("south-depletion")]
    public void Vertical_rays_match_the_layered_table(string name)
    {
        RaySimulator rays = new(ReferenceTables.Model(name));
        Assert.All(ReferenceTables.Rows(name), entry =>
        {
            var (mode, row) = entry;
            PredictedEcho echo = Assert.Single(rays.AllRays(row["frequency_mhz"], mode).Rays).Echo;
            Assert.Equal(row["reflection_height_km"], echo.ReflectionHeightKm, 0.01);
            Assert.Equal(row["virtual_height_km"], echo.VirtualHeightKm, 0.01);
            Assert.Equal(row["phase_height_km"], echo.PhaseHeightKm, 0.01);
            Assert.Equal(row["poleward_offset_km"], echo.PolewardOffsetKm, 0.01);
            Assert.Equal(row["spreading_distance_km"], echo.SpreadingDistanceKm, 0.01);
            Assert.Equal(row["lossless_amplitude_db"], echo.LosslessAmplitudeDb!.Value, 0.01);
            Assert.Equal(row["absorption_db"], echo.AbsorptionDb, LossTolerance(row["absorption_db"]));
            Assert.Equal(
                row["absorption_along_ray_db"], echo.AbsorptionAlongRayDb, LossTolerance(row["absorption_along_ray_db"]));
        });
    }

    [Fact]
    public void Homed_rays_match_the_blob_table() => Assert.All(ReferenceTables.Rows("blob"), entry =>
    {
        var (mode, row) = entry;
        RaySimulator rays = new(Skies.Blob(row["horizontal_half_width_km"], row["east_km"], row["north_km"]));
        Assert.All([rays.AllRays(row["frequency_mhz"], mode), rays.MainRay(row["frequency_mhz"], mode)], set =>
        {
            PredictedEcho echo = Assert.Single(set.Rays).Echo;
            Assert.Equal(row["virtual_height_km"], echo.VirtualHeightKm, 0.01);
            Assert.Equal(row["spreading_distance_km"], echo.SpreadingDistanceKm, 0.01);
            Assert.Equal(row["reflection_east_km"], echo.ReflectionEastKm, 0.01);
            Assert.Equal(row["reflection_north_km"], echo.ReflectionNorthKm, 0.01);
            Assert.Equal(row["reflection_height_km"], echo.ReflectionHeightKm, 0.01);
        });
    });

    [Theory]
    [MemberData(nameof(AwkwardNames))]
    public void Rays_agree_with_the_height_integrals(string name)
    {
        // 1.31 MHz is 8 kHz above the gyrofrequency.
        double[] frequenciesMhz = [1.31, .. Enumerable.Range(0, 39).Select(i => 0.4 + (0.2 * i))];
        var layered = Simulator.Curves(Awkward[name], frequenciesMhz, SimulationMethod.Layered);
        var rays = Simulator.Curves(Awkward[name], frequenciesMhz, SimulationMethod.Rays);

        Assert.Equal(layered.Select(echo => (echo.Mode, echo.FrequencyMhz)), rays.Select(echo => (echo.Mode, echo.FrequencyMhz)));
        Assert.Equal(name == "vacuum", rays.Count == 0);
        Assert.All(layered.Zip(rays), pair =>
        {
            var (expected, echo) = pair;
            Assert.Equal(expected.ReflectionHeightKm, echo.ReflectionHeightKm, 0.01);
            Assert.Equal(expected.VirtualHeightKm, echo.VirtualHeightKm, 0.01);
            Assert.Equal(expected.ReflectionEastKm, echo.ReflectionEastKm, 0.01);
            Assert.Equal(expected.ReflectionNorthKm, echo.ReflectionNorthKm, 0.01);
            Assert.Equal(expected.LosslessAmplitudeDb!.Value, echo.LosslessAmplitudeDb!.Value, 0.01);
            Assert.Equal(expected.AbsorptionDb, echo.AbsorptionDb, LossTolerance(expected.AbsorptionDb));
            Assert.Equal(expected.Polarization.AxialRatio, echo.Polarization.AxialRatio, 1e-4);
            Assert.Equal(expected.Polarization.Sense, echo.Polarization.Sense);
            if (expected.Polarization.AxialRatio < 0.999)
            {
                Assert.Equal(
                    0, double.SinPi((expected.Polarization.OrientationDeg - echo.Polarization.OrientationDeg) / 180), 1e-4);
            }
        });
    }

    [Fact]
    public void No_steep_ray_is_lost()
    {
        var (fates, drift) = RayFan.Run(elevationStepDeg: 1, azimuths: 6);
        Assert.Equal(18 * 16 * 6 * 2, fates[RayFate.Landed] + fates[RayFate.Escaped]);
        Assert.True(fates[RayFate.Landed] > 10 * fates[RayFate.Escaped]);
        Assert.InRange(drift, 0, 1e-6);
    }

    [Fact]
    public void An_o_ray_in_the_meridian_turns_at_the_Spitze()
    {
        // There X = 1 and k lies along the field, for any launch steeper than the radio window's.
        RayPath path = RayPath.Trace(Paper, 5, WaveMode.Ordinary, Vec2.Sines(80, 45));
        RayPoint apex = path.Points.MaxBy(point => point.PositionKm.Up)!;

        Assert.True(path.Ray.Landed);
        Assert.Equal(5, Plasma.FrequencyMhz(Paper.DensityCm3(apex.PositionKm.Up)), 1e-5);
        Assert.Equal(0, new Wave(Paper.Field, 5, WaveMode.Ordinary).Across(apex.Index).Length, 1e-4);
    }

    private static double LossTolerance(double absorptionDb) => 0.01 + (5e-4 * absorptionDb);
}
