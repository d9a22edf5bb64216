using System.Runtime.CompilerServices;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Pairs;

namespace IonoHil.Scaling.Traces;

/// <summary>A peak that a chain may take.</summary>
/// <param name="Peak">The peak.</param>
/// <param name="RarityKm">Its rarity as an echo of this chain.</param>
/// <param name="OffsetKm">Its height, less that of the curve which guides the chain, if one does.</param>
/// <param name="VarianceKm2">Of that offset about its neighbours'.</param>
internal readonly record struct Link(Peak Peak, double RarityKm, double OffsetKm, double VarianceKm2);

/// <summary>How a chain's offset changes with frequency: a random walk, which may be drawn back towards zero.</summary>
/// <param name="StartKm">The spread of its first offset.</param>
/// <param name="SlopeKm">The spread of its slope, per e-fold of frequency.</param>
/// <param name="MemoryFolds">An offset fades over this many e-folds; infinite for a chain that has no guide.</param>
/// <param name="LongestGapFolds">It bridges no wider gap, unless it has a guide to return to.</param>
/// <param name="LongestJumpKm">Nor does its offset jump further.</param>
internal sealed record ChainRule(
    double StartKm, double SlopeKm, double MemoryFolds, double LongestGapFolds, double LongestJumpKm);

/// <summary>The likeliest run of peaks, one to a column, found by dynamic programming.</summary>
/// <param name="Peaks">Rising in frequency.</param>
/// <param name="Evidence">ln of its odds against clutter, with the columns of one bin counted as one.</param>
internal sealed record Chain(Peak[] Peaks, double Evidence)
{
    /// <summary>
    /// −ln of the chance of a peak in the next bin, of missing a bin, of a long gap, and of each e-fold of that gap.
    /// </summary>
    private const double LinkCost = 0.5, MissCost = 0.9, GapCost = 2.8, GapCostPerFold = 6;

    /// <summary>A sounder's coarse steps never make a gap of fewer columns too long. The most bound the work.</summary>
    private const int FewestGapColumns = 3, MostGapColumns = 24;

    /// <param name="links">In the order of their peaks.</param>
    /// <param name="rule">How the offset may change.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Chain Best(Link[] links, ChainRule rule)
    {
        double[] scores = new double[links.Length], folds = Array.ConvertAll(links, link => Math.Log(link.Peak.FrequencyMhz));
        int[] before = new int[links.Length];
        bool isGuided = double.IsFinite(rule.MemoryFolds);
        int best = -1, bestSettled = -1;
        for (int i = 0, settled = 0; i < links.Length; i++)
        {
            Link link = links[i];
            for (; links[settled].Peak.Column != link.Peak.Column; settled++)
            {
                bestSettled = bestSettled < 0 || scores[settled] + (GapCostPerFold * folds[settled])
                    > scores[bestSettled] + (GapCostPerFold * folds[bestSettled]) ? settled : bestSettled;
            }

            double opening =
                Math.Log(link.RarityKm * PairScorer.Density(
                isGuided ? link.OffsetKm : 0, (rule.StartKm * rule.StartKm) + link.VarianceKm2));
            double highest = Math.Log(link.RarityKm * PairScorer.Density(0, link.VarianceKm2));
            double resuming = isGuided && bestSettled >= 0
                ? scores[bestSettled] - GapCost - (GapCostPerFold * (folds[i] - folds[bestSettled]))
                : 0;
            (scores[i], before[i]) = resuming > 0 ? (opening + resuming, bestSettled) : (opening, -1);
            for (int j = settled - 1; j >= 0; j--)
            {
                int columns = link.Peak.Column.Index - links[j].Peak.Column.Index;
                double gap = folds[i] - folds[j];
                if (columns > MostGapColumns || gap > rule.LongestGapFolds * (columns > FewestGapColumns ? 1 : FewestGapColumns))
                {
                    break;
                }

                // Columns within one bin share their noise, so together they earn what one would.
                double bins = Math.Min(gap / Bins.Width, columns), missed = bins * (columns - 1) / columns;
                double reached = scores[j] - Math.Min(MissCost * missed, GapCost + (GapCostPerFold * gap));
                if (reached + Math.Max(highest, 0) <= scores[i]
                    || Math.Abs(link.OffsetKm - links[j].OffsetKm) > rule.LongestJumpKm)
                {
                    continue;
                }

                double gain = Math.Log(link.RarityKm * Density(links[j], link, gap, rule)) - LinkCost;
                if (reached + (gain > 0 ? gain * Math.Min(bins, 1) : gain) is var score && score > scores[i])
                {
                    (scores[i], before[i]) = (score, j);
                }
            }

            best = best < 0 || scores[i] > scores[best] ? i : best;
        }

        List<Peak> peaks = [];
        for (int i = best; i >= 0; i = before[i])
        {
            peaks.Add(links[i].Peak);
        }

        peaks.Reverse();
        return best < 0 ? new([], 0) : new([.. peaks], scores[best]);
    }

    /// <summary>The scatter of one peak's height about its trace.</summary>
    public static double VarianceKm2(Peak peak, Picture picture) =>
        2 + (picture.StepKm * picture.StepKm / 6) + (peak.ExtentKm * peak.ExtentKm / 6);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Density(in Link from, in Link to, double gapFolds, ChainRule rule)
    {
        double kept = 1 / (1 + (gapFolds / rule.MemoryFolds)), wanderKm = rule.SlopeKm * gapFolds * kept;
        return PairScorer.Density(
            to.OffsetKm - (kept * from.OffsetKm), from.VarianceKm2 + to.VarianceKm2 + (wanderKm * wanderKm));
    }
}
