using IonoHil.Compare;
using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Compare.Search;
using IonoHil.Compare.Verdict;
using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Tests.Compare;

/// <summary>How surveys are pooled, on ones made by hand.</summary>
public class ConsensusTests
{
    private static readonly Observations Heights = new(
        Enumerable.Range(0, 910).Select(i => new Echo(3 + (0.001 * i), WaveMode.Ordinary, null, 250)),
        IonosphereModel.Paper.Field);

    [Theory]
    [InlineData(0.01, 1)]
    [InlineData(0.5, 5)]
    [InlineData(0.97, 5)]
    [InlineData(0.9999, 1)]
    public void Only_a_doubtful_sky_is_surveyed_again_and_never_twice_alike(double chance, int count)
    {
        HashSet<Approach> taken = [];
        Survey[] surveys = Consensus.Of(approach => taken.Add(approach) ? Found(chance) : null);
        Assert.Equal((count, count), (surveys.Length, taken.Count));
    }

    [Fact]
    public void A_Gaussian_that_is_too_weak_to_be_claimed_but_may_bar_quiet_is_surveyed_again() =>
        Assert.Equal(5, Consensus.Of(_ => Found(0.5) with { Rivals = Rivals(0.5, share: 0.04) }).Length);

    [Theory]
    [InlineData(100, 5)]
    [InlineData(500, 3)]
    [InlineData(1000, 1)]
    public void Dear_surveys_are_fewer_on_however_many_threads(int fits, int count)
    {
        Survey Dear(Approach approach)
        {
            Concurrent.For(fits, _ => Effort.Spend(Heights.Samples));
            return Found(0.5);
        }

        Assert.Equal(count, Consensus.Of(Dear).Length);
    }

    [Fact]
    public void The_best_fit_that_leans_as_the_pool_does_stands_for_all() =>
        Assert.Equal(102, Pool(Found(0.9, 104), Found(0.3, 100), Found(0.8, 102), Found(0.9, 103), Found(0.9, 105))[0].Deviance);

    [Fact]
    public void A_far_better_fit_is_not_outvoted() =>
        Assert.Equal(60, Assert.Single(Pool(Found(0.1), Found(0.1), Found(0.1), Found(0.1), Found(0.99, 60))).Deviance);

    [Fact]
    public void The_verdict_takes_the_geometric_mean_of_the_odds()
    {
        // Odds of 99 and of 1/9 give √11.
        Ruling ruling = Judge.Decide(new(Rivals(0.99)) { Surveys = [Rivals(0.99), Rivals(0.1)] });
        Assert.Equal(Reason.WeakEvidence, ruling.Reasons[0]);
        Assert.Equal(Math.Sqrt(11) / (1 + Math.Sqrt(11)), ruling.DisturbedChance.Value, 1e-9);
    }

    [Fact]
    public void What_is_fitted_for_a_size_does_not_move_the_odds()
    {
        // Odds of 1 and of 9 give 3.
        Ruling ruling = Judge.Decide(new(Rivals(0.99)) { Surveys = [Rivals(0.5), Rivals(0.9)] });
        Assert.Equal(0.75, ruling.DisturbedChance.Value, 1e-9);
    }

    [Fact]
    public void A_Gaussian_in_the_valley_is_surveyed_again() =>
        Assert.Equal(5, Consensus.Of(_ => Found(0.5) with { Rivals = Rivals(0.5, isInValley: true) }).Length);

    [Fact]
    public void A_Gaussian_bars_quiet_though_the_surveys_put_it_to_either_side_of_the_first_echo()
    {
        Rival[] over = Rivals(0.8), under = Rivals(0.8, isInValley: true);
        Assert.Equal(SkyStatus.Undetermined, Judge.Decide(new(over) { Surveys = [over, under] }).Status);
    }

    [Fact]
    public void The_fit_that_stands_for_a_quiet_pool_holds_nothing_in_the_valley()
    {
        Survey hiding = Found(0.01, 99) with { Rivals = Rivals(0.8, isInValley: true) };
        Assert.Equal(100, Pool(hiding, Found(0.1), Found(0.1), Found(0.1), Found(0.1))[0].Deviance);
    }

    [Fact]
    public void One_survey_that_missed_a_rival_does_not_decide()
    {
        Ruling ruling = Judge.Decide(new(Rivals(0.9)) { Surveys = [Rivals(0.9), Rivals(0.9), Rivals(1e-9)] });
        Assert.Equal(SkyStatus.Undetermined, ruling.Status);
    }

    [Fact]
    public void A_sure_pool_gives_no_size_that_the_chosen_fit_doubts()
    {
        Ruling ruling = Judge.Decide(new(Rivals(0.9)) { Surveys = [Rivals(0.9), Rivals(0.999)] });
        Assert.Equal((SkyStatus.Disturbed, 0), (ruling.Status, ruling.Sizes.Count));
    }

    private static Survey[] Pool(params Survey[] surveys) =>
        Consensus.Of(approach => surveys[1 + Approach.Others.IndexOf(approach)]);

    private static Survey Found(double chance, double deviance = 100) => new(Heights, Heights, [], Rivals(chance), deviance);

    private static Rival[] Rivals(double chance, double share = 0.2, bool isInValley = false)
    {
        Feature bump = new(new(1e5, 1e3), new(200, 1), new(Math.Log(8), 0.02), new(share, 0.002)) { IsInValley = isInValley };
        return [new(chance, Origin.Fitted, bump), new(1 - chance, Origin.Fitted)];
    }
}
