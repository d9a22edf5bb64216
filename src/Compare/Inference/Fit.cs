namespace IonoHil.Compare.Inference;

/// <summary>A prediction set against its samples under given assumptions.</summary>
internal sealed class Fit<T>
    where T : IPrediction<T>
{
    private NormalEquations?[]? equations;
    private LinearPosterior? posterior;
    private double? deviance;

    public Fit(T prediction, Assumptions assumptions)
    {
        (Prediction, Assumptions) = (prediction, assumptions);
        Effort.Spend(Samples);
        Misfits = [.. prediction.Values.Select((values, k) => new Misfit(Samples, k, values, assumptions.Noise[k]))];
        for (int i = 0; i < prediction.Unknowns.Length; i++)
        {
            double pull = (prediction.Unknowns[i] - prediction.Parameters[i].Mean) / assumptions.Sigma(prediction.Parameters[i]);
            PriorCost += pull * pull;
        }

        Cost = PriorCost + Misfits.Sum(misfit => misfit.Cost);
    }

    public T Prediction { get; }

    public Assumptions Assumptions { get; }

    public Samples Samples => Prediction.Samples;

    /// <summary>By channel.</summary>
    public Misfit[] Misfits { get; }

    /// <summary>What the optimiser lowers.</summary>
    public double Cost { get; }

    /// <summary>By channel; null for one that was not measured.</summary>
    public NormalEquations?[] Equations => equations ??= [.. Misfits.Select(EquationsOf)];

    public LinearPosterior Posterior => posterior ??= Damped(0);

    /// <summary>
    /// −2 ln of the evidence times the prior odds, by Laplace's approximation (MacKay 1992, Bayesian interpolation). On the same
    /// samples the lower is the likelier.
    /// </summary>
    public double Deviance => deviance ??= PriorCost + Posterior.OccamFactor + Assumptions.Deviance() + Prediction.Surprise
        + Misfits.Select((misfit, k) => Samples.Measured[k] == 0 ? 0 : misfit.Deviance(Samples, Assumptions.Noise[k])).Sum();

    private double PriorCost { get; }

    public LinearPosterior Damped(double damping) =>
        new(Prediction.Parameters, Prediction.Unknowns, Assumptions, Equations, [.. Misfits.Select(_ => 1.0)], damping);

    /// <summary>Jᵀ C⁻¹ r for other residuals r, by channel; NaN counts as zero.</summary>
    public double[] Project(double[][] residuals)
    {
        double[] sum = new double[Prediction.Unknowns.Length], whitened = new double[Samples.Count];
        for (int k = 0; k < Misfits.Length; k++)
        {
            if (Equations[k] is { } part)
            {
                for (int i = 0; i < whitened.Length; i++)
                {
                    whitened[i] = double.IsNaN(residuals[k][i]) ? 0 : residuals[k][i];
                }

                Misfits[k].Whitener.Apply(whitened, whitened);
                double[] projection = part.Project(whitened);
                for (int i = 0; i < sum.Length; i++)
                {
                    sum[i] += projection[i];
                }
            }
        }

        return sum;
    }

    public Fit<T> Moved(double[] step) =>
        new(Prediction.At([.. Prediction.Unknowns.Select((value, i) => value + step[i])]), Assumptions);

    public Fit<T> With(Assumptions assumptions) => new(Prediction, assumptions);

    private NormalEquations? EquationsOf(Misfit misfit, int channel) =>
        Samples.Measured[channel] == 0 ? null : new(Prediction.Jacobian[channel], misfit.Residuals, misfit.Whitener);
}
