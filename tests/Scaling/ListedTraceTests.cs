using IonoHil.Core;
using IonoHil.Scaling;
using IonoHil.Scaling.Physics;
using IonoHil.Scaling.Profiles;
using IonoHil.Scaling.Values;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Tests.Scaling;

public sealed class ListedTraceTests
{
    private static readonly GeomagneticField NoField = new(0, 0, 0), Field = IonosphereModel.Paper.Field;

    [Fact]
    public void A_parabolic_layer_gives_its_closed_form()
    {
        Characteristics values = Scaler.Scale(Parabola(7.9), NoField).Values;

        Assert.Equal(8, values.FoF2Mhz.Value.Value, 0.03);
        Assert.Equal(ParabolaKm(2), values.HFKm.Value.Value, 1);
        Assert.Equal(values.Muf3000Mhz.Value.Value / 8, values.M3000F2.Value.Value, 0.02);
        Assert.Null(values.FoEMhz.Value);
    }

    [Theory]
    [InlineData(200, 4.55)]
    [InlineData(400, 3.08)]
    [InlineData(800, 2.04)]
    public void The_transmission_curve_is_URSIs(double heightKm, double factor) =>
        Assert.Equal(factor, Transmission.Factor(heightKm), 1e-9);

    [Fact]
    public void A_trace_that_never_turns_up_gives_only_a_bound()
    {
        ScaledSounding scaled = Scaler.Scale(Parabola(4), NoField);

        Assert.Equal(
            (null, null, 'D'), (scaled.Values.FoF2Mhz.Value, scaled.Values.FoF2Mhz.High, scaled.Values.FoF2Mhz.Qualifier));
        Assert.InRange(scaled.Values.FoF2Mhz.Low.Value, 3.8, 4);
        Assert.Null(scaled.Values.Muf3000Mhz.Value);
        Assert.Null(scaled.Profile.HmF2Km.Value);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(45)]
    [InlineData(82)]
    public void A_waves_table_agrees_with_the_simulator(double dipDeg)
    {
        GeomagneticField field = Field with { DipDeg = dipDeg };
        double[] heightsKm = [.. Enumerable.Range(0, 441).Select(i => 190 + (i / 2.0))];
        LayeredSimulator simulator = new(new(field)
        {
            Profile = new(
                heightsKm, [.. heightsKm.Select(km => Plasma.DensityCm3(8) * Math.Max(1 - Math.Pow((km - 300) / 100, 2), 0))]),
        });

        Assert.All(WaveModes.Both.SelectMany(_ => new[] { 3, 6, 7.8 }, (mode, mhz) => (mode, mhz)), one => Assert.Equal(
            simulator.Echo(one.mhz, one.mode).VirtualHeightKm,
                200 + (100 * Wave.Of(one.mhz, one.mode, field).InParabola(0, 8).Path), 2.0));
    }

    [Fact]
    public void The_profiles_band_holds_the_simulated_sky()
    {
        IonosphereModel sky = IonosphereModel.Paper with { Disturbances = [] };
        ScaledSounding scaled = Scaler.Scale(Simulated(sky), Field);
        ProfileRow[] seen = [.. scaled.Profile.Rows(2).Where(row => row.IsSeen && row.HeightKm > 150)];

        Assert.Equal(7.007, scaled.Values.FoF2Mhz.Value.Value, 0.03);
        Assert.InRange(Plasma.FrequencyMhz(DensityGrid.Of(sky).Peaks[0].DensityCm3), scaled.Values.FoEMhz.Low.Value,
            scaled.Values.FoEMhz.High.Value);
        Assert.InRange(258, scaled.Profile.HmF2Km.Low.Value, scaled.Profile.HmF2Km.High.Value);
        Assert.True(seen.Length > 30 && scaled.Profile.HmF2Km.High - scaled.Profile.HmF2Km.Low < 45);
        Assert.All(seen, row => Assert.InRange(sky.DensityCm3(row.HeightKm), row.LowCm3, row.HighCm3));
    }

    [Fact]
    public void The_x_trace_alone_gives_foF2_with_its_letter()
    {
        Sounding both = Simulated(IonosphereModel.Paper with { Disturbances = [] });
        Characteristic foF2 = Scaler.Scale(
            both with { Echoes = [.. both.Echoes.Where(echo => echo.Mode == WaveMode.Extraordinary)] }, Field).Values.FoF2Mhz;

        Assert.Equal(7.007, foF2.Value.Value, 0.05);
        Assert.Equal('J', foF2.Qualifier);
    }

    [Fact]
    public void A_low_F_trace_is_no_E_layer()
    {
        Sounding low = Simulated(new(Field) { Layers = [new(Plasma.DensityCm3(13.9), 280, 60)] });
        Characteristics values =
            Scaler.Scale(low with { Echoes = [.. low.Echoes.Where(echo => echo.FrequencyMhz >= 2)] }, Field).Values;

        Assert.Null(values.FoEMhz.Value);
        Assert.Equal(13.9, values.FoF2Mhz.Value.Value, 0.1);
    }

    [Fact]
    public void An_E_trace_alone_gives_foE_and_a_level_one_foEs()
    {
        Characteristics regular =
            Scaler.Scale(Simulated(new(Field) { Layers = [new(Plasma.DensityCm3(3.2), 110, 10)] }), Field).Values;
        Characteristics sporadic =
            Scaler.Scale(
            new() { Echoes = [.. Enumerable.Range(20, 41).Select(i => new Echo(i / 10.0, WaveMode.Ordinary, null, 105))] },
            Field).Values;

        Assert.Equal(3.2, regular.FoEMhz.Value.Value, 0.05);
        Assert.Null(regular.FoF2Mhz.Shown);
        Assert.Equal((6, 105, null, 'A'),
            (sporadic.FoEsMhz.Value, sporadic.HEsKm.Value, sporadic.FoEMhz.Value, sporadic.FoF2Mhz.Descriptor));
    }

    [Fact]
    public void A_stray_echo_does_not_carry_a_trace_on()
    {
        ScaledSounding scaled =
            Scaler.Scale(new() { Echoes = [.. Parabola(7.9).Echoes, new(12, WaveMode.Ordinary, null, 360)] }, NoField);

        Assert.Equal(8, scaled.Values.FoF2Mhz.Value.Value, 0.03);
        Assert.Equal(EchoKind.Stray, scaled.Echoes[^1].Kind);
    }

    [Fact]
    public void The_sun_stands_over_the_tropic_at_the_solstice()
    {
        DateTimeOffset noon = new(2021, 6, 21, 12, 2, 0, TimeSpan.Zero);

        Assert.Equal(0, Sun.ZenithDeg(new(23.44, 0), noon), 0.2);
        Assert.Equal(90, Sun.ZenithDeg(new(66.56, 180), noon), 0.2);
    }

    private static double ParabolaKm(double mhz) => 200 + (100 * mhz / 8 * Math.Atanh(mhz / 8));

    private static Sounding Parabola(double lastMhz) =>
        new()
        {
            Echoes = [.. Enumerable.Range(20, (int)Math.Round(10 * lastMhz) - 19)
            .Select(i => new Echo(i / 10.0, WaveMode.Ordinary, null, ParabolaKm(i / 10.0)))]
        };

    private static Sounding Simulated(IonosphereModel sky) => new()
    {
        Echoes = [.. Simulator.Curves(sky, [.. Enumerable.Range(60, 560).Select(i => i * 0.025)])
            .Where(echo => echo.AbsorptionDb < 60)
            .Select(echo => new Echo(echo.FrequencyMhz, echo.Mode, null, echo.VirtualHeightKm))],
    };
}
