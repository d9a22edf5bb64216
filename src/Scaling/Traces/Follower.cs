using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Core.Recordings;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Pairs;
using IonoHil.Scaling.Physics;

namespace IonoHil.Scaling.Traces;

/// <summary>Follows each mode's F trace along a reading's curve, through whatever bends the curve lacks.</summary>
internal static class Follower
{
    /// <summary>A disturbance or a ledge takes a trace some 20 km off a smooth layer's, over a fifth of its frequency.</summary>
    private static readonly ChainRule Rule =
        new(StartKm: 10, SlopeKm: 140, MemoryFolds: 0.2, LongestGapFolds: 0.1, double.PositiveInfinity);

    /// <summary>A cusp's tip is seldom seen further from the curve, and a second hop never nearer.</summary>
    private const double GateKm = 130;

    /// <summary>At this distance from the curve a peak counts for half.</summary>
    private const double BesideKm = 18;

    /// <summary>An echo from under this height that is also under the curve is the E region's.</summary>
    private const double ERegionKm = 170;

    /// <summary>The curve's slope may be wrong by this share over one bin.</summary>
    private const double SlopeError = 0.5;

    /// <summary>The error of the curve right at a cusp.</summary>
    private const double CuspKm = 30;

    /// <summary>The rarity left to an unlabelled peak that lies much nearer to the other mode's curve.</summary>
    private const double OtherModeFactor = 0.03;

    /// <summary>The o trace and then the x trace, from the peaks that are not yet taken. Marks those that it takes.</summary>
    public static Peak[][] Run(Picture picture, Reading reading, bool[] taken)
    {
        Link?[][] links = [.. WaveModes.Both.Select(mode => Links(picture, reading, mode))];
        Peak[] Follow(WaveMode mode)
        {
            IEnumerable<Link> open =
                from peak in picture.Peaks
                where !taken[peak.Index] && links[(int)mode][peak.Index] is not null
                let own = links[(int)mode][peak.Index]!.Value
                select links[(int)mode.Other()][peak.Index] is { } other && Fit(other) > 3 * Fit(own)
                    ? own with { RarityKm = own.RarityKm * Math.Max(Fit(own) / Fit(other), OtherModeFactor) }
                    : own;
            double firstMhz = reading.Claims.Where(claim => claim.Wave.Mode == mode).Select(claim => claim.Peak.FrequencyMhz)
                .DefaultIfEmpty(double.NaN).Min();
            Peak[] trace = double.IsNaN(firstMhz) ? []
                : Attached(Smooth(Near(new ChainFinder([.. open], Rule).Next().Peaks, links[(int)mode]), picture), firstMhz);
            Array.ForEach(trace, peak => taken[peak.Index] = true);
            return trace;
        }

        Peak[] o = Follow(WaveMode.Ordinary), x = Follow(WaveMode.Extraordinary);
        if (Crossings.Borrowed(o, x, taken) is { Length: > 0 } borrowed)
        {
            Array.ForEach([.. o.Except(borrowed)], peak => taken[peak.Index] = false);
            (o, x) = (Follow(WaveMode.Ordinary), [.. x.Concat(borrowed).OrderBy(peak => peak.Index)]);
        }

        return Crossings.Untangled([o, x], reading);
    }

    /// <summary>
    /// Without the stretches that the trace jumps to and that never come near the curve: those are other traces.
    /// </summary>
    private static Peak[] Near(Peak[] trace, Link?[] links)
    {
        const double JumpKm = 35;
        double Offset(Peak peak) => links[peak.Index]!.Value.OffsetKm;
        bool IsNear(Peak peak) => Math.Abs(Offset(peak)) < JumpKm + Math.Sqrt(links[peak.Index]!.Value.VarianceKm2);
        int stretch = 0;
        return [.. trace.Select(
            (peak, i) => (Peak: peak, Stretch: stretch += i > 0 && Math.Abs(peak.HeightKm - trace[i - 1].HeightKm) > JumpKm
                && peak.FrequencyMhz > (1 + Bins.Width) * trace[i - 1].FrequencyMhz ? 1 : 0))
            .GroupBy(entry => entry.Stretch, entry => entry.Peak).Where(part => part.Any(IsNear)).SelectMany(part => part)];
    }

