using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;

namespace IonoHil.Compare.Search;

/// <summary>
/// A fit's strongest Gaussian made stronger, weaker or turned over, with its shelf kept. A descent cannot pass by itself from a
/// shelf to a cusp with a valley behind it, nor carry the cusp past an echo, and such fits can differ threefold in density.
/// </summary>
internal static class Depths
{
    /// <summary>Factors on the density. Each finds fits that the other misses: a jump leaves the background as it was.</summary>
    private static readonly double[] Jumps = [0.6, 1.4, 2, 2.7, -1.5];
    private static readonly double[][] Ladders = [[1.35, 1.9, 2.7], [0.65], [-1, -1.6]];

    public static Gaussian? Strongest(Sky sky) => sky.Gaussians.MaxBy(part => Math.Abs(sky.ValuesOf(part)[0]));

    /// <summary>Starts for a free descent.</summary>
    public static IEnumerable<Sky> Jumped(Fit fit) => Strongest(fit.Sky) is { } part && fit.Sky.IndexOf(part) is var density
        ? Jumps.Select(factor => Shelves.Kept(fit.Sky, fit.Sky.With(density, factor * fit.Sky.Values[density]), part))
            .OfType<Sky>()
        : [];

    /// <summary>Each step is fitted with its density held, or it would slide back before the background had adapted.</summary>
    public static IEnumerable<Fit> Stepped(Fit fit, Gaussian part, double[][]? ladders = null) =>
        Concurrent.Each(ladders ?? Ladders, factors => Climbed(fit, part, factors)).SelectMany(fits => fits);

    private static List<Fit> Climbed(Fit fit, Gaussian part, double[] factors)
    {
        int first = fit.Sky.IndexOf(part);
        Fit node = fit.With(fit.Assumptions with { Noise = Observable.Tolerant.Noise });
        List<Fit> freed = [];
        foreach (double factor in factors)
        {
            Sky start = node.Sky.With(first, factor * fit.Sky.Values[first]);
            node = node.Of((Shelves.Kept(node.Sky, start, part) ?? start).Pinned(first)).Descend(12, 0.2);
            Fit sharp = node.With(fit.Assumptions).Descend(6, 0.5);
            freed.Add(sharp.Of(fit.Sky.With(sharp.Sky.Values)));
            node = node.Of(fit.Sky.With(node.Sky.Values));
        }

        return freed;
    }
}
