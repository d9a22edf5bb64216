using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;

namespace IonoHil.Compare.Search;

/// <summary>
/// The profile likelihood of a Gaussian's density. Behind a cusp lies a valley whose depth no echo sees, so the cost can curve
/// sharply at the fit and yet stay low far from it.
/// </summary>
internal static class Ridge
{
    /// <summary>A walk crosses barriers up to this multiple of the loss that ends an interval.</summary>
    private const double HighestBarrier = 3;

    /// <summary>The logarithms of the factors at which the density is held, to each side.</summary>
    private static readonly double[] Steps = [0.13, 0.28, 0.47, 0.72];

    /// <summary>
    /// The rivals, with the ridge of each Gaussian that the likeliest could size. A blob's is walked too, since its density
    /// trades against its place far beyond the linear range.
    /// </summary>
    /// <param name="rivals">The likeliest first.</param>
    /// <param name="sketch">The normal points, which must do where a walk takes rays.</param>
    public static Weighed[] Walked(Weighed[] rivals, Observations sketch) => !rivals[0].Rival.Features.Any(MaySize) ? rivals
        : [.. rivals.Select((one, k) => k == 0 ? Walked(one, sketch, Mixture.Sigmas95, MaySize)
            : one.Fit.Sky.Has<Offset>() && one.Rival.Weight > 2 * Mixture.Tail
                ? Walked(one, sketch, Mixture.SigmasIn95(one.Rival.Weight), feature => feature.LogAside is not null)
            : one)];

    private static bool MaySize(Feature feature) => feature is { IsResolved: true, HasSign: true, IsInValley: false };

    private static Weighed Walked(Weighed one, Observations sketch, double sigmas, Func<Feature, bool> isWanted)
    {
        var (rival, fit) = one;
        Fit walked = fit.Sky.Has<Offset>() ? fit.On(sketch).Descend(3, 0.3) : fit;
        IEnumerable<Feature> features = rival.Features.Zip(fit.Sky.Gaussians, (feature, part) => !isWanted(feature) ? feature
            : feature with { RidgeLogs = (End(walked, part, -1, sigmas), End(walked, part, 1, sigmas)) });
        return new(rival with { Features = [.. features] }, fit);
    }

    /// <summary>The logarithm of the furthest factor to one side that lies within the 95% interval.</summary>
    private static double End(Fit fit, Gaussian part, int side, double reachSigmas)
    {
        double allowed = reachSigmas * Features.DensityInflation(fit, part), end = 0;
        var (node, lastStep, lastSigmas) = (fit, 0.0, 0.0);
        bool GoesOn() => lastSigmas * lastSigmas < HighestBarrier * allowed * allowed && double.IsFinite(node.Deviance);
        foreach (double step in Steps.TakeWhile(_ => GoesOn()))
        {
            // The root of the loss is nearly straight between the steps.
            node = Held(node, part, fit.Sky.ValuesOf(part)[0] * Math.Exp(side * step));
            double sigmas = Math.Sqrt(Math.Max(node.Cost - fit.Cost, 0));
            end = sigmas < allowed ? step
                : lastSigmas < allowed ? double.Lerp(lastStep, step, (allowed - lastSigmas) / (sigmas - lastSigmas)) : end;
            (lastStep, lastSigmas) = (step, sigmas);
        }

        return side * end;
    }

    /// <summary>The other unknowns start where their covariance takes them, or with the shelf put back in its place.</summary>
    private static Fit Held(Fit near, Gaussian part, double densityCm3)
    {
        int first = near.Sky.IndexOf(part);
        double[] column = near.Posterior.Precision.Solve([.. near.Sky.Values.Select((_, i) => i == first ? 1.0 : 0)]);
        Sky linear = near.Sky.Moved(column, (densityCm3 - near.Sky.Values[first]) / column[first]);
        Sky[] starts = Shelves.Kept(near.Sky, linear, part) is { } shelved ? [linear, shelved] : [linear];
        Fit held = starts.Select(sky => near.Of(sky.Pinned(first)).Descend(2, 0.5)).MinBy(one => one.Cost)!.Descend(6, 0.3);
        return held.Of(near.Sky.With(held.Sky.Values));
    }
}
