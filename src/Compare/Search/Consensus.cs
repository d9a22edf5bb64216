using IonoHil.Compare.Inference;

namespace IonoHil.Compare.Search;

/// <summary>
/// The fits of the E region, the ledge and the noise have many hollows, and which ones a search ends in scatters its odds of a
/// disturbance by a factor of about two. Where that could matter, other approaches are taken too, and their errors average out.
/// </summary>
internal static class Consensus
{
    /// <summary>Between these chances of a disturbance, that scatter can carry a sky over to another verdict.</summary>
    private const double LeastDoubtful = 0.05, MostDoubtful = 0.9975;

    /// <summary>No survey is begun that would take the <see cref="Effort"/> of all past this, about 1.6 s on one core.</summary>
    private const long MostSamples = 1_800_000;

    /// <summary>A survey whose best fit is this far behind another's has lost its way, and does not count.</summary>
    private const double LostDeviance = 30;

    /// <summary>First the one that stands for all: the best fit of those that lean as the pool does.</summary>
    public static Survey[] Of(Func<Approach, Survey> run)
    {
        var (first, spent) = Effort.Of(() => run(Approach.Usual));
        List<Survey> surveys = [first];
        double Chance(Func<Rival, double> of) => Odds.Pooled([.. Counting(surveys).Select(survey => survey.Rivals)], of);
        bool IsWorthAnother() => first.Data.HasHeights && Chance(Odds.Unquiet) > LeastDoubtful
            && Chance(Odds.Disturbed) < MostDoubtful && spent + (spent / surveys.Count) < MostSamples;
        foreach (Approach approach in Approach.Others.TakeWhile(_ => IsWorthAnother()))
        {
            var (survey, effort) = Effort.Of(() => run(approach));
            surveys.Add(survey);
            spent += effort;
        }

        bool Dissents(Survey survey, Func<Rival, double> of) => (Odds.Chance(survey.Rivals, of) > 0.5) != (Chance(of) > 0.5);
        return [.. Counting(surveys).OrderBy(survey => Dissents(survey, Odds.Disturbed))
            .ThenBy(survey => Dissents(survey, Odds.Unquiet)).ThenBy(survey => survey.Deviance)];
    }

    private static IEnumerable<Survey> Counting(List<Survey> surveys) =>
        surveys.Where(survey => survey.Deviance <= surveys.Min(best => best.Deviance) + LostDeviance);
}
