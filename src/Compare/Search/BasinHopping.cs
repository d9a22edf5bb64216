using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;

namespace IonoHil.Compare.Search;

/// <summary>
/// Searches on at random while a calm and a disturbed sky are close (Wales and Doye 1997). Each has many hollows, some 5 to 20
/// apart in deviance, and the one that a first descent happened to reach would otherwise decide between them.
/// </summary>
internal static class BasinHopping
{
    /// <summary>The echoes of all hops together, each hop counting so many more. That takes a second on one core.</summary>
    private const double MostWork = 60_000, HopOverhead = 90;

    /// <summary>A sky that trails by this much is given up. A calm one can gain more, since it was hardly searched for.</summary>
    private const double HopelessDisturbed = 18, HopelessCalm = 80;

    /// <summary>A hop that gains this much has probably found a better background, which the other rivals must try too.</summary>
    private const double SharedGain = 2;

    /// <summary>So many hops are made side by side, however many cores there are, so that the result is the same.</summary>
    private const int AtOnce = 4;

    private const int MostKept = 12;

    /// <param name="fits">To the same heights, the likeliest first. So is the result.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Fit[] Among(Fit[] fits, CancellationToken cancellation)
    {
        double mostHops = MostWork / (fits[0].Samples.Count + HopOverhead);
        for (int made = 0; made < mostHops * Closeness(fits); made += AtOnce)
        {
            cancellation.ThrowIfCancellationRequested();
            Fit[] before = fits;
            IEnumerable<Fit> landed = Concurrent.Each(Enumerable.Range(made, AtOnce), seed => new Hop(new(seed)).From(before))
                .OfType<Fit>().Where(fit => !Kinship.AddsNothing(fit, before));
            fits = Kinship.Distinct([.. before, .. landed]);
            fits = [.. fits.Take(MostKept).Union(fits.Where(fit => fit.Sky.IsCalm).Take(1))];
            bool HasGained(bool isDisturbed) => Best(fits, isDisturbed) < Best(before, isDisturbed) - SharedGain;
            fits = HasGained(true) || HasGained(false) ? Exchange.Among(fits) : fits;
        }

        return fits;
    }

    /// <summary>From 1 where the two are level to 0 where one is hopeless, or the leader's background was not fitted.</summary>
    private static double Closeness(Fit[] fits)
    {
        double lead = Best(fits, isDisturbed: false) - Best(fits, isDisturbed: true);
        return fits[0].Sky.Origin != Origin.Fitted ? 0 : 1 - Math.Max(lead / HopelessCalm, -lead / HopelessDisturbed);
    }

    private static double Best(Fit[] fits, bool isDisturbed) =>
        Array.Find(fits, fit => Kinship.IsDisturbed(fit) == isDisturbed)?.Deviance ?? double.PositiveInfinity;
}
