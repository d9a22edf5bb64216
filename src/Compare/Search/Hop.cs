using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Search;

/// <summary>One random change of a likely rival, and the descent from there. No change is a prior: each only proposes.</summary>
internal sealed class Hop(Random random)
{
    /// <summary>A rival that trails the best of its kind by this much is changed e times less often.</summary>
    private const double PickingDeviance = 3;

    /// <summary>A hop that is this far behind where it began does not catch up: after a few steps, and before tuning.</summary>
    private const double HopelessAtFirst = 90, HopelessUntuned = 25;

    /// <summary>How far a shake goes, in standard deviations of the posterior, and a change of the valley, in its own.</summary>
    private const double ShakeSigmas = 1.5, GapSigmas = 1;

    /// <summary>The share of the hops that change the valley, and of the rest that are first bent to the profile.</summary>
    private const double ValleyShare = 0.14, LevelledShare = 0.6;

    /// <summary>The share of the hops that begin with other sizes of the fields, and with another shape of noise.</summary>
    private const double RetunedShare = 0.2;

    /// <summary>Null where the change does not apply, or leads nowhere.</summary>
    /// <param name="fits">To the same heights, the likeliest first.</param>
    public Fit? From(Fit[] fits)
    {
        Fit[] free = Array.FindAll(fits, fit => fit.Sky is { Origin: Origin.Fitted, IsChapman: false });
        if (free.Length == 0)
        {
            return null;
        }

        Fit start = Picked(free);
        Assumptions assumptions = Changed(start.Assumptions, start.Sky);
        bool movesValley = random.NextDouble() < ValleyShare;
        Sky? sky = movesValley ? GapMoves.Moved(start, start.Sky.Marks!, GapSigmas * Normal.Draw(random))
            : Changed(start, Picked(free));
        if (sky is null)
        {
            return null;
        }

        sky = !movesValley && random.NextDouble() < LevelledShare ? SmoothProposals.Levelled(sky, start, assumptions) : sky;
        Fit fit = new Fit(start.Prediction.Of(Backgrounds.Returning(sky, sky.Marks!)), assumptions).Descend(3, 0.5);
        fit = fit.Deviance < start.Deviance + HopelessAtFirst ? fit.Descend(10, 0.5) : fit;
        return fit.Deviance < start.Deviance + HopelessUntuned ? fit.Retune(3) : null;
    }

    /// <summary>A calm rival as often as a disturbed one, and among those by its weight (the Gumbel-max rule).</summary>
    private Fit Picked(Fit[] fits)
    {
        bool isDisturbed = random.Next(2) == 0;
        return fits.Where(fit => Kinship.IsDisturbed(fit) == isDisturbed)
            .MinBy(fit => fit.Deviance + (PickingDeviance * Math.Log(-Math.Log(random.NextDouble())))) ?? fits[0];
    }

    /// <summary>Each kind of change is made about as often as it pays.</summary>
    private Sky? Changed(Fit fit, Fit other) => random.Next(13) switch
    {
        0 or 1 => Shaken(fit),
        2 or 3 or 4 => WithLowerLayersRedrawn(fit.Sky),
        5 => Smoothed(fit.Sky),
        6 or 7 => Any(Neighbours.Simpler(fit)),
        8 => other == fit ? null : Exchange.Grafted(other, fit).Sky,
        9 => Any(SmoothProposals.Rippled(fit.Sky.Without(fit.Sky.Disturbing), fit.Sky.Marks!)),
        10 => Any(SmoothProposals.Ledged(fit, fit.Sky.Marks!)),
        11 => Any(Depths.Jumped(fit)),
        _ => fit.Sky,
    };

    /// <summary>The tuner climbs from where it is, and what a fit has put down to noise it does not take back.</summary>
    private Assumptions Changed(Assumptions own, Sky sky)
    {
        Noise noise = own.Noise[Observable.Height];
        return random.NextDouble() switch
        {
            < RetunedShare => sky.Parameters.Select(parameter => parameter.Family).OfType<Family>().Distinct().Aggregate(
                own.WithNoise(Observable.Height, noise with { Ratio = 0 }),
                (all, family) => all.WithSize(family, family.Away(2 * Math.Abs(Normal.Draw(random))))),
            < 2 * RetunedShare => own.WithNoise(Observable.Height, Ladders.Drawn(noise, random)),
            _ => own,
        };
    }

    /// <summary>With the precision L Lᵀ and unit draws z, (L Lᵀ)⁻¹ L z has the posterior's covariance.</summary>
    private Sky Shaken(Fit fit)
    {
        Cholesky precision = fit.Posterior.Precision;
        return fit.Sky.Moved(precision.Solve(precision.Times([.. fit.Sky.Values.Select(_ => Normal.Draw(random))])), ShakeSigmas);
    }

    /// <summary>From their priors, but for foE, which the first F echo fixes.</summary>
    private Sky WithLowerLayersRedrawn(Sky sky) => sky.With(
    [
        .. sky.Parameters.Select((prior, i) =>
            i - Instrument.Count is >= RegularLayers.F1 and < RegularLayers.Thickness and not RegularLayers.E
                ? prior.Mean + (prior.Sigma * Normal.Draw(random)) : sky.Values[i]),
    ]);

    /// <summary>Without its free terms, so that the layers take up what those have drawn.</summary>
    private static Sky Smoothed(Sky sky)
    {
        double[] values = [.. sky.Values];
        foreach (Terms terms in sky.Parts.OfType<Terms>())
        {
            Array.Clear(values, sky.IndexOf(terms), terms.Parameters.Length);
        }

        return sky.With(values);
    }

    private Sky? Any(IEnumerable<Sky> skies) => skies.ToArray() is { Length: > 0 } all ? all[random.Next(all.Length)] : null;
}
