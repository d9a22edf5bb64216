using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Sim;

namespace IonoHil.Compare.Search;

/// <summary>Fits rival skies to a sketch of the echoes, and the likely ones to all of them.</summary>
/// <param name="data">The echoes, with the one observable that the rivals are weighed by.</param>
/// <param name="approach">Gives the sketch, and the noise to start from.</param>
/// <param name="lowestKm">No Gaussian is proposed under this height.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class RivalSearch(Observations data, Approach approach, double lowestKm, CancellationToken cancellation)
{
    /// <summary>Fits that are this far behind the leader do not catch up: after a first descent, untraced, on the sketch.</summary>
    private const double HopelessAtFirst = 40, HopelessUntraced = 30, HopelessOnSketch = 16;

    /// <summary>Fits that differ by less on the sketch may change places on all the echoes.</summary>
    private const double NearOnSketch = 8;

    /// <summary>About what a part costs in prior odds and unknowns.</summary>
    public const double IdleDeviance = 10;

    private const int MostRounds = 4, MostConfirmed = 6, MostFinalists = 5, MostDeepened = 2;

    private readonly List<(Disturbance One, double Deviance)> deepened = [];
    private Fit[] pool = [];

    public Observations Sketch { get; } = approach.SketchOf(data);

    /// <summary>The likeliest first.</summary>
    public IReadOnlyList<Fit> Pool => pool;

    /// <summary>Fits these to the sketch. The best without any disturbance is kept however unlikely, as the yardstick.</summary>
    public void Add(IEnumerable<Sky> starts)
    {
        cancellation.ThrowIfCancellationRequested();
        Fit[] rough =
            Kinship.Distinct(Concurrent.Each(starts, sky => SkyFits.Start(sky, Sketch, approach.Start).Descend(14, 1)));
        double leastDeviance = rough.Concat(pool.Take(1).Select(fit => fit.With(approach.Start)))
            .Select(fit => fit.Deviance).DefaultIfEmpty().Min();
        Fit[] yardsticks =
            [.. rough.Where(fit => IsCalm(fit) && !pool.Any(old => IsCalm(old) && old.Sky.Origin == fit.Sky.Origin))
            .DistinctBy(fit => fit.Sky.Origin)];
        IEnumerable<Fit> hopeful = rough.Where(fit => yardsticks.Contains(fit) || fit.Deviance < leastDeviance + HopelessAtFirst);
        pool = Kinship.Distinct([.. pool, .. Concurrent.Each(hopeful, fit => fit.Retune(3, 8))]);
    }

    /// <summary>Tries the neighbours of each background's leader until none takes the lead, and last its Chapman form.</summary>
    public void Explore(Landmarks? marks)
    {
        List<Fit> explored = [];
        double freshDeviance = double.NaN;
        for (int round = 0; round < MostRounds; round++)
        {
            foreach (Fit leader in pool.DistinctBy(fit => fit.Sky.Origin).ToArray())
            {
                if (!explored.Exists(fit =>
                    Kinship.AreSame(fit.Sky, leader.Sky) && fit.Deviance < leader.Deviance + HopelessOnSketch))
                {
                    explored.Add(leader);

                    // What was tried about a much worse leader may have lost for that one's background alone.
                    bool afresh = round == 0 || leader.Deviance < freshDeviance - NearOnSketch;
                    freshDeviance = afresh && leader.Sky.Origin == Origin.Fitted ? leader.Deviance : freshDeviance;
                    AddNeighbours(leader, marks, afresh);
                    AddDepths(leader.Sky.Origin);
                }
            }

            // What was found on a background that could give way may fit the held one too.
            if (pool[0].Sky is { Origin: Origin.Loosened, Gaussians.Length: > 0 } loose
                && Array.Find(pool, fit => fit.Sky.Origin == Origin.Held && IsCalm(fit)) is { } held)
            {
                Add([loose.Disturbances.Aggregate(held.Sky, (sky, one) =>
                    sky.With(one, held.Profile.BackgroundCm3(one.HeightKm)))]);
            }

            if (round == 0 && data.HasXHeights)
            {
                Add([pool[0].Sky.WithOtherFall()]);
            }
        }

        if (marks is not null && Array.Find(pool, fit => fit.Sky.Origin == Origin.Fitted) is { } fitted)
        {
            Add(ChapmanProposals.About(fitted, marks, lowestKm));
        }
    }

    /// <summary>The rivals on all the echoes, the likeliest first. A calm, a held and a contrary one are yardsticks.</summary>
    public Fit[] Finish()
    {
        cancellation.ThrowIfCancellationRequested();
        IEnumerable<Fit> Contrary(Disturbance one) => pool.Where(fit => fit.Deviance < pool[0].Deviance + HopelessUntraced
            && fit.Sky.Marks is not null && Kinship.Contests(fit, one)).Take(1);
        IEnumerable<Fit> finalists = pool
            .Where(fit => fit.Deviance < pool[0].Deviance + HopelessOnSketch && !IsIdle(fit) && !Kinship.AddsNothing(fit, pool))
            .Take(MostFinalists).Union(pool.Where(IsCalm).Take(1)).Union(pool.Where(fit => fit.Sky.Origin == Origin.Held).Take(1))
            .Union(pool[0].Sky.Disturbances.SelectMany(Contrary));
        Fit Settled(Fit fit) => Trusted((Sketch == data ? fit : fit.Retune(2, 4)).Descend(6, 0.3));
        static Noise Shape(Fit fit) => fit.Assumptions.Noise[Observable.Height] with { White = 0, Reach = 0 };
        Fit leader = Settled(pool[0].On(data).Descend(3, 1));

        // A rival that had the leader's shape of noise on the sketch keeps to it. One that overtakes it needs its own.
        Fit Finished(Fit fit)
        {
            if (Sketch == data || fit.Deviance > pool[0].Deviance + HopelessOnSketch || Shape(fit) != Shape(pool[0]))
            {
                Fit own = fit.On(data).Descend(3, 1);
                own = Sketch == data ? own : own.Retune(1, 2);
                return Sketch == data || own.Deviance < leader.Deviance + HopelessUntraced ? Settled(own) : own;
            }

            Fit near = fit.With(fit.Assumptions with { Noise = leader.Assumptions.Noise }).On(data).Descend(6, 0.5);
            return near.Deviance < leader.Deviance ? Settled(near) : near;
        }

        return Kinship.Distinct([leader, .. Concurrent.Each(finalists.Skip(1), Finished)]);
    }

    private void AddNeighbours(Fit leader, Landmarks? marks, bool afresh)
    {
        if (leader.Sky.Origin != Origin.Fitted || marks is null)
        {
            Add([
                .. Neighbours.Simpler(leader), .. Neighbours.Richer(leader, lowestKm), .. Depths.Jumped(leader),
                .. Neighbours.AtDelayPeak(leader.With(Observable.Tolerant), Sketch, lowestKm),
            ]);
            Confirm(afresh && !data.HasHeights
                ? [.. SmoothProposals.InMisfit(leader, lowestKm).Select(fit => fit.Retune(2)).OrderBy(fit => fit.Deviance)] : []);
            return;
        }

        Confirm(SmoothProposals.About(leader, marks, lowestKm, afresh));
        Fit best = pool.First(fit => fit.Sky.Origin == Origin.Fitted);
        Add([
            .. Depths.Jumped(best), .. Neighbours.Mirrored(best).Take(2), .. Neighbours.SplitPeak(best, Sketch, marks),
            .. data.HasXHeights ? GapMoves.Of(best, marks) : [],
            .. afresh ? CuspProposals.About(best, Sketch, marks, lowestKm) : [],
            .. Backgrounds.Passing(best.Sky) is var passing && passing != best.Sky ? [passing] : (Sky[])[],
        ]);
    }

    /// <summary>Tries other densities for the likeliest Gaussians that were not yet tried so.</summary>
    private void AddDepths(Origin origin)
    {
        Fit[] likely = Array.FindAll(pool, fit => fit.Sky.Origin == origin && fit.Deviance < pool[0].Deviance + NearOnSketch);
        foreach (Fit fit in likely.Where(fit => fit.Sky.Has<Gaussian>()).Take(MostDeepened))
        {
            cancellation.ThrowIfCancellationRequested();
            Gaussian part = Depths.Strongest(fit.Sky)!;
            Disturbance own = Gaussian.Of(fit.Sky.ValuesOf(part));
            if (!deepened.Exists(old => Kinship.AreSame(old.One, own) && old.Deviance < fit.Deviance + IdleDeviance))
            {
                deepened.Add((own, fit.Deviance));
                pool = Kinship.Distinct([.. pool, .. Concurrent.Each(Depths.Stepped(fit, part), one => one.Retune(2, 6))]);
            }
        }
    }

    /// <summary>Traces the proposals that promise to be likely, and better than their like in the pool.</summary>
    private void Confirm(Fit[] proposals)
    {
        cancellation.ThrowIfCancellationRequested();
        double leastDeviance = proposals.Concat(pool).Min(fit => fit.Deviance);
        IEnumerable<Fit> promising = proposals.Where(one => one.Deviance < leastDeviance + HopelessUntraced && !IsIdle(one)
            && !Kinship.AddsNothing(one, pool)
            && !Array.Exists(pool, fit => Kinship.AreSame(fit.Sky, one.Sky) && fit.Deviance < one.Deviance + 1));
        pool = Kinship.Distinct(
            [.. pool, .. Concurrent.Each(promising.Take(MostConfirmed), one => one.On(Sketch).Descend(10, 0.5).Retune(2, 6))]);
    }

    /// <summary>
    /// Whether it is a better rival with a further disturbance that gains it nothing. A ledge is never idle: its corner is too
    /// sharp for the sketch to judge.
    /// </summary>
    private bool IsIdle(Fit fit) => fit.Deviance > pool[0].Deviance + IdleDeviance
        && fit.Sky.Disturbing.Any(part =>
            Array.Exists(pool, better => better.Deviance < fit.Deviance && Kinship.AreSame(better.Sky, fit.Sky.Without(part))));

    /// <summary>A fit that doubts its steep echoes does not follow them, and so goes on doubting. It is made to try.</summary>
    private static Fit Trusted(Fit fit)
    {
        Noise noise = fit.Assumptions.Noise[Observable.Height];
        if (!Neighbours.DoubtsSteepEchoes(fit))
        {
            return fit;
        }

        Fit trusting = fit.With(fit.Assumptions.WithNoise(Observable.Height, noise with { SteepSlope = 10 * noise.SteepSlope }))
            .Descend(8, 1).Retune(2, 4);
        return trusting.Deviance < fit.Deviance ? trusting : fit;
    }

    private static bool IsCalm(Fit fit) => fit.Sky.IsCalm;
}
