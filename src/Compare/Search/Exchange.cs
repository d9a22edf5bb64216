using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;

namespace IonoHil.Compare.Search;

/// <summary>
/// Tries the likeliest rivals on each other's backgrounds. Each was fitted by itself, and may have stopped in another hollow of
/// what they share: the E region, the ledge or the noise. That would count for or against a disturbance.
/// </summary>
internal static class Exchange
{
    private const int MostRounds = 2, MostDisturbed = 2;

    /// <summary>A round that gains less than this, for the calm and for the disturbed sky, is the last.</summary>
    private const double EnoughDeviance = 1;

    /// <summary>A calm sky that trails has hardly been searched for, and can gain nearly this much.</summary>
    private const double HopelessCalm = 100;

    /// <summary>Backgrounds that fit the same echoes reach one density within this distance, unless a shelf is between.</summary>
    private const double FurthestShiftKm = 30;

    /// <param name="fits">To the same echoes, the likeliest first. So is the result.</param>
    public static Fit[] Among(Fit[] fits)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            Fit[] before = fits, contenders = Contenders(fits);
            var pairs = from own in contenders
                        from other in contenders
                        where other != own && (own.Sky.IsCalm || other.Sky.IsCalm || other == fits[0])
                        select (Own: own, Other: other);
            Fit[] grafts = Concurrent.Each(pairs, pair => Grafted(pair.Own, pair.Other).Descend(10, 0.3).Retune(3));
            fits = Kinship.Distinct([.. fits, .. grafts.Zip(pairs).Where(one => one.First.Deviance < one.Second.Own.Deviance)
                .Select(one => one.First)]);
            if (fits.DistinctBy(fit => fit.Sky.IsCalm).All(fit =>
                before.Any(old => old.Sky.IsCalm == fit.Sky.IsCalm && old.Deviance < fit.Deviance + EnoughDeviance)))
            {
                break;
            }
        }

        return fits;
    }

    /// <summary>The likeliest calm sky and disturbed ones on a fitted background; none where the verdict cannot turn.</summary>
    private static Fit[] Contenders(Fit[] fits)
    {
        IEnumerable<Fit> Near(bool isCalm, double deviance) => fits.Where(
            fit => fit.Sky.Origin == Origin.Fitted && fit.Sky.IsCalm == isCalm && fit.Deviance < fits[0].Deviance + deviance);
        return Near(true, HopelessCalm).FirstOrDefault() is { } calm
            ? [calm, .. Near(false, RivalSearch.IdleDeviance).Take(MostDisturbed)]
            : [];
    }

    /// <summary>One fit's disturbances on another's background and with its noise. Each Gaussian stays at its density.</summary>
    private static Fit Grafted(Fit own, Fit other)
    {
        Sky sky = Neighbours.WithGaussiansOf(other.Sky.Without(other.Sky.Disturbing), own, FurthestShiftKm);
        sky = own.Sky.Parts.OfType<Ripple>().Aggregate(sky, (all, wave) => all.With(wave, own.Sky.ValuesOf(wave)));
        return new(own.Prediction.Of(sky), own.Assumptions with { Noise = other.Assumptions.Noise });
    }
}
