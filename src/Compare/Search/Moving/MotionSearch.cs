using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Compare.Models.Moving;
using IonoHil.Core.Numerics;
using IonoHil.Sim.Layered;

namespace IonoHil.Compare.Search.Moving;

/// <summary>The rivals for one window.</summary>
/// <param name="Quiet">The drifting background alone.</param>
/// <param name="Rivals">To the heights, the likeliest first. They differ in their first mover, and share any others.</param>
/// <param name="Gains">By how much each of the leader's movers lowered the deviance as it was added.</param>
internal sealed record MotionRivals(MovingFit Quiet, MovingFit[] Rivals, double[] Gains)
{
    /// <summary>The same to every channel; empty if there are only heights, or nothing moves.</summary>
    public MovingFit[] Joint { get; init; } = [];

    public MovingFit Leader => Joint.FirstOrDefault() ?? Rivals.FirstOrDefault() ?? Quiet;
}

/// <summary>Proposes, fits and weighs what moves in one window: nothing, a wave, a front or a blob, and then more.</summary>
internal sealed class MotionSearch(Action<double> progress, CancellationToken cancellation)
{
    /// <summary>More echoes than the first add less than the shapes' own error. The second number finds a fit's way.</summary>
    private const int MostEchoes = 1600, SketchEchoes = 500;

    /// <summary>
    /// A proposal must promise this fall of χ², about what its unknowns cost, and this share of the best one's.
    /// </summary>
    private const double LeastGain = 22, LeastShareOfBest = 0.35;

    /// <summary>A rival this far behind on the sketch does not catch up.</summary>
    private const double HopelessDeviance = 14;

    /// <summary>Two movers may share an hour, and each further hour has room for one more.</summary>
    private const double SpanPerMoverS = 3600;

    /// <summary>An echo this far from its ray may belong to another.</summary>
    public const double FarKm = 12;

    private const int MostRivals = 3;

    public MotionRivals Run(IReadOnlyList<Frame> frames, DateTimeOffset middle)
    {
        double cadenceS = Robust.Median(frames.Zip(frames.Skip(1), (one, next) => (next.Time - one.Time).TotalSeconds));
        var (start, mean) = MeanBackground.Of(frames, (middle - frames[0].Time).TotalSeconds, cadenceS);
        Sequence data = Sequence.Of(frames, middle, MostEchoes), sketch = data.Thinned(SketchEchoes);
        MovingFit quiet = On(new MovingFit(new(start, sketch), Sequence.Tolerant).Descend(10, 1), data).Retune(3, 4);
        Step(0.25);

        MovingFit[] rivals = Richer(quiet, mean, sketch, MostRivals);
        if (rivals.Length == 0)
        {
            return new(quiet, [], []);
        }

        Step(0.6);
        List<double> gains = [quiet.Deviance - rivals[0].Deviance];
        int mostMovers = 1 + (int)Math.Ceiling(2 * start.Stage.HalfSpanS / SpanPerMoverS);
        while (gains.Count < mostMovers && Richer(rivals[0], mean, sketch, 1) is [var more])
        {
            gains.Add(rivals[0].Deviance - more.Deviance);
            MovingSky sky = more.Prediction.Sky;
            MovingFit WithLast(MovingFit other) =>
                new MovingFit(other.Prediction.Of(other.Prediction.Sky.With(sky.Movers[^1], sky.ValuesOf(sky.Movers.Length - 1))),
                    more.Assumptions).Descend(4, 1);
            rivals =
            [
                .. rivals.Skip(1).Where(other => other.Deviance < rivals[0].Deviance + (2 * HopelessDeviance)).Select(WithLast)
                    .Append(more).OrderBy(fit => fit.Deviance),
            ];
        }

        Step(0.8);
        return new(quiet, rivals, [.. gains]) { Joint = Joint(rivals) };
    }

    private static MovingFit On(MovingFit fit, Sequence data) => new(new(fit.Prediction.Sky, data), fit.Assumptions);

    private static MovingFit Rematched(MovingFit fit) => new(fit.Prediction.Rematched(FarKm), fit.Assumptions);

    /// <summary>Whether two fits have found one mover: within a linear range in every unknown.</summary>
    private static bool AreSame(MovingFit one, MovingFit other)
    {
        var (a, b) = (one.Prediction.Sky, other.Prediction.Sky);
        int last = a.Movers.Length - 1;
        return a.Movers[last].Kind == b.Movers[last].Kind && a.ValuesOf(last).Zip(b.ValuesOf(last), a.Movers[last].Parameters)
            .All(pair => Math.Abs(pair.First - pair.Second) < 1.5 * pair.Third.Step);
    }

    private static MovingFit[] Distinct(IEnumerable<MovingFit> fits)
    {
        List<MovingFit> kept = [];
        foreach (MovingFit fit in fits.Where(fit => double.IsFinite(fit.Deviance)).OrderBy(fit => fit.Deviance))
        {
            kept.AddRange(kept.Exists(better => AreSame(better, fit)) ? [] : [fit]);
        }

        return [.. kept];
    }