    /// <summary>Without the stretches that pick their way through the scatter behind another trace.</summary>
    private static Peak[] Smooth(Peak[] trace, Picture picture)
    {
        const int Reach = 5;
        const double ScatterDb = 6;
        bool IsScatter(int i) => trace[i].BehindDb > ScatterDb && Robust.Scatter(
            [.. trace[Math.Max(i - Reach, 0)..Math.Min(i + Reach + 1, trace.Length)].Select(peak => peak.HeightKm)])
                > 0.8 * picture.StepKm;
        return [.. trace.Where((_, i) => !IsScatter(i))];
    }

    /// <summary>
    /// Below the reading's first echo there is no curve to vouch for a peak, so the trace goes on only while unbroken.
    /// </summary>
    private static Peak[] Attached(Peak[] trace, double firstMhz)
    {
        int first = trace.TakeWhile(peak => peak.FrequencyMhz < firstMhz).Count();
        while (first > 0 && first < trace.Length && (trace[first].Column.Index - trace[first - 1].Column.Index <= 2
            || trace[first].FrequencyMhz < (1 + (3 * Bins.Width)) * trace[first - 1].FrequencyMhz))
        {
            first--;
        }

        return trace[first..];
    }

    /// <summary>A trace may leave the curve for a while, but one that runs far beside it is another trace.</summary>
    private static double Nearness(double offsetKm, double steepKm) =>
        1 / (1 + (offsetKm * offsetKm / ((BesideKm * BesideKm) + (4 * steepKm * steepKm))));

    private static double Fit(Link link) =>
        PairScorer.Density(link.OffsetKm, link.VarianceKm2 + (Rule.StartKm * Rule.StartKm / 4));

    private static Link?[] Links(Picture picture, Reading reading, WaveMode mode)
    {
        var links = new Link?[picture.Peaks.Length];
        LayerShape top = reading.Layers[^1].Shape;
        double endMhz = top.CriticalMhz * top.Scale(mode) * (1 + Bins.Width);
        Claim lowest = reading.Claims.Where(claim => claim.Wave.Mode == mode).DefaultIfEmpty(reading.Claims.First())
            .MinBy(claim => claim.Wave.PlasmaMhz);
        foreach (Column column in picture.Columns.Where(
            column => column.Peaks.Count > 0 && column.WaveOf(mode)?.PlasmaMhz < endMhz))
        {
            // Below its first echo the curve is no more than a guess, and is held level.
            Wave wave = column.WaveOf(mode)!;
            var (curveKm, slopeKm) = reading.At(wave.PlasmaMhz < lowest.Wave.PlasmaMhz ? lowest.Wave : wave);
            double steepKm = SlopeError * Math.Abs(slopeKm) * Bins.Width;

            // Which side of a cusp a column is on is itself unsure.
            bool isAtCusp = reading.Layers.Any(layer => layer.Shape.EndMhz == layer.Shape.CriticalMhz
                && Math.Abs((wave.PlasmaMhz / (layer.Shape.EndMhz * layer.Shape.Scale(mode))) - 1) < Bins.Width / 2);
            steepKm = Math.Max(steepKm, isAtCusp ? CuspKm : 0);
            foreach (Peak peak in column.Peaks.Where(
                peak => peak.RarityKm > 0 && Math.Abs(peak.HeightKm - curveKm) < GateKm + steepKm))
            {
                bool isOwn = peak.MayBe(mode, reading.LabelsSwapped);
                links[peak.Index] = isOwn && peak.HeightKm > Math.Min(ERegionKm, curveKm - Rule.StartKm)
                    ? new(peak, peak.RarityKm * Nearness(peak.HeightKm - curveKm, steepKm), peak.HeightKm - curveKm,
                        Chain.VarianceKm2(peak, picture) + (steepKm * steepKm))
                    : null;
            }
        }

        return links;
    }
}
