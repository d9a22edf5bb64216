using IonoHil.Benchmarks.Studies;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Formats.Backgrounds;
using IonoHil.Formats.Soundings;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Tests.Compare;

public class ComparatorTests
{
    private static readonly IonosphereModel Paper = IonosphereModel.Paper, Quiet = Paper with { Disturbances = [] };
    private static readonly CompareOptions Known = new() { Background = Quiet };

    /// <summary>The paper's sky with noise, from an independent implementation.</summary>
    private static Sounding Reference => SoundingFile.Read(Paths.Fixture("reference/trace-noisy.csv"))[0].Sounding;

    [Fact]
    public void The_reference_trace_gives_the_papers_disturbance_on_a_known_background()
    {
        Comparison result = Comparator.Compare(Reference, Paper.Field, Known);
        AssertPapers(Assert.Single(result.Disturbances), 0.03, 0.5);
        AssertPapers(Assert.Single(result.AmplitudeOnly), 0.25, 4);
        Assert.Equal(1, result.Fit.HeightNoiseKm.White, 0.12);
        Assert.Equal(1, result.Fit.AmplitudeNoiseDb.White, 0.12);
        Assert.Null(result.Disturbances[0].HorizontalHalfWidthKm.Value);
        Assert.InRange(result.Disturbances[0].OverheadHalfWidthKm.Low.Value, 80, 1000);
    }

    [Fact]
    public void Its_minima_pair_up_and_give_a_first_estimate()
    {
        Comparison result = Comparator.Compare(Reference, Paper.Field, Known);
        ResidualMinimum o = Assert.Single(result.Minima, minimum => minimum.Mode == WaveMode.Ordinary);
        Assert.Equal(6.484, o.FrequencyMhz, 0.05);
        Assert.Equal(7.167, o.PartnerFrequencyMhz.Value, 0.05);
        Disturbance first = Assert.Single(result.FirstEstimates);
        Assert.Equal(1, first.DensityCm3 / 95_000, 0.35);
        Assert.Equal(200, first.HeightKm, 5.0);
        Assert.Equal(10, first.HalfWidthKm, 4.0);
    }

    [Fact]
    public void With_the_background_unknown_the_fitted_model_gives_the_reference_curves_back()
    {
        Comparison result = Comparator.Compare(Reference, Paper.Field);
        AssertPapers(Assert.Single(result.Disturbances), 0.1, 3);
        Assert.True(Trial.Covers(result.Disturbances[0].DensityCm3, 95_000) && Trial.Covers(result.FoF2Mhz, 7.007));
        Assert.Equal(258, result.HmF2Km.Value.Value, 2.0);
        LayeredSimulator fitted = new(result.Model);
        Assert.All(ReferenceTables.Rows("paper").Where(entry => entry.Row["frequency_mhz"] is > 4.7 and < 6.3), entry =>
        {
            PredictedEcho echo = fitted.Echo(entry.Row["frequency_mhz"], entry.Mode);
            Assert.Equal(entry.Row["virtual_height_km"], echo.VirtualHeightKm, 1.0);
        });
    }

    [Theory]
    [InlineData("polar-night")]
    [InlineData("south-depletion")]
    public void The_other_reference_tables_give_their_disturbances(string name)
    {
        IonosphereModel truth = ReferenceTables.Model(name);
        Sounding table = SoundingFile.Read(Paths.Fixture($"reference/{name}.csv"))[0].Sounding;
        Trial trial = new(0, truth, Comparator.Compare(table, truth.Field), 0);
        Assert.Single(trial.Result.Disturbances);
        Assert.True(trial.IsWithin(0.03, 1), trial.Result.Disturbances[0].ToString());
    }

    [Fact]
    public void A_quiet_sky_has_no_disturbance()
    {
        Sounding quiet = Sound(Quiet, 1);
        Assert.Equal(SkyStatus.Quiet, Comparator.Compare(quiet, Paper.Field, Known).Status);
        Assert.Equal(SkyStatus.Quiet, Comparator.Compare(quiet, Paper.Field).Status);
    }

    [Fact]
    public void Two_disturbances_are_both_sized_and_the_stronger_comes_first()
    {
        IonosphereModel sky = Quiet with { Disturbances = [new(-25_000, 170, 7), new(60_000, 205, 8)] };
        Comparison result = Comparator.Compare(Sound(sky, 2), Paper.Field, Known);
        Assert.Equal([205, 170], result.Disturbances.Select(found => Math.Round(found.HeightKm.Value.Value)));
        Assert.Equal(1, result.Disturbances[1].DensityCm3.Value.Value / -25_000, 0.05);
    }

