namespace IonoHil.Compare;

/// <summary>
/// Estimates the noise and the size of each family of corrections by maximising the marginal likelihood of the linearised
/// fit. Unlike statistics of the residual, that allows for the correlated noise that the fit has already absorbed.
/// </summary>
internal sealed class Tuner
{
    private static readonly double[] Ratios = [0, 0.2, 0.35, 0.6, 1, 1.6, 2.5, 4, 6.5, 10];
    private static readonly double[] CorrelationsMhz = [0.04, 0.1, 0.3, 0.8, 2];
    private static readonly double[] SteepnessesKmPerMhz = [100, 300, 1000, 3000];
    private static readonly double[] LowFactors = [1, 1.8, 3.5, 7];

    /// <summary>Correlation must raise the likelihood by this much to be believed.</summary>
    private const double CorrelationPrice = 1.5;

    /// <summary>With fewer values than this an observable keeps the noise that it has.</summary>
    private const int FewestPoints = 5;

    private readonly Fit fit;
    private readonly double[][] weights;
    private readonly Part?[] parts;
    private Assumptions assumptions;

    private Tuner(Fit fit)
    {
        (this.fit, assumptions) = (fit, fit.Assumptions);
        static double[] WithoutOutliers(Misfit misfit) =>
            [.. misfit.Weights.Select((weight, i) => misfit.IsOutlier(i) ? 0 : weight)];
        weights = [.. fit.Misfits.Select(WithoutOutliers)];
        parts = [.. assumptions.Noise.Select((noise, k) => Points(k) < FewestPoints ? null : PartOf(k, OnLadders(noise)))];
    }

    public static Assumptions Tune(Fit fit)
    {
        Tuner tuner = new(fit);
        for (int k = 0; k < Observable.Count; k++)
        {
            tuner.TuneNoise(k);
        }

        foreach (Family family in fit.Sky.Parameters.Select(parameter => parameter.Family).Distinct().Except([Family.None]))
        {
            tuner.TuneSize(family);
        }

        Noise[] noise = [.. tuner.parts.Select((part, k) => part?.Noise ?? fit.Assumptions.Noise[k])];
        return tuner.assumptions with { Noise = noise };
    }

    private static double Nearest(double[] ladder, double value) =>
        ladder.MinBy(rung => Math.Abs(rung - Math.Min(value, ladder[^1])));

    private static double Next(double[] ladder, double value, int rungs) =>
        ladder[Math.Clamp(Array.IndexOf(ladder, value) + rungs, 0, ladder.Length - 1)];

    private static Noise OnLadders(Noise noise) => noise with
    {
        Ratio = Nearest(Ratios, noise.Ratio),
        CorrelationMhz = Nearest(CorrelationsMhz, noise.CorrelationMhz),
        SteepKmPerMhz = Nearest(SteepnessesKmPerMhz, noise.SteepKmPerMhz),
    };

    private int Points(int observable) => weights[observable].Count(weight => weight > 0);

    private Part PartOf(int observable, Noise noise)
    {
        Whitener whitener = new Whitener(fit.Data, noise with { White = 1 }).Weigh(weights[observable]);
        NormalEquations equations = new(fit.Prediction.Jacobian[observable], fit.Misfits[observable].Residuals, whitener);
        return new(noise, equations, whitener.LogDeterminant(), Points(observable));
    }

    private double Deviance(Assumptions under, Part?[] with)
    {
        double[] precisions = [.. with.Select(part => Math.Pow(part?.Noise.White ?? 1, -2))];
        LinearPosterior posterior = new(fit.Sky, under, [.. with.Select(part => part?.Equations)], precisions);
        return posterior.Deviance + with.Sum(part => part?.NoisePrice ?? 0) + under.Deviance();
    }

    /// <summary>The best white level for a given shape of noise, with its deviance.</summary>
    private (Part Part, double Deviance) Levelled(int observable, Part part)
    {
        double floor = Assumptions.NoiseFloor[observable];
        Part At(double white) => part with { Noise = part.Noise with { White = Math.Max(white, floor) } };
        double Of(Part candidate) => Deviance(assumptions, [.. parts.Select((other, k) => k == observable ? candidate : other)]);

        // In x = ln σ² the deviance is close to a e⁻ˣ + n x with n the points, so its slope gives the minimum directly.
        const double Probe = 0.05;
        double deviance = Of(part);
        for (int round = 0; round < 4; round++)
        {
            double slope = (Of(At(part.Noise.White * Math.Exp(Probe / 2))) - deviance) / Probe;
            double ratio = Math.Clamp((1 - (slope / part.Points)) * Math.Exp(Probe / 2), 0.05, 100);
            Part moved = At(part.Noise.White * Math.Sqrt(ratio));
            (part, deviance) = (moved, Of(moved));
            if (Math.Abs(ratio - 1) < 0.15)
            {
                break;
            }
        }

        return (part, deviance);
    }

    private void TuneNoise(int observable)
    {
        if (parts[observable] is not { } start)
        {
            return;
        }

        var (best, deviance) = Levelled(observable, start);
        bool Improves(Noise noise)
        {
            if (noise == best.Noise)
            {
                return false;
            }

            var (part, trial) = Levelled(observable, PartOf(observable, noise));
            bool isBetter = trial < deviance - 0.1;
            (best, deviance) = isBetter ? (part, trial) : (best, deviance);
            return isBetter;
        }

        void Climb(Func<Noise, int, Noise> move)
        {
            foreach (int direction in (int[])[-1, 1])
            {
                bool moved = false;
                while (Improves(move(best.Noise, direction)))
                {
                    moved = true;
                }

                if (moved)
                {
                    return;
                }
            }
        }

        Climb((noise, rungs) => noise with { Ratio = Next(Ratios, noise.Ratio, rungs) });
        if (best.Noise.Ratio > 0)
        {
            Climb((noise, rungs) => noise with { CorrelationMhz = Next(CorrelationsMhz, noise.CorrelationMhz, rungs) });
        }

        if (fit.Data.HasHeights)
        {
            Climb((noise, rungs) => noise with { SteepKmPerMhz = Next(SteepnessesKmPerMhz, noise.SteepKmPerMhz, -rungs) });
            Climb((noise, rungs) => noise with { LowFactor = Next(LowFactors, noise.LowFactor, rungs) });
        }

        parts[observable] = best;
    }

    private void TuneSize(Family family)
    {
        double deviance = Deviance(assumptions, parts);
        foreach (double factor in (double[])[3, 1 / 3.0, 1.5, 1 / 1.5])
        {
            while (assumptions.WithSize(family, assumptions.Sizes[(int)family] * factor) is var trial
                && Deviance(trial, parts) is var trialDeviance && trialDeviance < deviance - 0.05)
            {
                (assumptions, deviance) = (trial, trialDeviance);
            }
        }
    }

    /// <summary>One observable's equations for noise of a given shape and a white level of 1.</summary>
    private sealed record Part(Noise Noise, NormalEquations Equations, double LogDeterminant, int Points)
    {
        /// <summary>What this noise adds to the deviance, whatever the residuals are.</summary>
        public double NoisePrice =>
            LogDeterminant + (2 * Points * Math.Log(Noise.White)) + (Noise.Ratio > 0 ? CorrelationPrice : 0);
    }
}
