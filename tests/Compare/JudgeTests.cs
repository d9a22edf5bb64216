using IonoHil.Compare;
using IonoHil.Compare.Models;
using IonoHil.Compare.Search;
using IonoHil.Compare.Verdict;
using IonoHil.Core;
using IonoHil.Scaling.Values;

namespace IonoHil.Tests.Compare;

/// <summary>Each rule of the verdict, on rivals made by hand.</summary>
public class JudgeTests
{
    private static readonly Evidence Calm = new(Fitted(1)), Clear = new(Fitted(1, Bump(0.2)));

    [Fact]
    public void The_background_alone_is_quiet() => AssertRuling(Calm, SkyStatus.Quiet, Reason.BackgroundSuffices);

    [Fact]
    public void A_clear_Gaussian_is_sized_with_its_share()
    {
        DisturbanceEstimate size = Assert.Single(AssertRuling(Clear, SkyStatus.Disturbed, Reason.Sized).Sizes).Size;
        Assert.Equal(200 + 1.96, size.HeightKm.High.Value, 0.01);
        Assert.Equal(0.2 * Math.Exp(-1.96 * 0.005 / 0.2), size.Share.Low.Value, 1e-4);
    }

    [Fact]
    public void A_faint_Gaussian_is_background_unless_that_is_held()
    {
        AssertRuling(new(Fitted(1, Bump(0.03))), SkyStatus.Quiet, Reason.BackgroundSuffices);
        AssertRuling(new(new Rival(1, Origin.Held, Bump(0.03))), SkyStatus.Disturbed, Reason.Sized);
    }

    [Fact]
    public void A_Gaussian_just_under_the_least_share_leaves_it_open() =>
        AssertRuling(new(Fitted(1, Bump(0.04))), SkyStatus.Undetermined, Reason.WeakEvidence);

    [Fact]
    public void A_Gaussian_in_the_valley_is_no_disturbance_but_a_likely_one_bars_quiet()
    {
        Feature low = Bump(0.3) with { IsInValley = true };
        AssertRuling(new(Fitted(0.6), Fitted(0.4, low)), SkyStatus.Quiet, Reason.BackgroundSuffices);
        AssertRuling(new(Fitted(0.6, low), Fitted(0.4)), SkyStatus.Undetermined, Reason.NotResolved);
        AssertRuling(new(Fitted(1, low)), SkyStatus.Undetermined, Reason.NotResolved);
    }

    [Fact]
    public void A_quiet_rival_that_keeps_weight_leaves_it_open() =>
        AssertRuling(new(Fitted(0.9, Bump(0.2)), Fitted(0.1)), SkyStatus.Undetermined, Reason.WeakEvidence);

    [Fact]
    public void Quiet_needs_more_weight_than_all_disturbed_rivals_together()
    {
        AssertRuling(
            new(Fitted(0.4), Fitted(0.3, Bump(0.1)), Fitted(0.3, Bump(-0.1, 260))), SkyStatus.Undetermined, Reason.WeakEvidence);
        AssertRuling(new(Fitted(0.4, Bump(0.1)), Fitted(0.3), Fitted(0.3)), SkyStatus.Quiet, Reason.BackgroundSuffices);
    }

    [Fact]
    public void Rivals_of_opposite_sign_withhold_the_size() =>
        AssertRuling(new(Fitted(0.9, Bump(0.2)), Fitted(0.1, Bump(-0.2, 212))), SkyStatus.Disturbed, Reason.RivalsDisagree);

    [Fact]
    public void A_wave_that_keeps_weight_withholds_the_size() =>
        AssertRuling(
            new(Fitted(0.9, Bump(0.2)), Fitted(0.1) with { Crests = [new(0.1, 0.005)] }),
            SkyStatus.Disturbed, Reason.RivalsDisagree);

    [Fact]
    public void Intervals_span_the_rivals_that_agree()
    {
        Ruling ruling = Judge.Decide(new(Fitted(0.7, Bump(0.1)), Fitted(0.3, Bump(0.2, 206))));
        Assert.True(ruling.Sizes[0].Size is { HeightKm: { Value: 200, Low: < 199, High: > 207 }, Share.High: > 0.2 });
    }

    [Fact]
    public void A_densitys_interval_reaches_as_far_as_the_ridge_and_is_never_cut_by_it()
    {
        DisturbanceEstimate size =
            Judge.Decide(new(Fitted(1, Bump(0.2) with { RidgeLogs = (-0.01, Math.Log(1.5)) }))).Sizes[0].Size;
        Assert.Equal(0.3, size.Share.High.Value, 1e-9);
        Assert.Equal(1.5, size.DensityCm3.High.Value / size.DensityCm3.Value.Value, 1e-9);
        Assert.Equal(Judge.Decide(Clear).Sizes[0].Size.Share.Low, size.Share.Low);
    }

