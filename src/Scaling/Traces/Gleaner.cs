using IonoHil.Core;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Pairs;

namespace IonoHil.Scaling.Traces;

/// <summary>
/// Carries the F traces on by their own course, through the peaks that nothing has taken. A reading's smooth curve misses the
/// flanks of a sharp cusp, which tell most of a disturbance.
/// </summary>
internal sealed class Gleaner(Picture picture, bool labelsSwapped)
{
    /// <summary>A trace is carried over no more columns than this, or than fill a bin.</summary>
    private const int ReachColumns = 2;

    /// <summary>The next step may differ from the last by this share, and by this many km per e-fold of frequency.</summary>
    private const double SlopeError = 0.6, BendKm = 140;

    /// <summary>A peak must lie within so many standard deviations, and be this much likelier an echo than clutter.</summary>
    private const double GateSigmas = 2.5, LeastOdds = 5;

    /// <summary>The peaks that join a trace, the surest first. Marks them as taken.</summary>
    /// <param name="traces">The o trace and the x trace, rising in frequency.</param>
    /// <param name="taken">By index.</param>
    public List<(Peak Peak, WaveMode Mode)> Run(Peak[][] traces, bool[] taken)
    {
        List<Peak>[] grown = [.. traces.Select(trace => trace.ToList())];
        List<(Peak, WaveMode)> gleaned = [];
        PriorityQueue<(Peak Peak, WaveMode Mode), double> open = new();
        bool IsFree(Peak peak, WaveMode mode) => !taken[peak.Index] && Place(grown[(int)mode], peak) < 0;
        void OfferAround(Peak own, WaveMode mode) => open.EnqueueRange(
            from peak in picture.Around(own.Column, Reach(own)).ToArray().SelectMany(column => column.Peaks)
            where peak is { HeightKm: > Bins.LowestFKm, IsOnLine: false } && peak.MayBe(mode, labelsSwapped) && IsFree(peak, mode)
            let density = Density(grown[(int)mode], peak)
            where density * peak.RarityKm > LeastOdds
            select ((peak, mode), -density));
        foreach (WaveMode mode in WaveModes.Both.Take(traces.Length))
        {
            Array.ForEach(traces[(int)mode], own => OfferAround(own, mode));
        }

        while (open.TryDequeue(out var next, out _))
        {
            var (peak, mode) = next;
            List<Peak> trace = grown[(int)mode];
            if (IsFree(peak, mode) && Density(trace, peak) * peak.RarityKm > LeastOdds)
            {
                trace.Insert(~Place(trace, peak), peak);
                taken[peak.Index] = true;
                gleaned.Add(next);
                OfferAround(peak, mode);
            }
        }

        return gleaned;
    }

    /// <summary>The index of the trace's peak in the same column, or the complement of where one would go.</summary>
    private static int Place(List<Peak> trace, Peak peak) =>
        trace.BinarySearch(peak, Comparer<Peak>.Create((a, b) => a.Column.Index - b.Column.Index));

    private int Reach(Peak peak) => Math.Clamp((int)(Bins.Width / picture.StepFolds(peak.Column)), ReachColumns, 8);

    /// <summary>Per km, from the line through the two peaks under it, about it or over it, whichever suits it best.</summary>
    private double Density(List<Peak> trace, Peak peak)
    {
        int next = ~Place(trace, peak);
        return Enumerable.Range(next - 2, 3).Where(first => first >= 0 && first + 1 < trace.Count)
            .Select(first => Density(trace[first], trace[first + 1], peak)).DefaultIfEmpty().Max();
    }

    private double Density(Peak lower, Peak upper, Peak peak)
    {
        int[] columns = [.. new[] { lower, upper, peak }.Select(one => one.Column.Index).Order()];
        if (Math.Max(columns[1] - columns[0], columns[2] - columns[1]) > Reach(peak))
        {
            return 0;
        }

        double spanMhz = upper.FrequencyMhz - lower.FrequencyMhz, along = (peak.FrequencyMhz - lower.FrequencyMhz) / spanMhz;
        double steps = Math.Min(Math.Abs(along), Math.Abs(along - 1));
        double bentKm =
            steps * double.Hypot(SlopeError * (upper.HeightKm - lower.HeightKm), BendKm * spanMhz / peak.FrequencyMhz);
        double varianceKm2 = (bentKm * bentKm) + Chain.VarianceKm2(peak, picture)
            + (along * along * Chain.VarianceKm2(upper, picture)) + (Math.Pow(1 - along, 2) * Chain.VarianceKm2(lower, picture));
        double offKm = peak.HeightKm - double.Lerp(lower.HeightKm, upper.HeightKm, along);
        return offKm * offKm < GateSigmas * GateSigmas * varianceKm2 ? PairScorer.Density(offKm, varianceKm2) : 0;
    }
}
