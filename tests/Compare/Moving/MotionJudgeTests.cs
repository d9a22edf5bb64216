using IonoHil.Compare;
using IonoHil.Compare.Models.Moving;
using IonoHil.Compare.Search.Moving;
using IonoHil.Compare.Verdict.Moving;

namespace IonoHil.Tests.Compare;

/// <summary>Each rule of a window's verdict, on evidence that is made up.</summary>
public class MotionJudgeTests
{
    private static readonly Stage Hour = new(MovingSkies.Field, 160, 260, 1800, 120);

    [Theory]
    [InlineData(0.05, 10)]
    [InlineData(0.01, 500)]
    public void A_doubtful_or_faint_wave_is_no_event(double share, double gain) =>
        Assert.Equal([MotionReason.DriftSuffices], Decide(new(Wave(share, gain))).Reasons);

    [Fact]
    public void A_lasting_misfit_is_never_quiet() =>
        Assert.Equal([MotionReason.Unexplained], Decide(new() { LastingMisfitKm = 4 }).Reasons);

    [Fact]
    public void A_sky_that_does_not_follow_the_echoes_claims_nothing() =>
        Assert.Empty(Decide(new(Wave(0.1, 500)) { ExplainedShare = 0.5 }).Events);

    [Theory]
    [InlineData(0.03, 1)]
    [InlineData(0.06, 2)]
    public void A_second_wave_counts_unless_it_is_much_weaker(double share, int events) =>
        Assert.Equal(events, Decide(new(Wave(0.1, 500), Wave(share, 100, 15))).Events.Length);

    [Fact]
    public void Two_waves_of_nearly_one_period_are_one_event_without_a_strength() =>
        Assert.Null(Assert.Single(Decide(new(Wave(0.3, 500), Wave(0.2, 100, 28))).Events).Sizes["relative_amplitude"]);

    [Fact]
    public void A_doubt_about_the_kind_withholds_the_horizontal_sizes()
    {
        Assert.NotNull(Decide(new(Wave(0.1, 500))).Events[0].Sizes["speed_m_s"]);
        Assert.Null(Decide(new(Wave(0.1, 500) with { KindChance = 0.7 })).Events[0].Sizes["speed_m_s"]);
    }

    [Fact]
    public void Intervals_widen_with_the_doubt_about_the_shape()
    {
        static double Width(double ratio) =>
            Decide(new(Wave(0.1, 500)) { DoubtRatio = ratio }).Events[0].Sizes["period_min"] is var size
                ? size.High - size.Low ?? 0
                : 0;
        Assert.Equal(3, Width(3) / Width(1), 0.1);
    }

    [Fact]
    public void A_wave_that_two_windows_saw_is_one_event_and_another_period_is_another()
    {
        DateTimeOffset start = MovingSkies.Start;
        TravellingEvent first = Decide(new(Wave(0.05, 100))).Events[0];
        TravellingEvent longer = first with { WindowEndUtc = start.AddHours(1), EndUtc = start.AddHours(1), Significance = 900 };

        TravellingEvent merged = Assert.Single(TravellingEvent.Merged([first, longer]));

        Assert.Equal((first.StartUtc, longer.EndUtc, 900), (merged.StartUtc, merged.EndUtc, merged.Significance));
        Assert.Equal(2, TravellingEvent.Merged([first, longer with { ApparentPeriodMin = 40 }]).Length);
    }

    private static (TravellingEvent[] Events, MotionReason[] Reasons) Decide(MotionEvidence evidence) =>
        MotionJudge.Decide(evidence, MovingSkies.Start);

    private static MoverEvidence Wave(double share, double gain, double periodMin = 25)
    {
        WaveMover mover = new(Hour);
        double[] values = [share, 0, Math.Log(periodMin), .. mover.Parameters.Skip(3).Select(parameter => parameter.Mean)];
        return new(mover, values, gain, [.. Enumerable.Repeat(mover.Sizes(values), 400)]);
    }
}
