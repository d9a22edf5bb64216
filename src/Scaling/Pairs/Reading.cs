using IonoHil.Core;
using IonoHil.Scaling.Physics;

namespace IonoHil.Scaling.Pairs;

/// <summary>One way to read a picture: F layers, one on another, each with its o and x traces.</summary>
/// <param name="Layers">The lowest first.</param>
/// <param name="LabelsSwapped">It takes the file's o for x, and x for o.</param>
/// <param name="Daylight">Says which lower layers may be F1.</param>
internal sealed record Reading(LayerPair[] Layers, bool LabelsSwapped, Daylight Daylight)
{
    /// <summary>
    /// ln of the number of distinct layers that could have been drawn, which the evidence must repay. An upper layer has fewer,
    /// since it begins where the lower one ends.
    /// </summary>
    private const double FirstLayerCost = 13, FurtherLayerCost = 4.5;

    /// <summary>−ln of the chance of a cusp that is not F1's: a disturbance, or a third layer.</summary>
    private const double StratificationCost = 3;

    /// <summary>
    /// −ln of the chance that a file's labels are the wrong way round, with a margin for what a shape can fake.
    /// </summary>
    private const double SwapCost = 8;

    /// <summary>ln of the odds of this reading against clutter alone.</summary>
    public double Evidence { get; } = Layers.Sum(layer => layer.Evidence) - FirstLayerCost - (LabelsSwapped ? SwapCost : 0)
        - Layers.Zip(Layers.Skip(1), JumpCost).Sum()
        - Layers[..^1]
        .Select((layer, i) => Layers[i + 1].IsTip ? 0
        : FurtherLayerCost + (Layers.Take(i + 1).Count(lower => !lower.IsTip) == 1 && Daylight.MayBeFoF1(layer.Shape.EndMhz) ? 0
        : StratificationCost)).Sum();

    public double CriticalMhz => Layers[^1].Shape.CriticalMhz;

    /// <summary>The highest layer that is one of its own.</summary>
    public LayerPair TopLayer => Layers.Last(layer => !layer.IsTip);

    public IEnumerable<Claim> Claims => Layers.SelectMany(layer => layer.Claims);

    /// <summary>A wave's virtual height, and its slope per e-fold of frequency.</summary>
    public (double HeightKm, double SlopeKm) At(Wave wave)
    {
        LayerPair layer = Array.Find(Layers, layer => wave.PlasmaMhz < layer.Shape.EndMhz * layer.Shape.Scale(wave.Mode))
            ?? Layers[^1];
        LayerTerms terms = layer.Shape.Terms(wave);
        return (terms.HeightKm(layer.HeightsKm), terms.SlopeKm(layer.HeightsKm));
    }

    /// <summary>Only at a cusp can a trace jump. Elsewhere a reading that does has stepped over to another trace.</summary>
    private static double JumpCost(LayerPair lower, LayerPair upper)
    {
        const double NearRatio = 1.05, FreeKm = 35, SpreadKm = 6, CuspShare = 0.96;
        double cost = 0;
        foreach (WaveMode mode in WaveModes.Both)
        {
            // Claims are in falling order.
            Claim last = lower.Claims.Find(claim => claim.Wave.Mode == mode),
                first = upper.Claims.FindLast(claim => claim.Wave.Mode == mode);
            if (last.Peak is not null && first.Peak?.FrequencyMhz < NearRatio * last.Peak.FrequencyMhz
                && (upper.IsTip || last.Wave.PlasmaMhz < CuspShare * lower.Shape.CriticalMhz * lower.Shape.Scale(mode)))
            {
                cost += Math.Pow(Math.Max(Math.Abs(first.Peak.HeightKm - last.Peak.HeightKm) - FreeKm, 0) / SpreadKm, 2);
            }
        }

        return cost;
    }
}
