using System.Numerics;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using IonoHil.Sim.Rays;

namespace IonoHil.Tests.Sim.Rays;

/// <summary>Laws that hold for any ray, on seeded random skies, waves and launches.</summary>
public class RayPropertyTests
{
    private static readonly RayOptions Exact = new() { Tolerance = 1e-11, WithAbsorption = false };

    [Fact]
    public void The_tube_is_the_derivative_of_the_landing_point() => Assert.All(Trials(1, 80), trial =>
    {
        const double Turn = 1e-5;
        Footprint tube = trial.Tracer.Trace(trial.Launch, RayOptions.Full).Footprint;
        Assert.All([new Vec2(1, 0), new Vec2(0, 1)], axis =>
        {
            Vec2 Landing(double turn) => trial.Tracer.Trace(trial.Launch + (turn * axis), Exact).LandingKm;
            Vec2 difference = 0.5 / Turn * (Landing(Turn) - Landing(-Turn));
            Assert.InRange((difference - tube.Apply(axis)).Length / difference.Length, 0, 2e-4);
        });
    });

    [Fact]
    public void The_Hamiltonian_does_not_drift() => Assert.All(Trials(2, 100), trial =>
    {
        DensityField density = new(trial.Model);
        Wave wave = trial.Tracer.Wave;
        List<double> drifts = [];
        trial.Tracer.Trace(trial.Launch, new()
        {
            Observer =
                state => drifts.Add(
                    Math.Abs((wave.XPerCm3 * Math.Max(density.At(state.R).Value, 0)) - wave.At(state.P, state.R.Up).X)),
        });
        Assert.InRange(drifts.Max(), 0, 1e-6);
    });

    [Fact]
    public void A_reversed_ray_returns_to_its_start_with_the_same_figures() => Assert.All(Trials(3, 150), trial =>
    {
        TracedRay there = trial.Tracer.Trace(trial.Launch, RayOptions.Full);
        TracedRay back = trial.Tracer.Trace(there.Arrival, new() { OriginKm = there.LandingKm });
        Assert.Equal(0, back.LandingKm.Length, 0.005);
        Assert.Equal(0, (back.Arrival - trial.Launch).Length, 1e-5);
        Assert.Equal(there.End.GroupPathKm, back.End.GroupPathKm, 0.005);
        Assert.Equal(there.End.AbsorptionDb, back.End.AbsorptionDb, 0.01 + (5e-4 * there.End.AbsorptionDb));
        Assert.Equal(0, 20 * Math.Log10(there.SpreadingDistanceKm / back.SpreadingDistanceKm), 0.01);
    });

    [Fact]
    public void The_polarization_along_a_ray_solves_the_cold_plasma_wave_equation() => Assert.All(Trials(4, 40), trial =>
    {
        Wave wave = trial.Tracer.Wave;
        DensityField density = new(trial.Model);
        RayPath path = RayPath.Trace(trial.Model, wave.FrequencyMhz, wave.Mode, trial.Launch);
        RayPoint[] points = [.. path.Points.Where(point => point.R is not null)];
        Assert.True(points.Length > 50);
        Assert.All(points, point =>
        {
            // Stix's tensor for electrons, with exp(−iωt), in axes where the field is along 3 and k is in the (1, 3) plane.
            double x = wave.XPerCm3 * Math.Max(density.At(point.PositionKm).Value, 0);
            double y = wave.Y, n2 = point.Index.Dot(point.Index);
            double s = 1 - (x / (1 - (y * y))), d = -x * y / (1 - (y * y)), p = 1 - x;
            double cos = point.Index.Dot(wave.FieldDirection) / Math.Sqrt(n2), sin = Math.Sqrt(1 - (cos * cos));

            // The paper's axes are k = (sin, 0, cos), the field across k = (−cos, 0, sin), and their product (0, −1, 0).
            double tanPsi = point.TanPsi!.Value;
            Complex i = Complex.ImaginaryOne, e1 = (tanPsi * sin) - cos, e2 = -i * point.R!.Value, e3 = (tanPsi * cos) + sin;
            double residual = (((s - (n2 * cos * cos)) * e1) - (i * d * e2) + (n2 * cos * sin * e3)).Magnitude
                + ((i * d * e1) + ((s - n2) * e2)).Magnitude
                + ((n2 * cos * sin * e1) + ((p - (n2 * sin * sin)) * e3)).Magnitude;
            Assert.InRange(residual / (e1.Magnitude + e2.Magnitude + e3.Magnitude), 0, 1e-5);
        });
    });

    [Theory]
    [InlineData(80, 5)]
    [InlineData(45, 8)]
    [InlineData(10, 12)]
    public void Without_a_field_the_theorems_of_Breit_Tuve_and_Martyn_hold(double elevationDeg, double frequencyMhz)
    {
        IonosphereModel model = IonosphereModel.Paper with { Field = new(0, 0, 0) };
        RayPath path = RayPath.Trace(model, frequencyMhz, WaveMode.Ordinary, Vec2.Sines(elevationDeg, 120));
        var (sin, cos) = double.SinCosPi(elevationDeg / 180);
        PredictedEcho vertical = new LayeredSimulator(model).Echo(frequencyMhz * sin, WaveMode.Ordinary)!;

        Assert.Equal(path.Ray.End.GroupPathKm * cos, path.Ray.LandingKm.Length, 0.002);
        Assert.Equal(vertical.VirtualHeightKm, path.Ray.End.GroupPathKm * sin / 2, 0.002);
        Assert.Equal(120, path.Ray.LandingKm.AzimuthDeg, 1e-6);
    }

    [Fact]
    public void Divergence_starts_as_in_free_space_and_ends_as_the_spreading_distance() => Assert.All(Trials(5, 20), trial =>
    {
        RayPath path = RayPath.Trace(trial.Model, trial.Tracer.Wave.FrequencyMhz, trial.Tracer.Wave.Mode, trial.Launch);
        Assert.Null(path.Points[0].DivergenceDb);
        Assert.Equal(-20 * Math.Log10(path.Points[5].PositionKm.Length), path.Points[5].DivergenceDb!.Value, 1e-6);
        Assert.Equal(-20 * Math.Log10(path.Ray.SpreadingDistanceKm), path.Points[^1].DivergenceDb!.Value, 1e-4);
    });

    /// <summary>Rays that land, in skies with an enhancement, a depletion or a hole.</summary>
    private static Trial[] Trials(int seed, int count)
    {
        Random random = new(seed);
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        Trial Next(int index)
        {
            double densityCm3 = Between(-600_000, 200_000);
            IonosphereModel model = Skies.Blob(Between(20, 200), Between(-40, 40), Between(-40, 40), densityCm3) with
            {
                Field = new(Between(20_000, 60_000), Between(-85, 85), Between(-180, 180)),
            };
            Wave wave = new(model.Field, Between(2, 7), WaveModes.Both[index % 2]);
            return new(model, new(new(model), wave), Vec2.Sines(Between(55, 90), Between(0, 360)));
        }

        // Rays that bounce in a cavity are chaotic, and no finite precision follows them.
        Trial[] trials = Enumerable.Range(0, 2 * count).Select(Next)
            .Where(trial => trial.Tracer.Trace(trial.Launch, new() { MaxTurns = 1 }).Fate is RayFate.Landed or RayFate.Lost)
            .Take(count).ToArray();
        Assert.Equal(count, trials.Length);
        return trials;
    }

    private sealed record Trial(IonosphereModel Model, RayTracer Tracer, Vec2 Launch);
}
