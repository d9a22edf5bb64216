using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Physics;

namespace IonoHil.Scaling.Pairs;

/// <summary>What the layers already placed leave for the next one: its prior, and the peaks that it may claim.</summary>
internal sealed class Settings(Picture picture, Daylight daylight, PairScorer scorer)
{
    /// <summary>A trace's second hop begins at about this multiple of its usual height.</summary>
    private const double SecondHopRatio = 1.8;

    public Setting Alone { get; } = new(LayerPrior.F, new bool[scorer.PeakCount], IsLowest: true);

    public Setting Over(List<LayerPair> below)
    {
        LayerPair lower = below[^1];
        bool[] taken = TakenBy(below, withNeighbours: true);

        // A wave that passes a layer is delayed more than one that turns well inside it.
        double[] lowerKm = [.. lower.Claims.Select(claim => claim.Peak.HeightKm)];
        double floorKm = lower.Claims.Where(claim => claim.Wave.PlasmaMhz / lower.Shape.EndMhz is > 0.8 and < 0.9)
            .Select(claim => claim.Peak.HeightKm).DefaultIfEmpty(Robust.Quantile(lowerKm, 0)).Min();
        double ceilingKm = daylight.MayBeFoF1(lower.Shape.EndMhz) ? double.PositiveInfinity : ScatterFromKm(lower, lowerKm);

        // An x cusp is smeared over many heights, none of which is the next layer's o trace.
        double smearedFromMhz = lower.Claims.Any(
            claim => claim.Wave.Mode == WaveMode.Extraordinary && claim.Wave.PlasmaMhz > 0.93 * lower.Shape.CriticalMhz)
            ? 0.96 * lower.Shape.CriticalMhz * lower.Shape.Scale(WaveMode.Extraordinary)
            : double.PositiveInfinity;
        foreach (Peak peak in picture.Peaks)
        {
            taken[peak.Index] |= peak.IsBesideLine || peak.HeightKm < floorKm || peak.HeightKm > ceilingKm
                || (peak.Mode is null
                && peak.Column.WaveOf(WaveMode.Extraordinary)?.PlasmaMhz / smearedFromMhz is > 1 and < 1.05
                    && peak.Column.Peaks.Count(other => Math.Abs(other.HeightKm - peak.HeightKm) < Ambient.LocalKm) > 1);
        }

        return new(LayerPrior.Above(lower.Shape, lower.HeightsKm), taken,
            IsLowest: false)
        { HasExtraordinary = HasExtraordinary(below) };
    }

    /// <summary>
    /// A trace claims one peak in a bin. The others that lie on it, or in its spread, are no evidence for a new one.
    /// </summary>
    public bool[] TakenBy(IEnumerable<LayerPair> pairs, bool withNeighbours)
    {
        const double NearKm = 14;
        bool[] taken = new bool[scorer.PeakCount];
        foreach (Claim claim in pairs.SelectMany(pair => pair.Claims))
        {
            taken[claim.Peak.Index] = true;
            double plasmaMhz = claim.Wave.PlasmaMhz, reachKm = NearKm + claim.Peak.ExtentKm;
            foreach (Bin bin in withNeighbours
                ? scorer.BinsOf(claim.Wave.Mode).Between(plasmaMhz * (1 - Bins.Width), plasmaMhz * (1 + Bins.Width)) : [])
            {
                foreach (Slot slot in bin.Slots)
                {
                    taken[slot.Peak.Index] |= Math.Abs(slot.Peak.HeightKm - claim.Peak.HeightKm) < reachKm
                        && slot.Peak.Mode == claim.Peak.Mode;
                }
            }
        }

        return taken;
    }

    public static bool HasExtraordinary(List<LayerPair> layers) =>
        layers.Sum(layer => layer.Claims.Count(claim => claim.Wave.Mode == WaveMode.Extraordinary)) > 1;

    /// <summary>
    /// The height of the scatter that follows a layer's second hop and runs on past its end; infinite if there is none.
    /// </summary>
    private double ScatterFromKm(LayerPair layer, double[] heightsKm)
    {
        const double TopShare = 0.85, ScatterPeaks = 5;
        double fromKm = SecondHopRatio * Robust.Median(heightsKm);
        IEnumerable<Column> top = picture.Columns.Where(column => column.FrequencyMhz / layer.Shape.EndMhz is > TopShare and < 1);
        return Robust.Median(
            top.Select(column => (double)column.Peaks.Count(
            peak => peak.HeightKm > fromKm && peak is { IsLone: false, IsTrailing: true }))) > ScatterPeaks
            ? fromKm
            : double.PositiveInfinity;
    }
}
