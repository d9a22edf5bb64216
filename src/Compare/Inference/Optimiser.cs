using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Inference;

/// <summary>Levenberg-Marquardt descent on a fit's robust cost.</summary>
internal static class Optimiser
{
    /// <summary>A step of more than this many linear ranges is not tried, but damped further.</summary>
    private const double LongestReach = 5;

    /// <summary>A round of tuning that gains less than this is the last.</summary>
    private const double EnoughDeviance = 3;

    /// <summary>Descends under the fit's assumptions until a step gains less than <paramref name="enough"/> in χ².</summary>
    public static Fit<T> Descend<T>(this Fit<T> fit, int iterations, double enough = 0.2)
        where T : IPrediction<T>
    {
        double damping = 1;
        for (int iteration = 0, slow = 0; iteration < iterations && slow < 2; iteration++)
        {
            Fit<T>? better = null;
            for (int attempt = 0; attempt < 7 && better is null; attempt++)
            {
                LinearPosterior linear = fit.Damped(damping);
                double expected = Dots.Of(linear.Step, linear.Gradient);
                if (!(expected > enough / 2))
                {
                    return fit;
                }

                double reach = Reach(fit.Prediction.Parameters, linear.Step);
                if (reach > LongestReach)
                {
                    damping = Math.Max(damping * 8, 1);
                    attempt -= damping < 1e12 ? 1 : 0;
                    continue;
                }

                Fit<T> trial = fit.Moved(linear.Step);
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

    /// <summary>Alternates estimating the assumptions with descent, until the evidence stops rising.</summary>
    public static Fit<T> Retune<T>(this Fit<T> fit, int rounds, int iterations = 6)
        where T : IPrediction<T>
    {
        for (int round = 0; round < rounds; round++)
        {
            Fit<T> next = fit.With(Tuner<T>.Tune(fit)).Descend(iterations, 0.5);
            double gain = fit.Deviance - next.Deviance;
            fit = gain > 0 ? next : fit;
            if (gain < EnoughDeviance)
            {
                break;
            }
        }

        return fit;
    }

    /// <summary>
    /// Unknowns can trade against each other along narrow curved valleys of the cost. A second step with the same Jacobian
    /// brings a trial that left such a valley back to its floor.
    /// </summary>
    private static Fit<T> Corrected<T>(Fit<T> fit, LinearPosterior linear, Fit<T> trial)
        where T : IPrediction<T>
    {
        double[] gradient = fit.Project([.. trial.Misfits.Select(misfit => misfit.Residuals)]);
        for (int i = 0; i < gradient.Length; i++)
        {
            Parameter parameter = trial.Prediction.Parameters[i];
            gradient[i] += (parameter.Mean - trial.Prediction.Unknowns[i]) / Math.Pow(fit.Assumptions.Sigma(parameter), 2);
        }

        return trial.Moved(linear.Precision.Solve(gradient));
    }

    /// <summary>The longest move of an unknown, in its linear ranges.</summary>
    private static double Reach(Parameter[] parameters, double[] step) =>
        step.Select((move, i) => Math.Abs(move) / parameters[i].Step).Max();
}