    [Fact]
    public void A_lesser_rivals_ridge_is_taken_from_its_own_density()
    {
        Feature ridged = Bump(0.16) with { RidgeLogs = (Math.Log(0.5), 0) };
        Ruling ruling = Judge.Decide(new(Fitted(0.8, Bump(0.2)), Fitted(0.2, ridged)));
        Assert.Equal(0.08, ruling.Sizes[0].Size.Share.Low.Value, 1e-9);
    }

    [Fact]
    public void A_large_unexplained_feature_is_never_quiet() =>
        AssertRuling(new(Fitted(1) with { Crests = [new(0.08, 0.005)] }), SkyStatus.Disturbed, Reason.WaveLike);

    [Fact]
    public void A_crest_that_may_be_under_the_least_share_leaves_it_open() =>
        AssertRuling(new(Fitted(1) with { Crests = [new(0.06, 0.02)] }), SkyStatus.Undetermined, Reason.WeakEvidence);

    [Fact]
    public void A_much_weaker_neighbour_is_no_lobe_of_a_wave() =>
        Assert.Equal(Reason.Sized, Judge.Decide(new(Fitted(1, Bump(0.25), Bump(-0.06, 225)))).Reasons[0]);

    [Fact]
    public void Overlapping_Gaussians_are_wave_like_if_both_are_sure()
    {
        AssertRuling(new(Fitted(1, Bump(0.2), Bump(-0.2, 222))), SkyStatus.Disturbed, Reason.WaveLike);
        Feature unsure = Bump(-0.1, 222) with { Strength = new(-0.1, 0.06) };
        Assert.Single(AssertRuling(new(Fitted(1, Bump(0.2), unsure)), SkyStatus.Disturbed, Reason.Sized).Sizes);
    }

    [Fact]
    public void A_Gaussian_as_broad_as_a_layer_proves_no_disturbance_on_a_fitted_background()
    {
        Feature broad = Bump(0.2) with { LogHalfWidth = new(Math.Log(35), 0.1) };
        AssertRuling(new(Fitted(1, broad)), SkyStatus.Undetermined, Reason.NotResolved);
        AssertRuling(new(Fitted(1, broad, Bump(0.1, 260))), SkyStatus.Disturbed, Reason.WaveLike);
        AssertRuling(new(new Rival(1, Origin.Held, broad)), SkyStatus.Disturbed, Reason.Sized);
    }

    [Theory]
    [InlineData(false, 30, 1)]
    [InlineData(false, 50, 2)]
    [InlineData(true, 30, 2)]
    public void On_a_fitted_background_a_further_Gaussian_needs_more_evidence(bool isHeld, double significance, int sizes)
    {
        Feature first = Bump(0.2, 260) with { Significance = 200 }, further = Bump(0.1) with { Significance = significance };
        Assert.Equal(sizes, Judge.Decide(new(new Rival(1, isHeld ? Origin.Held : Origin.Fitted, first, further))).Sizes.Count);
    }

    [Fact]
    public void Separate_Gaussians_come_strongest_first() =>
        Assert.Equal([1, 0], Judge.Decide(new(Fitted(1, Bump(0.1), Bump(-0.2, 260)))).Sizes.Select(one => one.Index));

    [Fact]
    public void An_unresolved_feature_or_a_guessed_mode_gives_no_size()
    {
        AssertRuling(new(Fitted(1, Bump(0.2) with { IsResolved = false })), SkyStatus.Disturbed, Reason.NotResolved);
        Assert.Contains(Reason.ModeUncertain,
            AssertRuling(Clear with { ModeIsGuess = true }, SkyStatus.Disturbed, Reason.NotResolved).Reasons);
    }

    [Fact]
    public void A_feature_such_as_backgrounds_have_proves_no_disturbance() => AssertRuling(
        new(Fitted(1, Bump(0.2) with { IsResolved = false, MayBeBackground = true })),
        SkyStatus.Undetermined, Reason.NotResolved);

    [Fact]
    public void A_sure_feature_of_unsure_sign_is_a_disturbance_without_a_size() => Assert.Empty(
        AssertRuling(new(Fitted(1, Bump(0.2) with { HasSign = false })), SkyStatus.Disturbed, Reason.NotResolved).Sizes);

