using IonoHil.Core;
using IonoHil.Reports.Paper;
using IonoHil.Sim;
using IonoHil.Sim.Rays;

namespace IonoHil.Tests.Reports.Paper;

/// <summary>The claims of Kryukovsky et al. (2022), and the places where our simulation differs from them.</summary>
public class PaperClaimTests
{
    private static readonly PaperSimulation Simulation = PaperSimulation.Run();
    private static readonly PaperFindings O = new(Simulation, WaveMode.Ordinary), X = new(Simulation, WaveMode.Extraordinary);

    [Fact]
    public void The_o_and_x_rays_deflect_to_opposite_sides_and_o_goes_further()
    {
        Assert.All(Simulation.Curve(WaveMode.Ordinary), echo => Assert.True(echo.PolewardOffsetKm > 0));
        Assert.All(Simulation.Curve(WaveMode.Extraordinary), echo => Assert.True(echo.PolewardOffsetKm < 0));
        Assert.True(O.MostDeflected.PolewardOffsetKm > -2 * X.MostDeflected.PolewardOffsetKm);
    }

    [Fact]
    public void Every_ray_comes_back_the_way_it_went() => Assert.All(Simulation.Paths, path =>
    {
        Assert.True(path.Ray.Landed);
        Assert.Equal(0, path.Ray.LandingKm.Length, 0.001);
    });

    [Fact]
    public void Deflection_is_least_just_below_the_peak_of_the_disturbance() =>
        Assert.All([O, X], found => Assert.InRange(found.LeastDeflectedInF.ReflectionHeightKm, 190, 200));

    [Fact]
    public void The_E_layer_deflects_little_except_near_its_critical_frequency() => Assert.All([O, X], found =>
    {
        Assert.InRange(found.First.PolewardOffsetKm / found.MostDeflected.PolewardOffsetKm, 0, 0.1);
        AtTheELayer(found.MostDeflected);
    });

    [Fact]
    public void Polarization_changes_in_the_layer_and_is_restored_on_exit() => Assert.All([O, X], found =>
    {
        Assert.True(found.LargestChangeOfR > 0.3);
        Assert.True(found.LargestTanPsi > 0.9);
        Assert.InRange(found.LargestChangeOnLanding, 0, 1e-6);
    });

    [Theory]
    [InlineData(45)]
    [InlineData(65)]
    public void The_longitudinal_field_reaches_tan_dip_for_o_and_cot_dip_for_x(double dipDeg)
    {
        IonosphereModel model = IonosphereModel.Paper with { Field = new(46_500, dipDeg, 45) };
        double Largest(WaveMode mode) => RayPath.Trace(model, 5, mode, default).Points.Max(point => Math.Abs(point.TanPsi ?? 0));
        Assert.Equal(double.TanPi(dipDeg / 180), Largest(WaveMode.Ordinary), 0.01);
        Assert.Equal(1 / double.TanPi(dipDeg / 180), Largest(WaveMode.Extraordinary), 0.01);
    }

    [Fact]
    public void Without_absorption_amplitude_falls_and_has_two_minima() => Assert.All([O, X], found =>
    {
        Assert.True(found.Last.LosslessAmplitudeDb < found.First.LosslessAmplitudeDb - 10);
        Assert.Collection(found.LosslessMinima, AtTheELayer, AtTheDisturbance);
    });

    [Fact]
    public void With_absorption_amplitude_rises_and_only_one_minimum_can_be_heard() => Assert.All([O, X], found =>
    {
        Assert.True(found.Strongest.AmplitudeDb > found.First.AmplitudeDb + 40);
        Assert.InRange(found.Strongest.ReflectionHeightKm, 190, 200);
        Assert.Collection(found.AmplitudeMinima, AtTheELayer, AtTheDisturbance);
        Assert.True(found.AmplitudeMinima[0].AmplitudeDb < -100);
        Assert.True(found.AmplitudeMinima[1].AmplitudeDb > 25);
    });

    private static void AtTheELayer(PredictedEcho echo) => AtThePeakBetween(100, 120, echo);

    private static void AtTheDisturbance(PredictedEcho echo) => AtThePeakBetween(195, 210, echo);

    /// <summary>The echo is within one step of the frequency that just passes the density's peak in a span of heights.</summary>
    private static void AtThePeakBetween(int lowKm, int highKm, PredictedEcho echo)
    {
        IonosphereModel model = PaperSimulation.Model;
        double peakCm3 = Enumerable.Range(10 * lowKm, 10 * (highKm - lowKm)).Max(tenths => model.DensityCm3(tenths / 10.0));
        double cuspMhz = Plasma.ReflectedFrequencyMhz(Plasma.FrequencyMhz(peakCm3), echo.Mode, model.Field.GyrofrequencyMhz);
        Assert.Equal(cuspMhz, echo.FrequencyMhz, 0.011);
    }
}
