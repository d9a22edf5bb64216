using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IonoHil.Compare.Inference;

/// <summary>
/// Turns a series with <see cref="Noise"/> on it into independent values of unit variance. The correlated part is a Markov
/// process in position, so a Kalman filter does this exactly and in linear time.
/// </summary>
internal sealed class Whitener
{
    private readonly double[] overSigma;
    private readonly double[] carry;
    private readonly double[] gain;
    private readonly double[] overSpread;
    private readonly double stateVariance;

    public Whitener(Samples data, Noise noise)
    {
        int count = data.Count;
        (overSigma, carry, gain, overSpread) = (new double[count], new double[count], new double[count], new double[count]);
        stateVariance = noise.Ratio * noise.Ratio;
        for (int i = 0; i < count; i++)
        {
            overSigma[i] = 1 / noise.At(data, i);
            bool continues = stateVariance > 0 && i + 1 < count && data.Series[i + 1] == data.Series[i];
            carry[i] = continues ? Math.Exp((data.Positions[i] - data.Positions[i + 1]) / noise.Reach) : 0;
        }
    }

    public double Sigma(int i) => 1 / overSigma[i];

    /// <summary>Divides each point's white variance by its weight; a weight of zero leaves the point out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Whitener Weigh(ReadOnlySpan<double> weights)
    {
        if (stateVariance == 0)
        {
            TensorPrimitives.Sqrt(weights, overSpread);
            return this;
        }

        double variance = stateVariance;
        for (int i = 0; i < weights.Length; i++)
        {
            double precision = weights[i] / (1 + (weights[i] * variance));
            (gain[i], overSpread[i]) = (variance * precision, Math.Sqrt(precision));
            variance = stateVariance + (carry[i] * carry[i] * ((variance * (1 - gain[i])) - stateVariance));
        }

        return this;
    }

    /// <summary>ln det of the covariance of the points that have weight.</summary>
    public double LogDeterminant()
    {
        double sum = 0;
        for (int i = 0; i < overSpread.Length; i++)
        {
            sum -= overSpread[i] > 0 ? 2 * Math.Log(overSpread[i] * overSigma[i]) : 0;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<double> series, Span<double> whitened)
    {
        double state = 0;
        for (int i = 0; i < series.Length; i++)
        {
            double surprise = overSpread[i] > 0 ? (series[i] * overSigma[i]) - state : 0;
            whitened[i] = surprise * overSpread[i];
            state = carry[i] * (state + (gain[i] * surprise));
        }
    }

    /// <summary>
    /// Whitens four series into four rows, side by side since each step waits for the one before. A local term leaves the samples
    /// before it alone, so columns begin with many zeros: the result is how many all four have.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Apply(double[] a, double[] b, double[] c, double[] d, Span<double> rows)
    {
        int count = a.Length, first = 0;
        while (first < count && a[first] == 0 && b[first] == 0 && c[first] == 0 && d[first] == 0)
        {
            rows[first] = rows[count + first] = rows[(2 * count) + first] = rows[(3 * count) + first] = 0;
            first++;
        }

        Vector256<double> state = default;
        for (int i = first; i < count; i++)
        {
            Vector256<double> scaled = Vector256.Create(a[i], b[i], c[i], d[i]) * overSigma[i];
            scaled = overSpread[i] > 0 ? scaled : default;
            Vector256<double> white = (scaled - state) * overSpread[i];
            (rows[i], rows[count + i], rows[(2 * count) + i], rows[(3 * count) + i]) = (white[0], white[1], white[2], white[3]);
            state = (carry[i] * (1 - gain[i]) * state) + (carry[i] * gain[i] * scaled);
        }

        return first;
    }

    /// <summary>The transpose of the whitening, applied to a series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Transposed(ReadOnlySpan<double> whitened)
    {
        double[] result = new double[whitened.Length];
        double adjoint = 0;
        for (int i = whitened.Length - 1; i >= 0; i--)
        {
            double scaled = whitened[i] * overSpread[i];
            result[i] = (scaled + (carry[i] * gain[i] * adjoint)) * overSigma[i];
            adjoint = (carry[i] * (1 - gain[i]) * adjoint) - scaled;
        }

        return result;
    }

    /// <summary>From a whitened series, each point's white error in standard deviations: the smoother's backward pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WhiteErrors(ReadOnlySpan<double> whitened, ReadOnlySpan<double> weights, Span<double> errors)
    {
        double adjoint = 0;
        for (int i = whitened.Length - 1; i >= 0; i--)
        {
            double scaled = whitened[i] * overSpread[i];
            errors[i] = weights[i] > 0 ? (scaled + (carry[i] * gain[i] * adjoint)) / weights[i] : 0;
            adjoint = (carry[i] * (1 - gain[i]) * adjoint) - scaled;
        }
    }
}
