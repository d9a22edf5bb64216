using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;

namespace IonoHil.Compare.Search;

/// <summary>
/// A fit's profile from plain Chapman layers. They have few unknowns, so a Gaussian that a free background takes for its own
/// shape stands out on them. But they are stiff too, and a descent keeps whatever F1 layer it starts with.
/// </summary>
internal static class ChapmanProposals
{
    private const int FirstIterations = 6, Iterations = 24, GaussianStarts = 4, MostDisturbed = 2;

    /// <summary>With the leader's disturbances, none and others; empty if such layers cannot draw the profile.</summary>
    public static Sky[] About(Fit leader, Landmarks marks, double lowestKm)
    {
        Samples levels = Lamination.LevelsOf(leader, marks, heightKm => heightKm);
        Fit Drawn(Sky sky) => new Fit(new LevelPrediction(sky, levels), Lamination.Errors).Descend(2 * FirstIterations, 0.5);
        Fit same = Drawn(Backgrounds.Chapman(leader.Sky, marks));
        if (!(same.Cost < levels.Count))
        {
            return [];
        }

        Fit[] calm = Concurrent.Each(Starts(same.Sky.Without(same.Sky.Disturbing)), Drawn);
        IEnumerable<Fit> starts =
        [
            .. calm, .. same.Sky.IsCalm ? [] : Concurrent.Each(Starts(same.Sky), Drawn),
            .. calm.SelectMany(fit => SmoothProposals.WithGaussians(fit, lowestKm)).OrderBy(fit => fit.Deviance)
                .Take(GaussianStarts),
        ];
        Fit anchored = new(AnchoredPrediction.About((EchoPrediction)leader.Prediction), leader.Assumptions);
        IEnumerable<Fit> best = Concurrent.Each(starts, fit => anchored.Of(fit.Sky).Descend(FirstIterations, 1))
            .OrderBy(fit => fit.Deviance).GroupBy(fit => fit.Sky.IsCalm)
            .SelectMany(kind => kind.Take(kind.Key ? 1 : MostDisturbed));
        IEnumerable<Fit> hopeful = Kinship.Distinct(Concurrent.Each(best, fit => fit.Descend(Iterations, 0.3)))
            .Where(fit => fit.Deviance < leader.Deviance + SmoothProposals.HopelessDeviance);
        return [.. hopeful.Prepend(same).Select(fit => Backgrounds.Returning(fit.Sky, marks))];
    }

    /// <summary>With its own F1 layer, with the usual one, and with next to none.</summary>
    private static Sky[] Starts(Sky sky)
    {
        const int First = Instrument.Count + RegularLayers.F1;
        Sky usual = Enumerable.Range(First, 3).Aggregate(sky, (all, i) => all.With(i, sky.Parameters[i].Mean));
        return [sky, usual, usual.With(First, sky.Parameters[First].Mean - sky.Parameters[First].Sigma)];
    }
}
