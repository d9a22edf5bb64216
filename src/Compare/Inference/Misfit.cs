using System.Runtime.CompilerServices;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Inference;

/// <summary>One channel's residuals, split into a correlated part and white errors by reweighted least squares.</summary>
internal sealed class Misfit
{
    private const int Reweightings = 3;

    private readonly double[] measured;
    private readonly double correlatedCost;
    private readonly Channel prior;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Misfit(Samples data, int channel, double[] predicted, Noise noise)
    {
        int count = data.Count;
        (measured, prior, Whitener) = (data.Values[channel], data.Channels[channel], new(data, noise));
        (Residuals, Weights, Errors, Whitened) = (new double[count], new double[count], new double[count], new double[count]);
        for (int i = 0; i < count; i++)
        {
            Residuals[i] = measured[i] - predicted[i];
            double z = Residuals[i] / Whitener.Sigma(i);
            Weights[i] = double.IsNaN(z) ? 0 : Math.Abs(z) * noise.White < 4 * noise.Total ? 1 : Robust.Weight(z);
        }

        for (int round = 0; round <= Reweightings; round++)
        {
            double change = 0;
            for (int i = 0; i < count && round > 0; i++)
            {
                double before = Weights[i];
                Weights[i] = before > 0 ? Robust.Weight(Errors[i]) : 0;
                change += Math.Abs(Weights[i] - before);
            }

            if (round > 0 && change == 0)
            {
                break;
            }

            Whitener.Weigh(Weights).Apply(Residuals, Whitened);
            Whitener.WhiteErrors(Whitened, Weights, Errors);
        }

        correlatedCost = Dots.Of(Whitened, Whitened);
        for (int i = 0; i < count; i++)
        {
            correlatedCost -= Weights[i] * Errors[i] * Errors[i];
            Errors[i] = Weights[i] == 0 && !double.IsNaN(measured[i]) ? Robust.Farthest : Errors[i];
            Cost += Robust.Loss(Errors[i]);
        }

        Cost += correlatedCost;
    }

    /// <summary>Measured less predicted; NaN where either is missing.</summary>
    public double[] Residuals { get; }

    public double[] Weights { get; }

    /// <summary>The white part of each residual, in standard deviations.</summary>
    public double[] Errors { get; }

    public double[] Whitened { get; }

    public Whitener Whitener { get; }

    /// <summary>The robust χ² that a fit lowers.</summary>
    public double Cost { get; }

    public bool IsOutlier(int i) => Math.Abs(Errors[i]) > Robust.OutlierLimit;

    /// <summary>−2 ln of the likelihood, comparable between noise levels. No point costs more than a stray value.</summary>
    public double Deviance(Samples data, Noise noise)
    {
        double[] kept = new double[measured.Length];
        double sum = correlatedCost;
        for (int i = 0; i < measured.Length; i++)
        {
            if (!double.IsNaN(measured[i]))
            {
                double loss = Robust.Loss(Errors[i]);
                bool isStray = IsOutlier(i) && loss + (2 * Math.Log(Whitener.Sigma(i))) > prior.StrayDeviance;
                (kept[i], sum) = isStray ? (0, sum + prior.StrayDeviance) : (1, sum + loss);
            }
        }

        return sum + prior.Deviance(noise) + new Whitener(data, noise).Weigh(kept).LogDeterminant();
    }
}
