using IonoHil.Benchmarks.Studies;
using IonoHil.Core;
using IonoHil.Formats.Traces;
using IonoHil.Reports.Files;
using IonoHil.Scaling;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Values;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Tests.Scaling;

public sealed class IonogramTests
{
    private static readonly GeomagneticField Field = IonosphereModel.Paper.Field;
    private static readonly IonosphereModel Night = new(Field) { Layers = [new(Plasma.DensityCm3(5), 320, 45)] };

    [Fact]
    public void Generated_ionograms_give_their_foF2()
    {
        var results = Enumerable.Range(1, 60).Select(seed => ScalingTrial.Draw(seed, hasSky: true))
            .Select(trial => (Truth: trial.FoF2Mhz, Found: trial.Scale().Values.FoF2Mhz)).ToList();

        Assert.InRange(results.Count(one => one.Found.Value - one.Truth is > -0.1 and < 0.1), 57, 60);
        Assert.InRange(results.Count(one => one.Found.Low > one.Truth || one.Found.High < one.Truth), 0, 2);
    }

    [Fact]
    public void Clutter_alone_gives_no_trace() =>
        Assert.All(Enumerable.Range(1, 40), seed => Assert.Empty(ScalingTrial.Draw(seed, hasSky: false).Scale().Overhead));

    [Fact]
    public void A_line_a_carrier_the_ground_wave_and_a_second_hop_are_named()
    {
        ScaledSounding scaled = Scale(Night, (canvas, column, echo) =>
        {
            canvas.Noise[column] = Math.Abs(canvas.FrequenciesMhz[column] - 8) < 0.2 ? 1000 : 1;
            canvas.Draw(column, null, 360, 18);
            canvas.Draw(column, null, 5, 50, 8);
            echo(2, 18);
        });

        Assert.Equal(5, scaled.Values.FoF2Mhz.Value.Value, 0.05);
        Assert.Contains(scaled.Clutter, found => found is { Kind: ClutterKind.SteadyLine, From: > 357 and < 363 });
        Assert.Contains(scaled.Clutter, found => found is { Kind: ClutterKind.Interference, From: < 8, To: > 8 });
        Assert.Contains(scaled.Clutter, found => found.Kind == ClutterKind.GroundWave);
        Assert.Contains(scaled.Echoes, echo => echo.Kind == EchoKind.LaterHop);
        Assert.DoesNotContain(scaled.Echoes, echo => echo.Kind == EchoKind.Extra);
        Assert.False(scaled.Values.HasSpreadF.Value);
    }

    [Fact]
    public void Evenly_spaced_lines_are_hum() => Assert.Contains(
        Scale(Night, (canvas, column, _) => Array.ForEach([2, 3, 4, 5], k => canvas.Draw(column, null, 90 * k, 16))).Clutter,
        found => found.Kind == ClutterKind.Hum);

    [Fact]
    public void A_harmonic_that_is_heard_only_past_the_trace_is_hum_too()
    {
        ScaledSounding scaled = Scale(Night, (canvas, column, _) => Array.ForEach<int>(
            canvas.FrequenciesMhz[column] > 6 ? [2, 3, 4, 5, 6] : [2, 3, 5, 6], k => canvas.Draw(column, null, 90 * k, 16)));

        Assert.DoesNotContain(scaled.Echoes, echo => echo.FrequencyMhz > 6);
    }

    [Theory]
    [InlineData(29, "extra")]
    [InlineData(17, "oblique")]
    public void A_second_trace_is_kept_and_told_by_its_strength(double levelDb, string kind)
    {
        ScaledSounding scaled =
            Scale(Night, (canvas, column, echo) => echo(canvas.FrequenciesMhz[column] is > 3 and < 4.4 ? 1.25 : 0, levelDb));

        Assert.Equal(5, scaled.Values.FoF2Mhz.Value.Value, 0.05);
        Assert.True(scaled.Echoes.Count(echo => TraceCsv.Name(echo.Kind) == kind) > 30);
    }