    /// <summary>Fits with one mover more that are likelier than the fit itself, the likeliest first.</summary>
    private MovingFit[] Richer(MovingFit fit, DensityGrid mean, Sequence sketch, int most)
    {
        cancellation.ThrowIfCancellationRequested();
        MovingSky sky = fit.Prediction.Sky;
        MoverScan scan = new(fit);
        Mover[] kinds = [new WaveMover(sky.Stage), new FrontMover(sky.Stage), new BlobMover(sky.Stage, mean)];
        Proposal[] proposals =
            [.. kinds.SelectMany(scan.Best).Where(one => one.Gain > LeastGain).OrderByDescending(one => one.Gain)];
        IEnumerable<MovingSky> Starts(Proposal proposal)
        {
            var (mover, values) = proposal.Mover is FrontMover front
                ? front.InView(proposal.Values)
                : (proposal.Mover, proposal.Values);
            MovingSky moved = sky.With([.. sky.Values.Zip(proposal.Step, (value, move) => value + move)]);
            return mover.Headings(values).Select(headed => moved.With(mover, headed));
        }

        // A faint mover needs every echo. A plain one shows on the sketch, where its noise is no longer the quiet fit's.
        bool isFaint = proposals.Length > 0 && proposals[0].Gain < 4 * LeastGain;
        Sequence rough = isFaint ? fit.Prediction.Data : sketch;
        MovingFit[] first = Concurrent.Each(
            proposals.Where(one => one.Gain > LeastShareOfBest * proposals[0].Gain).Take(most == 1 ? 2 : 4).SelectMany(Starts),
            start => new MovingFit(new(start, rough), fit.Assumptions).Descend(isFaint ? 2 : 5, 2));
        cancellation.ThrowIfCancellationRequested();
        MovingFit[] fitted = Refined(first, most + 1);
        if (sky.Movers.Length == 0 && !Array.TrueForAll(fitted, one => one.Prediction.Sky.Movers[0] is WaveMover))
        {
            fitted = Distinct([.. fitted, .. Refined(Crests(sky, [.. fitted, .. Distinct(first)]), 2)]);
        }

        MovingFit[] whole = Distinct(Concurrent.Each(
            Hopeful(fitted, HopelessDeviance, most),
            one => Rematched(isFaint ? one : On(one, fit.Prediction.Data)).Descend(4, 1).Retune(2, 3)));
        return Array.FindAll(whole, one => one.Deviance < fit.Deviance);
    }

    private static MovingFit[] Refined(MovingFit[] fits, int most) => Distinct(Concurrent.Each(
        Hopeful(Distinct(fits), 3 * HopelessDeviance, most), one => Rematched(one).Descend(4, 1).Retune(2, 4)));

    /// <summary>
    /// Waves of which the first front among the fits may be one crest. The matched filter misses a slow, tilted wave: its rays
    /// leap from crest to crest, so that its harmonic promises more.
    /// </summary>
    private static MovingFit[] Crests(MovingSky quiet, MovingFit[] fits) => Concurrent.Each(
        from fit in fits.Where(fit => fit.Prediction.Sky.Movers[0] is FrontMover).Take(1)
        from values in ((FrontMover)fit.Prediction.Sky.Movers[0]).AsCrests(fit.Prediction.Sky.ValuesOf(0))
        select (Front: fit, Sky: quiet.With(new WaveMover(quiet.Stage), values)),
        one => new MovingFit(new(one.Sky, one.Front.Prediction.Data), one.Front.Assumptions).Descend(9, 2));

    private static IEnumerable<MovingFit> Hopeful(MovingFit[] fits, double behind, int most) =>
        fits.Where(fit => fit.Deviance < fits[0].Deviance + behind).Take(most);

    /// <summary>With amplitudes, Doppler shifts and directions. Directions alone tell a heading from its mirror image.</summary>
    private MovingFit[] Joint(MovingFit[] rivals)
    {
        MovingFit leader = new(rivals[0].Prediction.WithEveryChannel(), rivals[0].Assumptions);
        if (!leader.Prediction.Data.HasMoreThanHeights)
        {
            return [];
        }

        MovingFit Sided(MovingFit fit) => !fit.Prediction.Data.HasDirections
            ? fit
            : Enumerable.Range(0, fit.Prediction.Sky.Movers.Length).Aggregate(
            fit, (best, k) =>
                new[] { best, new(new(best.Prediction.Sky.Mirrored(k), best.Prediction.Data), best.Assumptions) }.MinBy(one =>
                    one.Cost)!);
        leader = Sided(leader).Retune(2, 2);
        cancellation.ThrowIfCancellationRequested();
        IEnumerable<MovingFit> others = Hopeful(rivals, HopelessDeviance, MostRivals).Skip(1)
            .Select(fit => Sided(new(fit.Prediction.WithEveryChannel(), leader.Assumptions)).Descend(2, 1));
        return [.. others.Append(leader).OrderBy(fit => fit.Deviance)];
    }

    private void Step(double share)
    {
        cancellation.ThrowIfCancellationRequested();
        progress(share);
    }
}
