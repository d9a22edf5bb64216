using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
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

        Whitener whitener = new Whitener(Grid.Samples, noise).Weigh(weights);
        double[] whitened = new double[Grid.Count], errors = new double[Grid.Count];
        whitener.Apply(series, whitened);
        whitener.WhiteErrors(whitened, weights, errors);
        Assert.Equal(solved.DotProduct(Vector<double>.Build.Dense(series)), whitened.Sum(value => value * value), 1e-9);
        Assert.Equal(covariance.Cholesky().DeterminantLn, whitener.LogDeterminant(), 1e-9);
        Assert.All(Enumerable.Range(0, Grid.Count), i => Assert.Equal(0.7 * solved[i] / weights[i], errors[i], 1e-9));

        // Whitening and then its transpose make the inverse of the covariance.
        Assert.All(whitener.Transposed(whitened).Zip(solved), pair => Assert.Equal(pair.Second, pair.First, 1e-9));
    }

    [Theory]
    [InlineData(5, 1.4434)] // a uniform error's standard deviation
    [InlineData(0.01, 0.7)]
    public void Heights_are_no_more_exact_than_their_step(double stepKm, double leastKm)
    {
        Echo Rounded(Echo echo) => echo with { VirtualHeightKm = stepKm * Math.Round(50 * echo.FrequencyMhz / stepKm) };
        Observations data = new(Grid.Echoes.Select(Rounded), Grid.Field);
        Assert.Equal(leastKm, data.Samples.Channels[Observable.Height].LeastNoise, 1e-4);
    }

    [Fact]
    public void An_E_layer_that_blocks_the_first_F_echo_is_lowered()
    {
        Landmarks marks = new(1e5, 0.1, 1.001e5, 6e5);
        static double HighestECm3(Sky sky) =>
            new SkyProfile(sky).Grid.Peaks.Where(peak => peak.HeightKm < 140).Max(peak => peak.DensityCm3);
        Sky blocking = Backgrounds.Fitted(marks, IonosphereModel.Paper.Field);
        Assert.True(HighestECm3(blocking) > marks.FirstCm3);
        Sky passing = Backgrounds.Passing(blocking);
        Assert.InRange(HighestECm3(passing), 0.9 * marks.FirstCm3, marks.FirstCm3);
        Assert.Same(passing, Backgrounds.Passing(passing));
    }

    [Fact]
    public void Scalar_products_of_every_length_agree_with_plain_sums()
    {
        const int Stride = 45;
        Random random = new(1);
        double[] rows = [.. Enumerable.Range(0, 5 * Stride).Select(_ => random.NextDouble())];
        for (int length = 0; length <= Stride; length++)
        {
            double[] vector = rows[^length..];
            double Plain(int row) => vector.Select((value, i) => value * rows[(row * Stride) + i]).Sum();
            Assert.Equal(Plain(0), Dots.Of(vector, rows), 1e-12);
            Assert.All([0, 1, 2, 3], row => Assert.Equal(Plain(row), Dots.Four(vector, rows, Stride)[row], 1e-12));
        }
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
        Landmarks marks = new(1e5, 0.1, 1.2e5, 8e5);
        Sky sky = (drifts ? Backgrounds.Drifting(Origin.Earlier, IonosphereModel.Paper, marks, Grid.Field)
            : Backgrounds.Fitted(marks, Grid.Field))
            .With(new Disturbance(20_000, 185, 9), 3e5).With(new Ripple(marks, 90), [Math.Log(90), 0.02, 0.01, 0, 0])
            .With(new Ledge(marks, 143));

        // The density is cut off at zero, where it has no derivative, so the D region is given some.
        sky = sky.Parts.FirstOrDefault(part => part is Terms { Role: Role.Layer }) is { } unseen
            ? sky.Moved([.. sky.Values.Select((_, p) => p == sky.IndexOf(unseen) + 1 ? 3000.0 : 0)])
            : sky;

        // The field's derivatives are taken for the x wave alone. The ledge's corner hardly moves far echoes, so it is tried on
        // those that turn just over it. It is as sharp as the profile's step, which leaves its derivative only rough.
        int corner = sky.IndexOf(sky.Parts[^1]);
        double cornerMhz = Plasma.FrequencyMhz(new SkyProfile(sky).DensityCm3(143));
        Observations near = new(
            Enumerable.Range(5, 8).Select(i => new Echo(cornerMhz + (0.02 * i), WaveMode.Ordinary, 30, 250)), Grid.Field);
        EchoPrediction[] predictions = [new(sky, Grid), new(sky, near)];
        foreach (int p in Enumerable.Range(Instrument.Delay, sky.Values.Length - Instrument.Delay))
        {
            EchoPrediction prediction = predictions[p == corner ? 1 : 0];
            double[] step = new double[sky.Values.Length];
            step[p] = 0.02 * sky.Parameters[p].Step;
            double[] up = prediction.Of(sky.Moved(step)).Values[Observable.Height];
            double[] down = prediction.Of(sky.Moved(step, -1)).Values[Observable.Height];
            Vector<double> difference = Vector<double>.Build.Dense(up.Length, i => (up[i] - down[i]) / 2);
            Vector<double> linear = Vector<double>.Build.Dense(prediction.Jacobian[Observable.Height][p]) * step[p];
            double error = (difference - linear).L2Norm(), size = difference.L2Norm();
            Assert.True(error <= (p == corner ? 0.3 * size : (0.02 * size) + 1e-3), $"unknown {p}: {error} of {size}");
        }
    }

    [Fact]
    public void A_hidden_gap_raises_true_heights_and_leaves_the_o_trace_alone()
    {
        // Under a linear layer, a gap of 10 km opens behind 2 MHz.
        double shieldCm3 = Plasma.DensityCm3(2);
        double HeightKm(double mhz, double gapKm)
        {
            double Level(double cm3) => 100 + (cm3 / 4000) + (gapKm * HiddenGap.Rise(shieldCm3, cm3));
            return Level(0) + Enumerable.Range(0, 200_000).Sum(i =>
            {
                // With N = N₀ (1 − u²) the group path is ∫ dz/u.
                double top = Plasma.DensityCm3(mhz), from = i / 2e5, to = (i + 1) / 2e5;
                return (Level(top * (1 - (from * from))) - Level(top * (1 - (to * to)))) / ((from + to) / 2);
            });
        }

        Assert.All((double[])[2.5, 4, 5], mhz => Assert.Equal(HeightKm(mhz, 0), HeightKm(mhz, 10), 0.02));
        Assert.Equal(1 / 3.0, HiddenGap.Rise(shieldCm3, 4 * shieldCm3), 1e-12);
    }

    [Fact]
    public void A_mixtures_interval_agrees_with_MathNet()
    {
        var (value, low, high) = Mixture.Interval([(0.8, new(10, 1)), (0.2, new(20, 2))]);
        static double Below(double x) =>
            (0.8 * MathNet.Numerics.Distributions.Normal.CDF(10, 1, x))
                + (0.2 * MathNet.Numerics.Distributions.Normal.CDF(20, 2, x));
        Assert.Equal(10, value);
        Assert.Equal(0.025, Below(low), 3e-4);
        Assert.Equal(0.975, Below(high), 3e-4);
    }

    [Fact]
    public void A_part_that_was_found_twice_is_weighed_once()
    {
        double[] shared = Mixture.Shared([1 / 3.0, 1 / 3.0, 1 / 3.0], (i, j) => i + j == 1 ? 1 : 0);
        Assert.Equal([0.25, 0.25, 0.5], shared.Select(weight => Math.Round(weight, 12)));
        Assert.Equal([0.75, 0.25], Mixture.Shared([0.75, 0.25], (_, _) => 0));
    }

    [Fact]
    public void An_overlap_agrees_with_the_integral_of_MathNets_densities()
    {
        Func<double, double, double, double> density = MathNet.Numerics.Distributions.Normal.PDF;
        double Product(double apart) =>
            MathNet.Numerics.Integrate.OnClosedInterval(x => density(0, 1, x) * density(apart, 2, x), -9, 9);
        Assert.Equal(Product(3) / Product(0), new Normal(0, 1).Overlap(new(3, 2)), 1e-6);
    }
}
