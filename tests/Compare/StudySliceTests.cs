using IonoHil.Benchmarks.Studies;
using IonoHil.Compare;
using IonoHil.Scaling.Profiles;

namespace IonoHil.Tests.Compare;

/// <summary>The first few seeds of the studies that `benchmarks -- accuracy` runs in full.</summary>
public class StudySliceTests
{
    [Fact]
    public void Disturbances_are_found_in_unknown_skies()
    {
        Trial[] trials = Run(Trials.Unknown, 6);
        Assert.All(trials, trial => Assert.NotNull(trial.Found));
        Assert.True(Median(trials, trial => trial.DensityError) < 0.05 && Median(trials, trial => trial.WidthError) < 0.05);
        Assert.True(Median(trials, trial => trial.HeightErrorKm) < 2);
    }

    [Fact]
    public void A_known_background_gives_three_per_cent() => Assert.All(Run(Trials.Known, 6), trial =>
        Assert.True(Math.Max(trial.DensityError, trial.WidthError) < 0.03 && trial.HeightErrorKm < 0.5, $"seed {trial.Seed}"));

    [Fact]
    public void Amplitudes_alone_give_fifteen_per_cent()
    {
        Trial[] trials = Run(Trials.AmplitudeOnly, 21);
        Assert.True(Median(trials, trial => trial.DensityError) < 0.15 && Median(trials, trial => trial.WidthError) < 0.15);
        Assert.True(Median(trials, trial => trial.HeightErrorKm) < 2);
    }

    [Fact]
    public void Skies_with_fading_ripple_and_other_shapes_are_called_quiet() => AssertQuiet(Run(Trials.Quiet, 10));

    [Fact]
    public void Published_profiles_with_ledges_and_sporadic_E_are_called_quiet() =>
        AssertQuiet(Run(SkyKind.Quiet, Receiver.Digisonde, 10));

    [Fact]
    public void Disturbances_on_published_profiles_are_sized_within_their_intervals()
    {
        Trial[] sized = [.. Run(SkyKind.Gaussian, Receiver.Clean, 10).Where(trial => trial.Result.Disturbances.Count > 0)];
        Assert.InRange(sized.Length, 5, 10);
        Assert.All(sized, trial =>
            Assert.True(trial.IsWithin(0.25, 5) || Trial.Covers(trial.Found?.DensityCm3, trial.True.DensityCm3)));
    }

    [Fact]
    public void A_cusp_that_a_supple_background_can_draw_still_gives_its_Gaussian()
    {
        RealTrial sky = RealTrial.Draw(2000521, SkyKind.Gaussian, Receiver.Digisonde, new(null));
        Assert.True(Trial.Covers(sky.Run().Found?.DensityCm3, sky.Truth.Disturbances[0].DensityCm3));
    }

    [Theory]
    [InlineData(2000165)]
    [InlineData(2000087)]
    [InlineData(2100188)]
    public void A_broad_Gaussian_stands_out_on_Chapman_layers(int seed) => Assert.True(Trials.Unknown(seed).IsWithin(0.1, 2));

    [Fact]
    public void Chapman_layers_that_fit_do_not_vouch_for_the_valley()
    {
        ProfileRow valley = Trials.Unknown(2100062).Result.Profile.Single(row => row.HeightKm == 130);
        Assert.False(valley.IsSeen);
        Assert.True(valley.HighCm3 - valley.LowCm3 > 0.4 * valley.DensityCm3);
    }

    [Fact]
    public void A_wave_gets_no_size() =>
        Assert.All(Run(SkyKind.Wave, Receiver.Clean, 5), trial => Assert.Empty(trial.Result.Disturbances));

    [Fact]
    public void A_horizontal_size_is_found_where_there_is_one() => Assert.All(Run(Trials.Blob, 2), trial =>
        Assert.Equal(1, trial.Found.HorizontalHalfWidthKm.Value.Value / trial.True.HorizontalHalfWidthKm.Value, 0.25));

    [Fact]
    public void A_flat_disturbance_gets_only_a_lower_bound() => Assert.All(Run(Trials.Flat, 5), trial =>
        Assert.True(trial.Found.OverheadHalfWidthKm is { Value: null, Low: > 50, High: null }));

    private static void AssertQuiet(Trial[] trials)
    {
        Assert.DoesNotContain(trials, trial => trial.Result.Status == SkyStatus.Disturbed);
        Assert.InRange(trials.Count(trial => trial.Result.Status == SkyStatus.Quiet), 0.9 * trials.Length, trials.Length);
    }

    private static Trial[] Run(SkyKind kind, Receiver receiver, int count) =>
        Run(seed => RealTrial.Draw(seed, kind, receiver, new(null)).Run(), count);

    private static Trial[] Run(Func<int, Trial> experiment, int count) => [.. Enumerable.Range(1000, count).Select(experiment)];

    private static double Median(Trial[] trials, Func<Trial, double> of) =>
        trials.Select(of).Order().ElementAt(trials.Length / 2);
}
