using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Core.Numerics;
using IonoHil.Sim;

namespace IonoHil.Compare.Search;

/// <summary>A matched filter for a further disturbance, at every height that the echoes reach.</summary>
internal static class BumpScan
{
    public static double[] HalfWidthsKm { get; } = [5, 9, 15];

    public static List<Bump> Run(Fit fit, double lowestKm, params double[] halfWidthsKm)
    {
        double[] reachedKm = [.. Enumerable.Range(0, fit.Samples.Count).Select(fit.Prediction.SourceKm)];
        double fromKm = Math.Max(Robust.Quantile(reachedKm, 0) - 5, lowestKm), toKm = Robust.Quantile(reachedKm, 1) + 5;
        List<Disturbance> trials = [];
        foreach (double halfWidthKm in halfWidthsKm)
        {
            for (double heightKm = fromKm; heightKm <= toKm; heightKm += halfWidthKm / 2)
            {
                trials.Add(new(1, heightKm, halfWidthKm));
            }
        }

        List<ProfileChange> shapes = [.. trials.Select(trial => ProfileChange.Gaussian(trial.HeightKm, trial.HalfWidthKm))];
        double[][][] effects = fit.Prediction.Effects(shapes);
        LinearPosterior posterior = fit.Posterior;
        double[] whitened = new double[fit.Samples.Count];
        List<Bump> bumps = [];
        for (int t = 0; t < trials.Count; t++)
        {
            // The Schur complement of the new unknown: what the data say of it that the others cannot take up.
            double[] coupling = new double[fit.Sky.Values.Length];
            double priorCm3 = Gaussian.ShareSpread * Math.Max(fit.Profile.BackgroundCm3(trials[t].HeightKm), 1e3);
            double precision = Math.Pow(priorCm3, -2), pull = 0;
            for (int k = 0; k < fit.Misfits.Length; k++)
            {
                if (fit.Equations[k] is { } equations)
                {
                    fit.Misfits[k].Whitener.Apply(effects[k][t], whitened);
                    double[] projection = equations.Project(whitened);
                    for (int i = 0; i < coupling.Length; i++)
                    {
                        coupling[i] += projection[i];
                    }

                    precision += Dots.Of(whitened, whitened);
                    pull += Dots.Of(whitened, fit.Misfits[k].Whitened);
                }
            }

            precision -= posterior.Precision.Variance(coupling);
            double densityCm3 = (pull - Dots.Of(coupling, posterior.Step)) / precision;
            if (precision > 0)
            {
                double[] Step() =>
                    [.. posterior.Step.Zip(posterior.Precision.Solve(coupling), (step, yield) => step - (densityCm3 * yield))];
                bumps.Add(new(trials[t] with { DensityCm3 = densityCm3 }, 1 / Math.Sqrt(precision), Step));
            }
        }

        return bumps;
    }

    /// <summary>The strongest few that differ in sign or in height.</summary>
    public static List<Bump> Distinct(IEnumerable<Bump> bumps, int count)
    {
        List<Bump> kept = [];
        foreach (Bump bump in bumps.OrderByDescending(bump => bump.Gain))
        {
            Disturbance trial = bump.Disturbance;
            if (kept.Count < count && !kept.Exists(other => other.Disturbance.DensityCm3 * trial.DensityCm3 > 0
                && Math.Abs(other.Disturbance.HeightKm - trial.HeightKm) < Math.Max(other.Disturbance.HalfWidthKm, 8)))
            {
                kept.Add(bump);
            }
        }

        return kept;
    }
}
