using System.Runtime.CompilerServices;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Inference;

/// <summary>The Gaussian posterior of the unknowns under the linearised model.</summary>
internal sealed class LinearPosterior
{
    /// <summary>Combines the channels' equations, each times its weight, with the priors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LinearPosterior(
        Parameter[] parameters, double[] unknowns, Assumptions assumptions, NormalEquations?[] equations, double[] weights,
            double damping = 0)
    {
        int size = unknowns.Length;
        double[] matrix = new double[size * size];
        Gradient = new double[size];
        for (int k = 0; k < equations.Length; k++)
        {
            if (equations[k] is { } part)
            {
                Dots.AddTo(Gradient, weights[k], part.Gradient);
                Dots.AddTo(matrix, weights[k], part.Matrix);
            }

            Deviance += weights[k] * (equations[k]?.Squares ?? 0);
        }

        for (int i = 0; i < size; i++)
        {
            Parameter parameter = parameters[i];
            double sigma = assumptions.Sigma(parameter), pull = (parameter.Mean - unknowns[i]) / sigma;
            Gradient[i] += pull / sigma;
            bool isPinned = damping > 0 && unknowns[i] == (Gradient[i] < 0 ? parameter.Min : parameter.Max);
            matrix[(i * size) + i] += (1 / (sigma * sigma)) + ((isPinned ? 1e12 : damping) / (parameter.Step * parameter.Step));
            Deviance += pull * pull;
            OccamFactor += 2 * Math.Log(sigma);
        }

        Precision = new(matrix, size);
        Step = Precision.Solve(Gradient);
        OccamFactor += Precision.LogDeterminant;
        Deviance += OccamFactor - Dots.Of(Step, Gradient);
    }

    public Cholesky Precision { get; }

    public double[] Gradient { get; }

    /// <summary>From the fit's values to the posterior mean.</summary>
    public double[] Step { get; }

    /// <summary>2 ln of the prior's volume over the posterior's: the price of having free parameters.</summary>
    public double OccamFactor { get; }

    /// <summary>−2 ln of the marginal likelihood, but for the noise's own determinant.</summary>
    public double Deviance { get; }
}
