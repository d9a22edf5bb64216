namespace IonoHil.Compare.Inference;

/// <summary>
/// Estimates the noise and the size of each family by maximising the marginal likelihood of the linearised
/// fit. Unlike statistics of the residual, that allows for the correlated noise that the fit has already absorbed.
/// </summary>
internal sealed class Tuner<T>
    where T : IPrediction<T>
{
    /// <summary>With fewer values than this a channel keeps the noise that it has.</summary>
    private const int FewestPoints = 5;

    private readonly Fit<T> fit;
    private readonly double[][] weights;
    private readonly Part?[] parts;
    private Assumptions assumptions;

    private Tuner(Fit<T> fit)
    {
        (this.fit, assumptions) = (fit, fit.Assumptions);
        static double[] WithoutOutliers(Misfit misfit) =>
            [.. misfit.Weights.Select((weight, i) => misfit.IsOutlier(i) ? 0 : weight)];
        weights = [.. fit.Misfits.Select(WithoutOutliers)];
        parts = [.. assumptions.Noise.Select((noise, k) => Points(k) < FewestPoints ? null : PartOf(k, Ladders.Nearest(noise)))];
    }

    public static Assumptions Tune(Fit<T> fit)
    {
        Tuner<T> tuner = new(fit);
        for (int k = 0; k < tuner.parts.Length; k++)
        {
            tuner.TuneNoise(k);
        }

        foreach (Family family in Family.Among(fit.Prediction.Parameters))
        {
            tuner.TuneSize(family);
        }

        Noise[] noise = [.. tuner.parts.Select((part, k) => part?.Noise ?? fit.Assumptions.Noise[k])];
        return tuner.assumptions with { Noise = noise };
    }

    private int Points(int channel) => weights[channel].Count(weight => weight > 0);

    private Part PartOf(int channel, Noise noise)
    {
        Whitener whitener = new Whitener(fit.Samples, noise with { White = 1 }).Weigh(weights[channel]);
        NormalEquations equations = new(fit.Prediction.Jacobian[channel], fit.Misfits[channel].Residuals, whitener);
        return new(noise, equations, whitener.LogDeterminant(), Points(channel), fit.Samples.Channels[channel]);
    }

    private double Deviance(Assumptions under, Part?[] with)
    {
        double[] precisions = [.. with.Select(part => Math.Pow(part?.Noise.White ?? 1, -2))];
        LinearPosterior posterior = new(
            fit.Prediction.Parameters, fit.Prediction.Unknowns, under, [.. with.Select(part => part?.Equations)], precisions);
        return posterior.Deviance + with.Sum(part => part?.NoisePrice ?? 0) + under.Deviance();
    }

    /// <summary>The best white level for a given shape of noise, with its deviance.</summary>
    private (Part Part, double Deviance) Levelled(int channel, Part part)
    {
        double floor = fit.Samples.Channels[channel].LeastNoise;
        Part At(double white) => part with { Noise = part.Noise with { White = Math.Max(white, floor) } };
        double Of(Part candidate) => Deviance(assumptions, [.. parts.Select((other, k) => k == channel ? candidate : other)]);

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

    private void TuneNoise(int channel)
    {
        if (parts[channel] is not { } start)
        {
            return;
        }

        var (best, deviance) = Levelled(channel, start);
        bool Improves(Noise noise)
        {
            if (noise == best.Noise)
            {
                return false;
            }

            var (part, trial) = Levelled(channel, PartOf(channel, noise));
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

        Climb((noise, rungs) => noise with { Ratio = Ladders.Next(Ladders.Ratios, noise.Ratio, rungs) });
        if (best.Noise.Ratio > 0)
        {
            Climb((noise, rungs) => noise with { Reach = Ladders.Next(Ladders.Reaches, noise.Reach, rungs) });
        }

        if (fit.Samples.Slopes.Any(slope => slope > 0))
        {
            Climb((noise, rungs) => noise with { SteepSlope = Ladders.Next(Ladders.SteepSlopes, noise.SteepSlope, -rungs) });
            Climb((noise, rungs) => noise with { RoughFactor = Ladders.Next(Ladders.RoughFactors, noise.RoughFactor, rungs) });
        }

        parts[channel] = best;
    }

    private void TuneSize(Family family)
    {
        double deviance = Deviance(assumptions, parts);
        foreach (double factor in (double[])[3, 1 / 3.0, 1.5, 1 / 1.5])
        {
            while (assumptions.WithSize(family, assumptions.Size(family) * factor) is var trial
                && Deviance(trial, parts) is var trialDeviance && trialDeviance < deviance - 0.05)
            {
                (assumptions, deviance) = (trial, trialDeviance);
            }
        }
    }

    /// <summary>One channel's equations for noise of a given shape and a white level of 1.</summary>
    private sealed record Part(Noise Noise, NormalEquations Equations, double LogDeterminant, int Points, Channel Prior)
    {
        /// <summary>What this noise adds to the deviance, whatever the residuals are.</summary>
        public double NoisePrice =>
            LogDeterminant + (2 * Points * Math.Log(Noise.White)) + Prior.Deviance(Noise);
    }
}
