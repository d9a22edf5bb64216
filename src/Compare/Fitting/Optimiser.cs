using IonoHil.Core.Numerics;

namespace IonoHil.Compare;

/// <summary>Levenberg-Marquardt descent on a fit's robust cost.</summary>
internal static class Optimiser
{
    /// <summary>A step of more than this many linear ranges is not tried, but damped further.</summary>
    private const double LongestReach = 5;

    /// <summary>Descends under the fit's assumptions until a step gains less than <paramref name="enough"/> in χ².</summary>
    public static Fit Descend(this Fit fit, int iterations, double enough = 0.2)
    {
        double damping = 1;
        for (int iteration = 0, slow = 0; iteration < iterations && slow < 2; iteration++)
        {
            Fit? better = null;
            for (int attempt = 0; attempt < 7 && better is null; attempt++)
            {
                LinearPosterior linear = fit.Damped(damping);
                double expected = Cholesky.Dot(linear.Step, linear.Gradient);
                if (!(expected > enough / 2))
                {
                    return fit;
                }

                double reach = Reach(fit.Sky, linear.Step);
                if (reach > LongestReach)
                {
                    damping = Math.Max(damping * 8, 1);
                    attempt -= damping < 1e12 ? 1 : 0;
                    continue;
                }

                Fit trial = fit.With(fit.Sky.Moved(linear.Step));
                bool fellShort = fit.Cost - trial.Cost < expected / 2;
                if (fellShort && Corrected(fit, linear, trial) is var second && second.Cost < trial.Cost)
                {
                    trial = second;
                }

                if (trial.Cost < fit.Cost)
                {
                    better = trial;
                    damping = fit.Cost - trial.Cost > expected / 2 ? damping / 6 : damping;
                }
                else
                {
                    damping = Math.Max(damping * 10, expected / Math.Max(reach * reach, 1e-9) / 10);
                }
            }

            if (better is null)
            {
                break;
            }

            slow = fit.Cost - better.Cost < enough ? slow + 1 : 0;
            fit = better;
        }

        return fit;
    }

    /// <summary>Alternates descent with estimating the assumptions, until the evidence stops rising.</summary>
    public static Fit Settle(this Fit fit, int rounds, int iterations = 6)
    {
        Fit best = fit = fit.Descend(iterations, 1);
        for (int round = 0; round < rounds; round++)
        {
            fit = fit.With(Tuner.Tune(fit)).Descend(iterations, 0.5);
            double gain = best.Deviance - fit.Deviance;
            best = gain > -2 || round == 0 ? fit : best;
            if (gain < 1.5 && round > 0)
            {
                break;
            }
        }

        return best;
    }

    /// <summary>
    /// Layers can trade against each other along narrow curved valleys of the cost. A second step with the same Jacobian
    /// brings a trial that left such a valley back to its floor.
    /// </summary>
    private static Fit Corrected(Fit fit, LinearPosterior linear, Fit trial)
    {
        double[] gradient = fit.Project([trial.Misfits[0].Residuals, trial.Misfits[1].Residuals]);
        for (int i = 0; i < gradient.Length; i++)
        {
            Parameter parameter = trial.Sky.Parameters[i];
            gradient[i] += (parameter.Mean - trial.Sky.Values[i]) / Math.Pow(fit.Assumptions.Sigma(parameter), 2);
        }

        return fit.With(trial.Sky.Moved(linear.Precision.Solve(gradient)));
    }

    /// <summary>The longest move of an unknown, in its linear ranges. Gains and absorption are linear without limit.</summary>
    private static double Reach(Sky sky, double[] step) =>
        step.Select((move, i) => i < Sky.FieldIndex ? 0 : Math.Abs(move) / sky.Parameters[i].Step).Max();
}
