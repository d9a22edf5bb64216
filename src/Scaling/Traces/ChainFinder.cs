using System.Runtime.CompilerServices;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Pairs;

namespace IonoHil.Scaling.Traces;

/// <summary>Finds the likeliest chain by dynamic programming, then the likeliest of the rest, and so on.</summary>
/// <param name="links">In the order of their peaks.</param>
/// <param name="rule">How the offset may change.</param>
internal sealed class ChainFinder(Link[] links, ChainRule rule)
{
    /// <summary>
    /// −ln of the chance of a peak in the next bin, of missing a bin, of a long gap, and of each e-fold of that gap.
    /// </summary>
    private const double LinkCost = 0.5, MissCost = 0.9, GapCost = 2.8, GapCostPerFold = 6;

    /// <summary>A sounder's coarse steps never make a gap of fewer columns too long. The most bound the work.</summary>
    private const int FewestGapColumns = 3, MostGapColumns = 24;

    /// <summary>The score of a link that an earlier chain took.</summary>
    private const double Spent = double.NegativeInfinity;

    /// <summary>The ln odds that a chain without a guide needs. Clutter can draw more of those than of layers.</summary>
    private const double LeastEvidence = 9.5;

    private const int MostChains = 8, FewestInChain = 3;

    private readonly double[] scores = new double[links.Length];
    private readonly double[] offsetsKm = Array.ConvertAll(links, link => link.OffsetKm);
    private readonly double[] folds = Array.ConvertAll(links, link => Math.Log(link.Peak.FrequencyMhz));
    private readonly int[] places = Array.ConvertAll(links, link => link.Peak.Column.Index), before = new int[links.Length];
    private bool isFirst = true;

    private bool IsGuided => double.IsFinite(rule.MemoryFolds);

    /// <summary>For each label, the best chain among some peaks, then the best of the rest, and so on.</summary>
    public static List<Chain> Among(IEnumerable<Peak> peaks, Picture picture, ChainRule rule)
    {
        List<Chain> chains = [];
        foreach (var labelled in peaks.Where(peak => peak.RarityKm > 0).GroupBy(peak => peak.Mode))
        {
            Link LinkOf(Peak peak) => new(peak, peak.RarityKm, peak.HeightKm, Chain.VarianceKm2(peak, picture));
            ChainFinder finder = new([.. labelled.Select(LinkOf)], rule);
            chains.AddRange(Enumerable.Range(0, MostChains).Select(_ => finder.Next())
                .TakeWhile(chain => chain is { Evidence: > LeastEvidence, Peaks.Length: >= FewestInChain }));
        }

        return chains;
    }

    public Chain Next()
    {
        int best = Score();
        double evidence = best < 0 ? 0 : scores[best];
        List<Peak> peaks = [];
        for (int i = best; i >= 0; i = before[i])
        {
            peaks.Add(links[i].Peak);
            scores[i] = Spent;
        }

        peaks.Reverse();
        return new([.. peaks], evidence);
    }

    /// <summary>Taking a chain away changes only the scores that were built on it. Returns the best link, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Score()
    {
        bool[] changed = new bool[links.Length];
        int best = -1, bestSettled = -1;
        for (int i = 0, settled = 0, first = 0; i < links.Length; i++)
        {
            for (; places[settled] != places[i]; settled++)
            {
                bestSettled = bestSettled < 0 || scores[settled] + (GapCostPerFold * folds[settled])
                    > scores[bestSettled] + (GapCostPerFold * folds[bestSettled]) ? settled : bestSettled;
            }

            while (places[i] - places[first] is var apart && (apart > MostGapColumns
                || folds[i] - folds[first] > rule.LongestGapFolds * (apart > FewestGapColumns ? 1 : FewestGapColumns)))
            {
                first++;
            }

            changed[i] = isFirst || scores[i] == Spent || (before[i] >= 0 && changed[before[i]]);
            if (changed[i] && scores[i] != Spent)
            {
                Attach(i, first, settled, bestSettled);
            }

            best = scores[i] > (best < 0 ? Spent : scores[best]) ? i : best;
        }

        isFirst = false;
        return best;
    }

    /// <summary>A link begins a chain, resumes the best one after a gap, or follows one of a range of links.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Attach(int i, int first, int end, int resumed)
    {
        Link link = links[i];
        double startKm2 = (rule.StartKm * rule.StartKm) + link.VarianceKm2;
        double opening = Math.Log(link.RarityKm * PairScorer.Density(IsGuided ? link.OffsetKm : 0, startKm2));
        double highest = Math.Log(Math.Max(link.RarityKm * PairScorer.Density(0, link.VarianceKm2), 1));
        double resuming = IsGuided && resumed >= 0
            ? scores[resumed] - GapCost - (GapCostPerFold * (folds[i] - folds[resumed]))
            : 0;
        var (best, from) = resuming > 0 ? (opening + resuming, resumed) : (opening, -1);
        double jumpKm = rule.LongestJumpKm;
        for (int j = end - 1; j >= first; j--)
        {
            if ((scores[j] + highest <= best) | (Math.Abs(link.OffsetKm - offsetsKm[j]) > jumpKm))
            {
                continue;
            }

            // Columns within one bin share their noise, so together they earn what one would.
            int columns = places[i] - places[j];
            double gap = folds[i] - folds[j], bins = Math.Min(gap / Bins.Width, columns), missed = bins * (columns - 1) / columns;
            double reached = scores[j] - Math.Min(MissCost * missed, GapCost + (GapCostPerFold * gap));
            if (reached + highest > best)
            {
                double gain = MathF.Log((float)(link.RarityKm * Density(links[j], link, gap))) - LinkCost;
                double score = reached + (gain > 0 ? gain * Math.Min(bins, 1) : gain);
                (best, from) = score > best ? (score, j) : (best, from);
            }
        }

        (scores[i], before[i]) = (best, from);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Density(in Link from, in Link to, double gapFolds)
    {
        double kept = 1 / (1 + (gapFolds / rule.MemoryFolds)), wanderKm = rule.SlopeKm * gapFolds * kept;
        return PairScorer.Density(
            to.OffsetKm - (kept * from.OffsetKm), from.VarianceKm2 + to.VarianceKm2 + (wanderKm * wanderKm));
    }
}
