using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Tests.Sim;

public class LayeredSimulatorTests
{
    private static readonly IonosphereModel Paper = IonosphereModel.Paper;

    [Theory]
    [InlineData("paper")]
    [InlineData("equator")]
    [InlineData("polar-night")]
    [InlineData("south-depletion")]
    public void Curves_match_the_reference_table(string name)
    {
        LayeredSimulator simulator = new(ReferenceTables.Model(name));
        Assert.All(ReferenceTables.Rows(name), entry =>
        {
            var row = entry.Row;
            PredictedEcho echo = simulator.Echo(row["frequency_mhz"], entry.Mode);
            double toleranceDb = 0.01 + (5e-4 * row["absorption_db"]);
            Assert.Equal(row["reflection_height_km"], echo.ReflectionHeightKm, 0.001);
            Assert.Equal(row["virtual_height_km"], echo.VirtualHeightKm, 0.002);
            Assert.Equal(row["phase_height_km"], echo.PhaseHeightKm, 0.001);
            Assert.Equal(row["poleward_offset_km"], echo.PolewardOffsetKm, 0.001);
            Assert.Equal(row["spreading_distance_km"], echo.SpreadingDistanceKm, 0.01);
            Assert.Equal(row["absorption_db"], echo.AbsorptionDb, toleranceDb);
            Assert.Equal(row["absorption_along_ray_db"], echo.AbsorptionAlongRayDb, toleranceDb);
            Assert.Equal(row["lossless_amplitude_db"], echo.LosslessAmplitudeDb.Value, 0.001);
            Assert.Equal(row["amplitude_db"], echo.AmplitudeDb.Value, toleranceDb);
        });
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.9)]
    [InlineData(0.999)]
    public void A_parabolic_layer_without_a_field_has_its_closed_form(double share)
    {
        double[] heightsKm = [.. Enumerable.Range(0, 2001).Select(i => 200 + (i * 0.1))];
        double[] densities = [.. heightsKm.Select(z => Math.Max(0, Plasma.DensityCm3(8) * (1 - Math.Pow((z - 300) / 100, 2))))];
        LayeredSimulator simulator = new(new(new(0, 45, 0)) { Profile = new(heightsKm, densities) });
        Assert.All(WaveModes.Both, mode =>
        {
            PredictedEcho echo = simulator.Echo(8 * share, mode);
            Assert.Equal(200 + (100 * share * Math.Atanh(share)), echo.VirtualHeightKm, 0.005);
            Assert.Equal(2 * echo.VirtualHeightKm, echo.SpreadingDistanceKm, 1e-6);
            Assert.Equal(0, echo.PolewardOffsetKm);
        });
    }

    [Fact]
    public void Across_the_field_the_o_wave_is_the_isotropic_wave()
    {
        PredictedEcho across = WithField(46500, 0).Echo(5, WaveMode.Ordinary);
        PredictedEcho isotropic = WithField(0, 0).Echo(5, WaveMode.Ordinary);
        Assert.Equal(isotropic.VirtualHeightKm, across.VirtualHeightKm, 1e-4);
        Assert.Equal(isotropic.AbsorptionDb, across.AbsorptionDb, 1e-3);
        Assert.Equal(RotationSense.Linear, across.Polarization.Sense);
    }

    [Theory]
    [InlineData(90)]
    [InlineData(-90)]
    public void Along_the_field_x_is_the_limit_of_nearby_dips_and_o_does_not_return(double dipDeg)
    {
        LayeredSimulator pole = WithField(46500, dipDeg), near = WithField(46500, dipDeg * 0.999);
        PredictedEcho x = pole.Echo(5, WaveMode.Extraordinary);
        Assert.Equal(near.Echo(5, WaveMode.Extraordinary).VirtualHeightKm, x.VirtualHeightKm, 0.001);
        Assert.Equal(near.Echo(5, WaveMode.Extraordinary).AmplitudeDb.Value, x.AmplitudeDb.Value, 0.001);
        Assert.Equal(1, x.Polarization.AxialRatio, 1e-9);
        Assert.Null(pole.Echo(5, WaveMode.Ordinary));
        double expectedKm = WithField(46500, 89.97).Echo(5, WaveMode.Ordinary).VirtualHeightKm;
        Assert.Equal(expectedKm, near.Echo(5, WaveMode.Ordinary).VirtualHeightKm, 0.01);
    }

    [Fact]
    public void The_o_wave_turns_anticlockwise_in_the_north_with_its_major_axis_in_the_meridian()
    {
        Polarization o = WithField(46500, 45).Echo(5, WaveMode.Ordinary).Polarization;
        Polarization x = WithField(46500, 45).Echo(5, WaveMode.Extraordinary).Polarization;
        Assert.Equal((RotationSense.Anticlockwise, RotationSense.Clockwise), (o.Sense, x.Sense));
        Assert.Equal(RotationSense.Clockwise, WithField(46500, -45).Echo(5, WaveMode.Ordinary).Polarization.Sense);
        Assert.Equal(45, o.OrientationDeg, 1e-9);
        Assert.Equal(135, x.OrientationDeg, 1e-9);
    }

    [Fact]
    public void There_is_no_echo_above_the_critical_frequency_at_a_cusp_or_for_x_below_the_gyrofrequency()
    {
        LayeredSimulator simulator = new(Paper);
        Assert.Equal(7.007, simulator.CriticalFrequencyMhz(WaveMode.Ordinary), 0.001);
        Assert.Equal(7.688, simulator.CriticalFrequencyMhz(WaveMode.Extraordinary), 0.001);
        Assert.Null(simulator.Echo(7.01, WaveMode.Ordinary));
        Assert.Null(simulator.Echo(Paper.Field.GyrofrequencyMhz, WaveMode.Extraordinary));
        Assert.Null(simulator.Echo(1, WaveMode.Extraordinary));
        Assert.NotNull(simulator.Echo(1, WaveMode.Ordinary));
        IEnumerable<double> criticalMhz = DensityGrid.Of(Paper).Peaks.Select(peak => Plasma.FrequencyMhz(peak.DensityCm3));
        Assert.All(criticalMhz, frequencyMhz => Assert.Null(simulator.Echo(frequencyMhz, WaveMode.Ordinary)));
        Assert.Empty(new LayeredSimulator(new(Paper.Field)).Curves([1, 5]));
    }

    [Fact]
    public void A_thin_layer_far_below_the_reflection_is_not_missed()
    {
        IonosphereModel empty = new(new(0, 0, 0)) { Layers = [new(1e6, 400, 20)] };
        double Height(IonosphereModel model) => new LayeredSimulator(model).Echo(8, WaveMode.Ordinary).VirtualHeightKm;

        // To second order in X the extra delay is ∫ (X/2 + 3X²/8) dz.
        double x = 3e4 / Plasma.DensityCm3(8), expectedKm = 0.2 * Math.Sqrt(Math.PI) * ((x / 2) + (3 * x * x / 8 / Math.Sqrt(2)));
        Assert.Equal(expectedKm, Height(empty with { Disturbances = [new(3e4, 123.4, 0.2)] }) - Height(empty), 2e-5);
    }

    [Fact]
    public void Virtual_height_is_the_frequency_derivative_of_phase_in_random_skies()
    {
        Random random = new(1);
        int checkedEchoes = 0;
        for (int sky = 0; sky < 60; sky++)
        {
            double Between(double low, double high) => low + ((high - low) * random.NextDouble());
            IonosphereModel model = new(new(Between(0, 65000), Math.Clamp(Between(-100, 100), -90, 90), 0))
            {
                Layers =
                [
                    new(Between(1e3, 2e5), 110, Between(3, 15)),
                    new(Between(1e5, 2e6), Between(220, 420), Between(30, 80)),
                ],
                Disturbances = [new(Between(-3e5, 3e5), Between(130, 300), Between(1, 30))],
            };
            LayeredSimulator simulator = new(model);

            // A depletion cut off at zero leaves a kink, and a metre's error in phase is kilometres in this derivative.
            bool isSmooth = Enumerable.Range(0, 500).All(z => model.OverheadAt(z).Value >= 0);
            double[] frequenciesMhz = [.. Enumerable.Range(0, 20).Select(_ => Between(0.3, 10))];
            foreach (PredictedEcho echo in simulator.Curves(frequenciesMhz, threads: 1))
            {
                const double StepMhz = 1e-3;
                Assert.True(double.IsFinite(echo.SpreadingDistanceKm));
                Assert.True(echo.AbsorptionAlongRayDb >= echo.AbsorptionDb && echo.AbsorptionDb > 0);
                PredictedEcho below = simulator.Echo(echo.FrequencyMhz - StepMhz, echo.Mode);
                PredictedEcho above = simulator.Echo(echo.FrequencyMhz + StepMhz, echo.Mode);
                if (isSmooth && above?.VirtualHeightKm - below?.VirtualHeightKm is > -1 and < 1)
                {
                    double change = (above.FrequencyMhz * above.PhaseHeightKm) - (below.FrequencyMhz * below.PhaseHeightKm);
                    double derivative = change / (2 * StepMhz);
                    Assert.Equal(derivative, echo.VirtualHeightKm, 0.05);
                    checkedEchoes++;
                }
            }
        }

        Assert.True(checkedEchoes > 800);
    }

    [Theory]
    [InlineData(45, 2.5, WaveMode.Ordinary)]
    [InlineData(45, 6.2, WaveMode.Ordinary)]
    [InlineData(85, 6.7, WaveMode.Ordinary)]
    [InlineData(20, 7.0, WaveMode.Extraordinary)]
    public void The_kernels_give_the_change_that_a_finite_difference_does(double dipDeg, double frequencyMhz, WaveMode mode)
    {
        IonosphereModel model = Paper with { Field = new(46500, dipDeg, 0) };
        DensityGrid grid = DensityGrid.Of(model);
        VerticalPath path = VerticalPath.Find(grid, new(frequencyMhz, mode, model.Field)).Value;
        List<(double, double)> panels = [];
        HeightIntegrals sums = path.Integrate(ProfileBreaks.Of(grid, 1e-3), 1e-3, panels);
        double[] height = new double[EchoSensitivity.Length(path)], amplitude = new double[height.Length];
        EchoSensitivity.Fill(path, sums, [.. panels], 1, height, amplitude);

        Disturbance bump = new(50, path.ReflectionKm - 4, 8);
        PredictedEcho With(double sign)
        {
            Disturbance[] disturbances = [.. model.Disturbances, bump with { DensityCm3 = sign * 50 }];
            return new LayeredSimulator(model with { Disturbances = disturbances }).Echo(frequencyMhz, mode);
        }

        double Change(double[] kernel) => kernel.Select((weight, i) => weight * bump.At(i * EchoSensitivity.StepKm).Value).Sum();
        Assert.Equal(1, 2 * Change(height) / (With(1).VirtualHeightKm - With(-1).VirtualHeightKm), 0.01);
        Assert.Equal(1, 2 * Change(amplitude) / (With(1).AmplitudeDb - With(-1).AmplitudeDb).Value, 0.03);

        // A fit to heights alone takes both in single precision.
        VerticalPath quick = VerticalPath.Find(grid, new(frequencyMhz, mode, model.Field) { HeightsOnly = true }).Value;
        panels.Clear();
        Assert.Equal(sums.VirtualKm, quick.Integrate(ProfileBreaks.Of(grid, 1e-3), 1e-3, panels).VirtualKm, 0.002);
        double[] single = new double[height.Length];
        GroupPanels.Fill(quick, [.. panels], single);
        Assert.Equal(1, 2 * Change(single) / (With(1).VirtualHeightKm - With(-1).VirtualHeightKm), 0.01);
    }

    private static LayeredSimulator WithField(double strengthNt, double dipDeg) =>
        new(Paper with { Field = new(strengthNt, dipDeg, 45) });
}