    [Fact]
    public void A_dip_at_one_frequency_in_both_modes_is_rejected()
    {
        Sounding dipped = Change(Sound(Quiet, 3), echo => echo with
        {
            AmplitudeDb = echo.AmplitudeDb - (8 * Math.Exp(-Math.Pow((echo.FrequencyMhz - 6.2) / 0.08, 2))),
            VirtualHeightKm = null,
        });
        Comparison result = Comparator.Compare(dipped, Paper.Field, Known);
        Assert.Empty(result.Disturbances);
        Assert.Empty(result.Minima);
        Assert.Equal([6.2, 6.2], result.RejectedMinima.Select(minimum => Math.Round(minimum.FrequencyMhz, 1)));
    }

    [Fact]
    public void A_wrong_background_is_named_and_gives_no_size()
    {
        IonosphereModel wrong = Quiet with { Layers = [.. Quiet.Layers.Take(2), new(600_000, 280, 55)] };
        Comparison result = Comparator.Compare(Reference, Paper.Field, new() { Background = wrong });
        Assert.Empty(result.Disturbances);
        Assert.Equal(SkyStatus.Undetermined, result.Status);
        Assert.Contains("does not fit", result.Statement);
    }

    [Fact]
    public void Amplitudes_alone_give_no_size_without_a_background()
    {
        Comparison result = Comparator.Compare(Change(Reference, echo => echo with { VirtualHeightKm = null }), Paper.Field);
        Assert.Equal(SkyStatus.Undetermined, result.Status);
        Assert.Empty(result.Disturbances);
        Assert.Null(result.HmF2Km);
    }

    [Fact]
    public void Swapped_labels_and_missing_labels_give_the_same_disturbance()
    {
        Sounding mislabelled = Change(Reference, echo => echo with { Mode = echo.Mode?.Other() });
        Comparison swapped = Comparator.Compare(mislabelled, Paper.Field, Known);
        Assert.True(swapped.Fit.LabelsSwapped);
        AssertPapers(Assert.Single(swapped.Disturbances), 0.03, 0.5);
        Sounding unlabelled = Change(Reference, echo => echo with { Mode = null });
        AssertPapers(Assert.Single(Comparator.Compare(unlabelled, Paper.Field).Disturbances), 0.1, 3);
    }

    [Fact]
    public void Outliers_and_gaps_do_not_move_the_size()
    {
        Random random = new(4);
        Sounding spoiled = Change(Reference, echo => random.Next(14) switch
        {
            0 => echo with { VirtualHeightKm = 90 + (600 * random.NextDouble()) },
            1 => echo with { AmplitudeDb = echo.AmplitudeDb - 25 },
            _ => echo,
        });
        spoiled = spoiled with { Echoes = [.. spoiled.Echoes.Where(echo => echo.FrequencyMhz is < 5.2 or > 5.6)] };
        AssertPapers(Assert.Single(Comparator.Compare(spoiled, Paper.Field, Known).Disturbances), 0.03, 0.5);
        AssertPapers(Assert.Single(Comparator.Compare(spoiled, Paper.Field).Disturbances), 0.1, 3);
    }

    [Fact]
    public void Earlier_quiet_soundings_follow_a_drifting_sky_and_cancel_the_antenna()
    {
        static Echo Ripple(Echo echo) => echo with { AmplitudeDb = echo.AmplitudeDb + (3 * Math.Sin(9 * echo.FrequencyMhz)) };
        Sounding Rippled(IonosphereModel sky, int seed) => Change(Sound(sky, seed), Ripple);
        Comparison[] earlier = [.. Enumerable.Range(5, 2).Select(seed => Comparator.Compare(Rippled(Quiet, seed), Paper.Field))];
        static ChapmanLayer Weaker(ChapmanLayer layer) => layer with { DensityCm3 = 0.96 * layer.DensityCm3 };
        IonosphereModel later = Paper with { Layers = [.. Paper.Layers.Select(Weaker)] };
        Comparison result = Comparator.Compare(Rippled(later, 7), Paper.Field, new() { EarlierQuiet = earlier });
        AssertPapers(Assert.Single(result.Disturbances), 0.1, 3);
        Assert.True(earlier[0].Fit.AmplitudeRmsDb > 2 && result.Fit.AmplitudeRmsDb < 1.4, $"{result.Fit.AmplitudeRmsDb} dB");
    }

