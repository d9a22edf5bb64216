using IonoHil.Core;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare;

/// <summary>A sky set against the data under given assumptions.</summary>
internal sealed class Fit
{
    private static readonly double[] EqualWeights = [1, 1];

    private NormalEquations?[]? equations;
    private LinearPosterior? posterior;
    private double? deviance;

    public Fit(Sky sky, Observations data, Assumptions assumptions)
        : this(new Prediction(sky, data), assumptions)
    {
    }

    public Fit(Prediction prediction, Assumptions assumptions)
    {
        (Prediction, Assumptions) = (prediction, assumptions);
        Misfits = [MisfitOf(Observable.Height), MisfitOf(Observable.Amplitude)];
        for (int i = 0; i < Sky.Values.Length; i++)
        {
            double pull = (Sky.Values[i] - Sky.Parameters[i].Mean) / assumptions.Sigma(Sky.Parameters[i]);
            PriorCost += pull * pull;
        }

        Misfit MisfitOf(int observable) => new(Data, observable, prediction.Values[observable], assumptions.Noise[observable]);
    }

    public Prediction Prediction { get; }

    public Assumptions Assumptions { get; }

    public Sky Sky => Prediction.Sky;

    public Observations Data => Prediction.Data;

    /// <summary>By <see cref="Observable"/>.</summary>
    public Misfit[] Misfits { get; }

    /// <summary>What the optimiser lowers.</summary>
    public double Cost => Misfits[0].Cost + Misfits[1].Cost + PriorCost;

    /// <summary>By <see cref="Observable"/>; null for one that was not measured.</summary>
    public NormalEquations?[] Equations => equations ??= [EquationsOf(Observable.Height), EquationsOf(Observable.Amplitude)];

    public LinearPosterior Posterior => posterior ??= Damped(0);

    /// <summary>−2 ln of the evidence, by Laplace's approximation. On the same data the lower is the likelier.</summary>
    public double Deviance => deviance ??= PriorCost + Posterior.OccamFactor + Assumptions.Deviance()
        + Misfits.Select((misfit, k) => misfit.Deviance(Data, Assumptions.Noise[k])).Sum();

    private double PriorCost { get; }

    /// <summary>A fit whose gains start at the median amplitude residual, since amplitudes may be on any level.</summary>
    public static Fit Levelled(Sky sky, Observations data, Assumptions assumptions)
    {
        Fit fit = new(sky, data, assumptions);
        double[] step = new double[sky.Values.Length];
        foreach (WaveMode mode in WaveModes.Both)
        {
            double offsetDb = Robust.Median(fit.Misfits[Observable.Amplitude].Residuals.Where((_, i) => data.Modes[i] == mode));
            step[(int)mode] = double.IsNaN(offsetDb) ? 0 : offsetDb;
        }

        return data.HasAmplitudes ? fit.With(sky.Moved(step)) : fit;
    }

    public LinearPosterior Damped(double damping) => new(Sky, Assumptions, Equations, EqualWeights, damping);

    /// <summary>Jᵀ C⁻¹ r for other residuals r, by <see cref="Observable"/>; NaN counts as zero.</summary>
    public double[] Project(double[][] residuals)
    {
        double[] sum = new double[Sky.Values.Length], whitened = new double[Data.Count];
        for (int k = 0; k < Observable.Count; k++)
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

    public Fit With(Sky sky) => new(sky, Data, Assumptions);

    public Fit With(Assumptions assumptions) => new(Prediction, assumptions);

    public Fit With(Observations data) => new(Sky, data, Assumptions);

    private NormalEquations? EquationsOf(int observable) => Data.Measured[observable] == 0
        ? null
        : new(Prediction.Jacobian[observable], Misfits[observable].Residuals, Misfits[observable].Whitener);
}