    [Theory]
    [InlineData(110, "later_hop")]
    [InlineData(60, "extra")]
    public void A_trace_one_sporadic_E_hop_behind_is_no_fork_though_the_sheet_is_not_seen(double behindKm, string kind)
    {
        LayeredSimulator simulator = new(Night);
        ScaledSounding scaled = Scale(Night, (canvas, column, _) =>
        {
            if (canvas.FrequenciesMhz[column] is > 3 and < 4.4 and var mhz)
            {
                canvas.Draw(column, null, simulator.Echo(mhz, WaveMode.Ordinary).VirtualHeightKm + behindKm, 29);
            }
        });

        Assert.True(scaled.Echoes.Count(echo => TraceCsv.Name(echo.Kind) == kind) > 30);
        Assert.Equal(kind == "extra", scaled.Echoes.Any(echo => echo.Kind == EchoKind.Extra));
    }

    [Fact]
    public void Scatter_behind_the_trace_is_spread_F()
    {
        Random random = new(2);
        ScaledSounding scaled = Scale(
            Night, (_, _, echo) => Array.ForEach(new int[5], _ => echo(random.Between(1.04, 1.25), random.Between(14, 22))));

        Assert.True(scaled.Values.HasSpreadF);
        Assert.InRange(5, scaled.Values.FoF2Mhz.Low.Value, scaled.Values.FoF2Mhz.High.Value);
    }

    [Fact]
    public void An_F1_cusp_is_not_foF2()
    {
        IonosphereModel day =
            new(Field) { Layers = [new(1.1e5, 110, 9), new(2e5, 180, 20), new(Plasma.DensityCm3(5.2), 300, 35)] };
        Characteristics values = Scale(day, (_, _, _) => { }).Values;

        Assert.Equal(new LayeredSimulator(day).CriticalFrequencyMhz(WaveMode.Ordinary), values.FoF2Mhz.Value.Value, 0.05);
        Assert.Equal(Plasma.FrequencyMhz(DensityGrid.Of(day).Peaks[1].DensityCm3), values.FoF1Mhz.Value.Value, 0.1);
        Assert.True(values.HF2Km.Value > values.HFKm.Value + 50);
    }

    [Fact]
    public void One_unlabelled_trace_may_be_either_mode()
    {
        ScaledSounding scaled = Scale(Night, (_, _, _) => { }, only: WaveMode.Extraordinary);

        Assert.Equal('M', scaled.Values.FoF2Mhz.Descriptor);
        Assert.InRange(5, scaled.Values.FoF2Mhz.Low.Value, scaled.Values.FoF2Mhz.High.Value);
    }

    /// <summary>
    /// A sky at 30 dB without labels. For each column, a test may draw more: the sky again at a multiple of its heights.
    /// </summary>
    private static ScaledSounding Scale(
        IonosphereModel sky, Action<Canvas, int, Action<double, double>> more, WaveMode? only = null)
    {
        Canvas canvas = new(new("test", mhz => mhz + 0.025, 2.5, 2), 1.6, 10, 900, new Random(1));
        LayeredSimulator simulator = new(sky);
        foreach (var (column, mhz) in canvas.FrequenciesMhz.Index())
        {
            PredictedEcho[] echoes =
                [.. WaveModes.Both.Where(mode => mode == (only ?? mode) && (mode == WaveMode.Ordinary || mhz > 2.5))
                .Select(mode => simulator.Echo(mhz, mode)).OfType<PredictedEcho>()];
            void Draw(double multiple, double levelDb) =>
                Array.ForEach(
                    multiple > 0 ? echoes : [], echo => canvas.Draw(column, null, multiple * echo.VirtualHeightKm, levelDb));
            Draw(1, 30);
            more(canvas, column, Draw);
        }

        return Scaler.Scale(new() { Ionograms = canvas.Develop(thresholdsFollowNoise: true) }, Field);
    }
}
