using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Search;

/// <summary>What a sounding could have missed.</summary>
/// <param name="Share">The change in a Gaussian's share of the local density that its echoes would show, at most heights.</param>
/// <param name="FromKm">The height from which that holds.</param>
internal sealed record Sensitivity(double Share, double FromKm)
{
    /// <summary>The half-width for which it is stated.</summary>
    public const double ProbeHalfWidthKm = 10;

    /// <summary>A Gaussian must lower χ² by about this much to pay for its unknowns and its prior odds, and be claimed.</summary>
    private const double ClaimedGain = 35;

    /// <summary>It holds at this share of the heights that reflect.</summary>
    private const double MostHeights = 0.9;

    /// <summary>A Gaussian this near the first F echo has its lower flank unseen, and passes for a layer's foot.</summary>
    private const double FootKm = 2 * ProbeHalfWidthKm;

    public static Sensitivity Of(Inversion inversion)
    {
        // A Gaussian that is in doubt would take up the probe, and make the sounding seem blunt.
        Fit fit = (Array.Find(inversion.Rivals, one => one.Fit.Sky.IsCalm && one.Rival.Weight > Mixture.Tail)
            ?? inversion.Rivals[0]).Fit;
        double[] sourcesKm = Weighing.SourcesKm(fit);
        double fromKm = fit.Sky.Marks is { } marks ? Math.Max(Lamination.SeenKm(fit, marks).FootKm, inversion.LowestKm) + FootKm
            : Math.Max(sourcesKm.FirstOrDefault(), inversion.LowestKm);
        IEnumerable<double> shares =
            from bump in BumpScan.Run(fit, fromKm, ProbeHalfWidthKm)
            let heightKm = bump.Disturbance.HeightKm
            where Array.Exists(sourcesKm, sourceKm => Math.Abs(sourceKm - heightKm) < ProbeHalfWidthKm / 2)
            select bump.SigmaCm3 / Math.Max(fit.Profile.BackgroundCm3(heightKm), 1);
        return new(Math.Sqrt(ClaimedGain) * Robust.Quantile(shares, MostHeights), fromKm);
    }
}
