using IonoHil.Compare.Inference;
using IonoHil.Compare.Models.Moving;
using FoldFit = IonoHil.Compare.Inference.Fit<IonoHil.Compare.Models.Moving.FoldPrediction>;

namespace IonoHil.Compare.Search.Moving;

/// <summary>
/// Fits a front and a wave to one sounding's hooks and U traces. No linear filter finds a fold, so many starts are drawn, and the
/// better ones of each kind are taken further in rounds.
/// </summary>
internal static class FoldSearch
{
    /// <summary>
    /// How many fits of each kind enter each round, for how many steps, the noise in km at which they are judged, and whether
    /// half the probes will do.
    /// </summary>
    private static readonly (int Fits, int Steps, double NoiseKm, bool IsCoarse)[] Rounds =
        [(120, 0, 12, true), (24, 2, 10, true), (9, 6, 10, true), (5, 6, 3.5, false), (3, 8, 2.5, false)];

    private const int StepsPerScan = 2;

    /// <summary>A shape is shaken by this share of the difference between two starts, which keeps its outline.</summary>
    private const double ShakingShare = 0.15;

    /// <summary>The fit without a mover, and those with one, the likeliest first.</summary>
    public static (FoldFit Quiet, FoldFit[] Fits) Run(Frame frame, Folds data, CancellationToken cancellation)
    {
        MovingSky quiet = MeanBackground.Of([frame], 0, 0).Sky;
        Random random = new(1);
        Mover[] kinds = [new FrontMover(quiet.Stage), new WaveMover(quiet.Stage)];
        IEnumerable<int> draws = Enumerable.Range(0, Rounds[0].Fits);
        FoldFit[] fits = Narrowed(
            [.. kinds.SelectMany(mover => draws.Select(_ => quiet.With(mover, mover.Folding(random)!)))], data, cancellation);

        // A descent cannot make a fold that it lacks, so shapes that only come near are shaken and tried again.
        FoldFit[] near = Array.FindAll(fits, fit => !fit.Prediction.Data.IsCoarse && FoldEvidence.NearlyFollows(fit));
        if (near.Length > 0 && !near.Any(FoldEvidence.Follows))
        {
            fits = Narrowed([.. draws.Select(k => Shaken(near[k % near.Length].Prediction.Sky, random))], data, cancellation);
        }

        FoldFit still = new FoldFit(new(quiet, data), fits[0].Assumptions).Descend(Rounds[^1].Steps, 1);
        return (still, [.. fits.OrderBy(fit => fit.Deviance)]);
    }

    private static MovingSky Shaken(MovingSky sky, Random random)
    {
        Mover mover = sky.Movers[0];
        IEnumerable<double> steps = mover.Folding(random)!.Zip(mover.Folding(random)!, (a, b) => ShakingShare * (a - b));
        return sky.Without(0).With(mover, [.. sky.ValuesOf(0).Zip(steps, (value, step) => value + step)]);
    }

    private static FoldFit[] Narrowed(MovingSky[] starts, Folds data, CancellationToken cancellation)
    {
        static Assumptions Within(double noiseKm) => new(new Noise(noiseKm / 2, 0, 0.3, 1) { RoughFactor = 2 });
        Folds coarse = data.Coarser();
        FoldFit[] fits = Concurrent.Each(starts, sky => new FoldFit(new(sky, coarse), Within(Rounds[0].NoiseKm)));
        foreach (var (count, steps, noiseKm, isCoarse) in Rounds.Skip(1))
        {
            FoldFit Further(FoldFit fit)
            {
                cancellation.ThrowIfCancellationRequested();
                FoldPrediction start = fit.Prediction.Data.IsCoarse == isCoarse ? fit.Prediction : new(fit.Prediction.Sky, data);

                // A step only follows the rays that it has, so the sky is scanned for others after every few.
                fit = new(start, Within(noiseKm));
                for (int taken = 0; taken < steps; taken += StepsPerScan)
                {
                    FoldFit moved = fit.Descend(StepsPerScan, 1);
                    FoldFit next = moved == fit ? fit : new(new(moved.Prediction.Sky, start.Data), fit.Assumptions);
                    if (!(next.Cost < fit.Cost))
                    {
                        break;
                    }

                    fit = next;
                }

                return fit;
            }

            FoldFit[] hopeful = isCoarse ? fits : Array.FindAll(fits, FoldEvidence.MayFollow);
            if (hopeful.Length == 0)
            {
                break;
            }

            // Fronts of the two signs draw much the same folds, so each keeps half of their places.
            IEnumerable<FoldFit> better = hopeful
                .GroupBy(fit => (fit.Prediction.Sky.Movers[0].Kind, FoldEvidence.IsDepletion(fit)))
                .SelectMany(alike => alike.OrderBy(fit => fit.Cost + fit.Prediction.Surprise)
                    .Take(alike.Key.Kind == MoverKind.Front ? (count + 1) / 2 : count));
            fits = Concurrent.Each(better, Further);
        }

        return fits;
    }
}