    [Fact]
    public void A_second_feature_that_may_be_under_the_least_share_gets_no_size()
    {
        Feature faint = Bump(0.06, 280) with { Strength = new(0.06, 0.015) };
        Assert.Equal([0], Judge.Decide(new(Fitted(1, Bump(0.2), faint))).Sizes.Select(one => one.Index));
    }

    [Fact]
    public void On_a_held_background_a_feature_within_a_stronger_one_gets_no_size() => Assert.Equal(
        [0], Judge.Decide(new(new Rival(1, Origin.Held, Bump(0.2), Bump(0.03, 195)))).Sizes.Select(one => one.Index));

    [Fact]
    public void A_misfit_that_does_not_average_away_bars_a_claim() =>
        AssertRuling(
            Clear with { Check = Clear.Check with { MedianMisfit = 2, Scatter = 1 } }, SkyStatus.Undetermined, Reason.PoorFit);

    [Fact]
    public void The_misfit_of_heights_in_5_km_steps_bars_no_claim() => AssertRuling(
        Clear with { Check = Clear.Check with { MedianMisfit = 1.6, Scatter = 1.45 } }, SkyStatus.Disturbed, Reason.Sized);

    [Fact]
    public void An_extra_trace_is_never_quiet()
    {
        AssertRuling(Calm with { HasExtraTrace = true }, SkyStatus.Undetermined, Reason.ExtraTraces);
        AssertRuling(Clear with { HasUpperExtraTrace = true }, SkyStatus.Disturbed, Reason.ExtraTraces);
    }

    [Fact]
    public void A_model_that_does_not_follow_the_echoes_claims_nothing() => Assert.All(
        new FitCheck[] { new() { ExplainedShare = 0.7 }, new() { MissedMhz = 0.4 }, new() { Scatter = 15 },
            new() { MedianMisfit = 5 } },
        check => AssertRuling(Calm with { Check = check }, SkyStatus.Undetermined, Reason.PoorFit));

    [Fact]
    public void A_claim_needs_a_closer_fit_than_a_quiet_sky()
    {
        FitCheck check = new() { MedianMisfit = 2.5, Scatter = 1 };
        AssertRuling(Calm with { Check = check }, SkyStatus.Quiet, Reason.BackgroundSuffices);
        AssertRuling(Clear with { Check = check }, SkyStatus.Undetermined, Reason.PoorFit);
    }

    [Fact]
    public void Modes_that_met_different_skies_claim_nothing()
    {
        AssertRuling(Clear with { Check = new() { FieldError = -0.1 } }, SkyStatus.Undetermined, Reason.ModesDisagree);
        AssertRuling(Calm with { Check = new() { ModesApartKm = 8 } }, SkyStatus.Undetermined, Reason.ModesDisagree);
    }

    [Fact]
    public void A_blunt_sounding_is_not_quiet() =>
        AssertRuling(Calm with { Check = new() { Sensitivity = new(0.6, 200) } }, SkyStatus.Undetermined, Reason.Insensitive);

    [Fact]
    public void Amplitudes_alone_need_a_background() =>
        AssertRuling(Clear with { HasHeights = false }, SkyStatus.Undetermined, Reason.AmplitudeAlone);

    [Fact]
    public void A_held_background_may_give_way_only_a_little()
    {
        Rival loose = new(1, Origin.Loosened, Bump(0.2));
        Assert.Contains(
            Reason.BackgroundAdjusted, AssertRuling(new(loose with { GivenWay = 1 }), SkyStatus.Disturbed, Reason.Sized).Reasons);
        AssertRuling(new(loose with { GivenWay = 4 }), SkyStatus.Undetermined, Reason.BackgroundMismatch);
    }

    [Fact]
    public void The_instruments_doubts_are_named_and_widen_what_they_affect()
    {
        Ruling ruling =
            Judge.Decide(Clear with { Doubts = new() { HeightKm = 4, FrequencyMhz = 0.5, Flaws = SoundingFlaws.LostChannel } });
        DisturbanceEstimate sure = Judge.Decide(Clear).Sizes[0].Size, doubted = ruling.Sizes[0].Size;
        Assert.Equal([Reason.Sized, Reason.TimingDoubt, Reason.CalibrationDoubt, Reason.ChannelDoubt], ruling.Reasons);
        Assert.Equal(200 + 1.96 + 4, Judge.Decide(Clear with { Doubts = new() { HeightKm = 4 } })
            .Sizes[0].Size.HeightKm.High.Value, 0.02);
        Assert.True(doubted.HeightKm.High > 200 + 1.96 + 4);
        Assert.True(doubted.DensityCm3.High > sure.DensityCm3.High + 1000);
        Assert.Equal(sure.HalfWidthKm, doubted.HalfWidthKm);
    }