    [Fact]
    public void A_sweep_that_stops_short_gives_only_a_bound_on_foF2()
    {
        Sounding whole = Sound(Quiet, 8);
        Sounding cut = whole with { Echoes = [.. whole.Echoes.Where(echo => echo.FrequencyMhz < 4.6)] };
        Estimate foF2 = Comparator.Compare(cut, Paper.Field).FoF2Mhz;
        Assert.Null(foF2.Value);
        Assert.InRange(foF2.Low.Value, 4.4, 7.007);
        Assert.True(Trial.Covers(foF2, 7.007), foF2.ToString());
    }

    [Fact]
    public void The_band_holds_the_true_profile_and_says_where_echoes_came_from()
    {
        Comparison result = Comparator.Compare(Reference, Paper.Field);
        var seen = result.Profile.Where(row => row.IsSeen).ToArray();
        Assert.InRange(seen.Count(row => Paper.DensityCm3(row.HeightKm) is var truth && truth >= row.LowCm3
            && truth <= row.HighCm3), 0.9 * seen.Length, seen.Length);
        var row = Assert.Single(seen, row => row.HeightKm == 190);
        Assert.True(row.LowCm3 > Paper.DensityCm3(183) && row.HighCm3 < Paper.DensityCm3(197), row.ToString());
        Assert.False(result.Profile[0].IsSeen);
    }

    /// <summary>Titheridge's test trace 1A, of a Chapman layer at 300 km.</summary>
    [Fact]
    public void POLANs_test_layer_lies_within_the_interval_of_hmF2()
    {
        double[] frequenciesMhz = [2.8, 3, 3.3, 3.6, 3.9, 4.2, 4.5, 4.8, 5.08, 5.35, 5.6, 5.8, 6, 6.2, 6.4, 6.6, 6.8, 6.9];
        double[] heightsKm = [187.29, 206.33, 217.91, 227.2, 235.97, 244.78, 253.96, 263.8, 273.85, 284.69, 296.15, 306.7, 319.01,
            333.91, 352.96, 379.73, 425.66, 472.09];
        Echo[] echoes = [.. frequenciesMhz.Zip(heightsKm, (mhz, km) => new Echo(mhz, WaveMode.Ordinary, null, km))];
        Comparison result = Comparator.Compare(new() { Echoes = echoes }, new(1 / Plasma.GyroMhzPerNt, 30, 0));
        Assert.True(Trial.Covers(result.HmF2Km, 300), result.HmF2Km?.ToString());
    }

    [Fact]
    public void No_echo_is_a_result() => Assert.Equal(SkyStatus.NoEcho, Comparator.Compare(new(), Paper.Field).Status);

    [Fact]
    public void Random_numbers_give_neither_a_fault_nor_a_size()
    {
        for (int seed = 0; seed < 24; seed++)
        {
            Random random = new(seed);
            double Any(double most) => most * Math.Pow(random.NextDouble(), seed % 3);
            Echo[] echoes =
            [
                .. Enumerable.Range(0, random.Next(1, 120)).Select(_ => new Echo(
                    1 + (11 * random.NextDouble()),
                    seed % 4 == 0 ? null : (WaveMode)random.Next(2),
                    Any(60),
                    seed % 5 == 0 ? null : 80 + Any(700))),
            ];
            GeomagneticField field = new(seed % 7 * 10_000, Math.Clamp(random.Next(-110, 110), -90, 90), 0);
            Assert.Empty(Comparator.Compare(new() { Echoes = echoes }, field, seed % 2 == 0 ? Known : null).Disturbances);
        }
    }

    private static Sounding Sound(IonosphereModel sky, int seed) => new RandomSkies(seed).Sound(sky, new(1, 1));

    [Fact]
    public void A_trace_just_above_the_E_region_gives_a_finite_model()
    {
        static Echo Low(int i) => new(3 + (0.05 * i), WaveMode.Ordinary, 20, 167 + (0.3 * i));
        Echo[] echoes = [.. Enumerable.Range(0, 40).Select(Low)];
        Comparison result = Comparator.Compare(new() { Echoes = echoes }, Paper.Field);
        Assert.InRange(result.Model.DensityCm3(150), 1, 1e7);
        Assert.Empty(result.Disturbances);
    }

    private static Sounding Change(Sounding sounding, Func<Echo, Echo> change) =>
        sounding with { Echoes = [.. sounding.Echoes.Select(change)] };

    private static void AssertPapers(DisturbanceEstimate found, double share, double toleranceKm)
    {
        Assert.Equal(1, found.DensityCm3.Value.Value / 95_000, share);
        Assert.Equal(1, found.HalfWidthKm.Value.Value / 10, share);
        Assert.Equal(200, found.HeightKm.Value.Value, toleranceKm);
    }
}
