using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Sim;
using MathNet.Numerics.LinearAlgebra;

namespace IonoHil.Tests.Compare;

public class FittingTests
{
    private static readonly Observations Grid = new(
        from i in Enumerable.Range(0, 40)
        from mode in WaveModes.Both
        select new Echo(4.6 + (0.04 * i) + (0.01 * (i % 3)), mode, 30, 250),
        IonosphereModel.Paper.Field);

    [Fact]
    public void The_whitener_agrees_with_the_dense_covariance_matrix()
    {
        Random random = new(1);
        Noise noise = new(0.7, 2.5, 0.3, 3000);
        double[] weights = [.. Grid.Echoes.Select(_ => 0.1 + random.NextDouble())];
        double[] series = [.. Grid.Echoes.Select(_ => random.NextDouble() - 0.5)];
        double White(int i, int j) => i == j ? 0.49 / weights[i] : 0;
        static double Correlated(int i, int j) => Grid.Modes[i] == Grid.Modes[j]
            ? 0.49 * 6.25 * Math.Exp(-Math.Abs(Grid.FrequenciesMhz[i] - Grid.FrequenciesMhz[j]) / 0.3)
            : 0;
        Matrix<double> covariance = Matrix<double>.Build.Dense(Grid.Count, Grid.Count, (i, j) => White(i, j) + Correlated(i, j));
        Vector<double> solved = covariance.Solve(Vector<double>.Build.Dense(series));

        Whitener whitener = new Whitener(Grid, noise).Weigh(weights);
        double[] whitened = new double[Grid.Count], errors = new double[Grid.Count];
        whitener.Apply(series, whitened);
        whitener.WhiteErrors(whitened, weights, errors);
        Assert.Equal(solved.DotProduct(Vector<double>.Build.Dense(series)), whitened.Sum(value => value * value), 1e-9);
        Assert.Equal(covariance.Cholesky().DeterminantLn, whitener.LogDeterminant(), 1e-9);
        Assert.All(Enumerable.Range(0, Grid.Count), i => Assert.Equal(0.7 * solved[i] / weights[i], errors[i], 1e-9));
    }

    [Fact]
    public void The_Cholesky_factor_agrees_with_MathNet()
    {
        Matrix<double> root = Matrix<double>.Build.Random(37, 37, seed: 2), matrix = root.TransposeThisAndMultiply(root);
        Vector<double> vector = Vector<double>.Build.Random(37, seed: 3), expected = matrix.Solve(vector);
        Cholesky factor = new(matrix.ToRowMajorArray(), 37);
        Assert.True((Vector<double>.Build.Dense(factor.Solve(vector.ToArray())) - expected).L2Norm() < 1e-8 * expected.L2Norm());
        Assert.Equal(1, factor.Variance(5) / matrix.Inverse()[5, 5], 1e-8);
        Assert.Equal(matrix.Cholesky().DeterminantLn, factor.LogDeterminant, 1e-8);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_Jacobian_matches_finite_differences(bool drifts)
    {
        IReadOnlyList<ChapmanLayer> layers = IonosphereModel.Paper.Layers;
        Sky sky = (drifts ? Sky.Drifting(IonosphereModel.Paper, 0.02) : Sky.Fitted(layers[0], layers[1], layers[2]))
            .WithCorrections(Correction.UpTo(200)).WithDisturbance(new(20_000, 185, 9), 3e5);
        Prediction prediction = new(sky, Grid);
        for (int p = 0; p < sky.Values.Length; p++)
        {
            double[] step = new double[sky.Values.Length];
            step[p] = 0.02 * sky.Parameters[p].Step;
            double[] up = new Prediction(sky.Moved(step), Grid).Values[Observable.Height];
            double[] down = new Prediction(sky.Moved(step, -1), Grid).Values[Observable.Height];
            Vector<double> difference = Vector<double>.Build.Dense(Grid.Count, i => (up[i] - down[i]) / 2);
            Vector<double> linear = Vector<double>.Build.Dense(prediction.Jacobian[Observable.Height][p]) * step[p];
            double error = (difference - linear).L2Norm(), size = difference.L2Norm();
            Assert.True(error <= (0.02 * size) + 1e-3, $"unknown {p}: {error} of {size}");
        }
    }
}
