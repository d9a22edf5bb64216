using System.Runtime.CompilerServices;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare;

/// <summary>One observable's residuals, split into a correlated part and white errors by reweighted least squares.</summary>
internal sealed class Misfit
{
    private const int Reweightings = 3;

    /// <summary>−2 ln p of a stray value: one in a hundred, anywhere within 200 km or 30 dB.</summary>
    private static readonly double[] StrayDeviance = [18, 14];

    private readonly double[] measured;
    private readonly double correlatedCost;
    private readonly int observable;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Misfit(Observations data, int observable, double[] predicted, Noise noise)
    {
        int count = data.Count;
        (measured, this.observable, Whitener) = (data.Values[observable], observable, new(data, noise));
        (Residuals, Weights, Errors, Whitened) = (new double[count], new double[count], new double[count], new double[count]);
        for (int i = 0; i < count; i++)
        {
            Residuals[i] = measured[i] - predicted[i];
            double z = Residuals[i] / Whitener.Sigma(i);
            Weights[i] = double.IsNaN(z) ? 0 : Math.Abs(z) * noise.White < 4 * noise.Total ? 1 : Robust.Weight(z);
        }

        for (int round = 0; round <= Reweightings; round++)
        {
            for (int i = 0; i < count && round > 0; i++)
            {
                Weights[i] = Weights[i] > 0 ? Robust.Weight(Errors[i]) : 0;
            }

            Whitener.Weigh(Weights).Apply(Residuals, Whitened);
            Whitener.WhiteErrors(Whitened, Weights, Errors);
        }

        correlatedCost = Cholesky.Dot(Whitened, Whitened);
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
    public double Deviance(Observations data, Noise noise)
    {
        double[] kept = new double[measured.Length];
        double sum = correlatedCost;
        for (int i = 0; i < measured.Length; i++)
        {
            if (!double.IsNaN(measured[i]))
            {
                double loss = Robust.Loss(Errors[i]);
                bool isStray = IsOutlier(i) && loss + (2 * Math.Log(Whitener.Sigma(i))) > StrayDeviance[observable];
                (kept[i], sum) = isStray ? (0, sum + StrayDeviance[observable]) : (1, sum + loss);
            }
        }

        return sum + new Whitener(data, noise).Weigh(kept).LogDeterminant();
    }
}