    [Fact]
    public void A_horizontal_bound_allows_for_an_offset()
    {
        DisturbanceEstimate size =
            Judge.Decide(new(Fitted(1, Bump(0.2) with { OverheadHalfWidthKm = new(180, 164, 200) }))).Sizes[0].Size;
        Assert.InRange(size.HorizontalHalfWidthKm.Low.Value, 20, 66);
        Assert.Equal(330, size.HorizontalHalfWidthKm.High.Value, 1.0);
        Assert.Equal(164, size.OverheadHalfWidthKm.Low);
    }

    [Theory]
    [InlineData(0.3, 27.8)]
    [InlineData(0.01, 110.7)]
    public void A_horizontal_bound_spans_a_blob_that_keeps_weight(double weight, double boundKm)
    {
        Feature flat = Bump(0.2) with { OverheadHalfWidthKm = new(null, 700, null) };
        Feature blob = flat with { LogAside = new(Math.Log(50), 0.3) };
        Ruling ruling = Judge.Decide(new(Fitted(1 - weight, flat), Fitted(weight, blob)));
        Assert.Equal(boundKm, ruling.Sizes[0].Size.HorizontalHalfWidthKm.Low.Value, 0.1);
    }

    [Fact]
    public void A_peak_that_the_echoes_do_not_approach_is_a_bound()
    {
        Estimate fitted = new(7, 6.9, 7.1);
        Assert.Equal(fitted, PeakRules.Reached(fitted, 6.8));
        Assert.Equal(new(null, 6, null), PeakRules.Reached(fitted, 6));
    }

    [Fact]
    public void A_densitys_interval_is_a_factor_to_each_side_and_keeps_its_sign()
    {
        Estimate Of(double sigmaCm3) =>
            Judge.Decide(new(Fitted(1, Bump(-0.2) with { DensityCm3 = new(-1e5, sigmaCm3) }))).Sizes[0].Size.DensityCm3;
        Assert.Equal(-1e5, Of(2e4).Value.Value, 1e-6);
        Assert.Equal(-1e5 * Math.Exp(0.392), Of(2e4).Low.Value, 20.0);
        Assert.Equal(-1e5 * Math.Exp(-0.392), Of(2e4).High.Value, 20.0);
        Assert.Equal(4, Of(1e6).Low.Value / -1e5, 0.1);
    }

    [Fact]
    public void Under_a_wave_the_peak_overhead_is_less_sure()
    {
        Estimate read = new(8, 7.9, 8.1);
        Assert.Equal(read, PeakRules.Overhead(read, Reason.Sized));
        Assert.Equal(7.505, PeakRules.Overhead(read, Reason.ModesDisagree).Low.Value, 1e-9);
    }

    [Fact]
    public void A_fitted_peak_yields_to_the_traces_own_reading()
    {
        Estimate fitted = new(3, 2.9, 3.1);
        Assert.Equal(fitted, PeakRules.Checked(fitted, Characteristic.Around(3.05, 0.1)));
        Assert.Equal(new(null, null, 2), PeakRules.Checked(fitted, new(null, null, 2)));
    }

    private static Rival Fitted(double weight, params Feature[] features) => new(weight, Origin.Fitted, features);

    private static Feature Bump(double share, double heightKm = 200) =>
        new(new(share * 4e5, 2000), new(heightKm, 1), new(Math.Log(10), 0.05), new(share, 0.005));

    private static Ruling AssertRuling(Evidence evidence, SkyStatus status, Reason reason)
    {
        Ruling ruling = Judge.Decide(evidence);
        Assert.Equal((status, reason, reason == Reason.Sized), (ruling.Status, ruling.Reasons[0], ruling.Sizes.Count > 0));
        return ruling;
    }

    [Theory]
    [InlineData(100, true)]
    [InlineData(101, false)]
    public void Only_a_short_path_gives_a_size(double pathKm, bool isSized)
    {
        Ruling ruling = Judge.Decide(Clear with { Doubts = new() { PathKm = pathKm } });
        Assert.Equal((isSized ? Reason.Sized : Reason.PathTooLong, isSized ? 1 : 0), (ruling.Reasons[0], ruling.Sizes.Count));
    }

    [Fact]
    public void A_sweep_that_went_silent_is_not_quiet()
    {
        Evidence calm = Clear with { Rivals = [new(1, Origin.Fitted)] };
        Assert.Equal(SkyStatus.Quiet, Judge.Decide(calm).Status);
        Assert.Equal(Reason.SweepIncomplete, Judge.Decide(calm with { Doubts = new() { Flaws = SoundingFlaws.WentSilent } })
            .Reasons[0]);
    }
}
