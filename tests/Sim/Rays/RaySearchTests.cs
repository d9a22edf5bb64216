using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using IonoHil.Sim.Rays;

namespace IonoHil.Tests.Sim.Rays;

public class RaySearchTests
{
    private const WaveMode O = WaveMode.Ordinary;

    [Theory]
    [InlineData(1)]
    [InlineData(15)]
    public void A_dense_ball_off_to_one_side_echoes_like_a_mirror_ball(double widthKm)
    {
        // Alone in a vacuum without a field, it reflects the ray aimed at its centre from the sphere where X = 1.
        Vec3 centre = new(90, -40, 200);
        double peakCm3 = Math.E * Plasma.DensityCm3(5);
        IonosphereModel model = new(new(0, 0, 0))
        {
            Disturbances = [new(peakCm3, 200, widthKm) { HorizontalHalfWidthKm = widthKm, EastKm = 90, NorthKm = -40 }],
        };
        ReturningRay ray = Assert.Single(new RaySimulator(model).AllRays(5, O).Rays);

        Vec3 reflection = new(ray.Echo.ReflectionEastKm, ray.Echo.ReflectionNorthKm, ray.Echo.ReflectionHeightKm);
        Assert.Equal(0, (reflection - ((1 - (widthKm / centre.Length)) * centre)).Length, 0.01);
        Assert.Equal(0, (ray.Launch - (1 / centre.Length * centre.Horizontal)).Length, 1e-5);
    }

    [Theory]
    [InlineData(30, 0, -150_000, 6.0)]
    [InlineData(15, 80, 400_000, 6.0)]
    [InlineData(15, 80, 400_000, 6.45)]
    public void The_search_finds_every_ray_that_random_starts_do(
        double sizeKm, double eastKm, double densityCm3, double frequencyMhz)
    {
        IonosphereModel model = Skies.Blob(sizeKm, eastKm, 0, densityCm3);
        IReadOnlyList<ReturningRay> found = new RaySimulator(model).AllRays(frequencyMhz, O).Rays;

        RayTracer tracer = new(new(model), new(model.Field, frequencyMhz, O));
        Random random = new(7);
        Vec2[] homed =
        [
            .. Enumerable.Range(0, 150).Select(_ => Vec2.Sines(90 - (40 * random.NextDouble()), 360 * random.NextDouble()))
                .Select(launch => Homing.Aim(tracer, tracer.Trace(launch, RayOptions.Survey)))
                .OfType<TracedRay>().Select(ray => ray.Launch),
        ];
        Assert.Equal(3, found.Count);
        Assert.NotEmpty(homed);
        Assert.All(homed, launch => Assert.Contains(found, ray => (ray.Launch - launch).Length < 5e-3));
        Assert.Equal(found.OrderBy(ray => ray.Echo.VirtualHeightKm), found);
    }

    [Fact]
    public void A_focus_is_flagged_and_no_amplitude_runs_away()
    {
        // An overhead depletion is a concave mirror. As it narrows, its focus passes through the sounder.
        PredictedEcho[] echoes =
        [
            .. Enumerable.Range(0, 200)
                .Select(i => Skies.Blob(100 - (0.3 * i), densityCm3: -95_000) with { Field = new(0, 0, 0) })
                .Select(model => new RaySimulator(model).MainRay(5.3, O).Echo!),
        ];
        Assert.Null(echoes.MinBy(echo => echo.SpreadingDistanceKm)!.AmplitudeDb);
        Assert.NotNull(echoes[0].AmplitudeDb);
        Assert.NotNull(echoes[^1].AmplitudeDb);
        Assert.InRange(echoes.Max(echo => echo.LosslessAmplitudeDb)!.Value, 60, 90);
    }

    [Fact]
    public void A_ring_of_rays_is_one_caustic()
    {
        IonosphereModel model = Skies.Blob(30, densityCm3: -150_000) with { Field = new(0, 0, 0) };
        IReadOnlyList<ReturningRay> rays = new RaySimulator(model).AllRays(6, O).Rays;
        Assert.Equal(2, rays.Count);
        Assert.Single(rays, ray => ray.Launch.Length < 1e-6 && ray.Echo.AmplitudeDb is not null);
        Assert.Single(rays, ray => ray.Launch.Length > 0.01 && ray.Echo.AmplitudeDb is null);
    }

    [Fact]
    public void A_very_wide_disturbance_is_a_layer()
    {
        PredictedEcho flat = new LayeredSimulator(IonosphereModel.Paper).Echo(6.3, O)!;
        PredictedEcho wide = Assert.Single(new RaySimulator(Skies.Blob(1e5)).AllRays(6.3, O).Rays).Echo;
        Assert.Equal(flat.VirtualHeightKm, wide.VirtualHeightKm, 0.01);
        Assert.Equal(flat.AmplitudeDb!.Value, wide.AmplitudeDb!.Value, 0.01);
    }

    [Fact]
    public void The_simulator_chooses_rays_for_a_horizontal_size_and_lists_o_first()
    {
        IReadOnlyList<PredictedEcho> echoes = Simulator.Curves(Skies.Blob(50), [5, 6, 9]);
        Assert.Equal(["o5", "o6", "x5", "x6"], echoes.Select(echo => $"{echo.Mode.Letter()}{(int)echo.FrequencyMhz}"));
        Assert.Equal(687.788, echoes[1].SpreadingDistanceKm, 0.01);
        Assert.Throws<ArgumentException>(() => Simulator.Curves(Skies.Blob(50), [5], SimulationMethod.Layered));
        Assert.Throws<ArgumentException>(() => Simulator.Curves(Skies.Blob(50), [double.NaN]));
        Assert.ThrowsAny<OperationCanceledException>(() => Simulator.Curves(Skies.Blob(50), [5], cancellation: new(true)));
    }

    [Fact]
    public void A_lost_ray_is_never_passed_off_as_no_echo()
    {
        IonosphereModel broken = Skies.Blob(50, densityCm3: double.NaN);
        Assert.Equal(EchoStatus.Lost, new RaySimulator(broken).MainRay(6, O).Status);
        Assert.Throws<ArithmeticException>(() => Simulator.Curves(broken, [6]));
        Assert.Equal(EchoStatus.NoEcho, new RaySimulator(Skies.Blob(50)).MainRay(9, O).Status);
    }
}
