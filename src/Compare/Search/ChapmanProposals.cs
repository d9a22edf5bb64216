using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;

namespace IonoHil.Compare.Search;

/// <summary>
/// A fit's profile from plain Chapman layers. They have few unknowns, so a Gaussian that a free background takes for its own
/// shape stands out on them. But they are stiff too, and a descent keeps whatever E and F1 layers it starts with.
/// </summary>
internal static class ChapmanProposals
{
    private const int FirstIterations = 6, Iterations = 24, MostDisturbed = 2;

    /// <summary>Where each layer's unknowns begin in a sky.</summary>
    private const int F1 = Instrument.Count + RegularLayers.F1, E = Instrument.Count + RegularLayers.E;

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

        Fit anchored = leader.Anchored();
        Fit[] Followed(Sky sky) =>
            Concurrent.Each(Starts(sky), start => anchored.Of(Drawn(start).Sky).Descend(FirstIterations, 1));
        Fit[] calm = Followed(same.Sky.Without(same.Sky.Disturbing));
        IEnumerable<Fit> best = calm.Concat(same.Sky.IsCalm ? [] : Followed(same.Sky))
            .Concat(calm.SelectMany(fit => SmoothProposals.WithGaussians(fit, lowestKm)))
            .OrderBy(fit => fit.Deviance).GroupBy(fit => fit.Sky.IsCalm)
            .SelectMany(kind => kind.Take(kind.Key ? 1 : MostDisturbed));
        Sky[] hopeful = [.. Kinship.Distinct(Concurrent.Each(best, fit => fit.Descend(Iterations, 0.3)))
            .Where(fit => fit.Deviance < leader.Deviance + SmoothProposals.HopelessDeviance).Select(fit => fit.Sky)];
        Sky[] byDay = marks.ShowsE ? [] : [WithDenseE(hopeful.FirstOrDefault(same.Sky), marks)];
        return [.. hopeful.Prepend(same.Sky).Concat(byDay).Select(sky => Backgrounds.Returning(sky, marks))];
    }

    /// <summary>With its own F1 layer, with the usual one, and with next to none.</summary>
    private static Sky[] Starts(Sky sky)
    {
        Sky usual = WithUsualF1(sky);
        return [sky, usual, usual.With(F1, sky.Parameters[F1].Mean - sky.Parameters[F1].Sigma)];
    }

    private static Sky WithUsualF1(Sky sky) =>
        Enumerable.Range(F1, 3).Aggregate(sky, (all, i) => all.With(i, sky.Parameters[i].Mean));

    /// <summary>A free background puts the same content into its valley, and layers that are drawn after it into F1.</summary>
    private static Sky WithDenseE(Sky sky, Landmarks marks) =>
        WithUsualF1(sky).With(E, Math.Log(marks.UnseenECm3));
}
