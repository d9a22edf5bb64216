using IonoHil.Compare.Models;
using IonoHil.Sim;

namespace IonoHil.Tests.Compare;

public class RegularLayersTests
{
    private static readonly Landmarks Marks = new(1e5, 0.1, 1.2e5, 8e5);

    [Fact]
    public void Plain_layers_are_the_sum_of_the_simulators_Chapman_layers()
    {
        ChapmanLayer[] layers = [new(8e5, 283.4, 47), new(9e4, 181, 28), new(1e5, 108.5, 9)];
        RegularLayers part = LayerPriors.Chapman(Marks);
        double[] values =
        [
            .. layers.SelectMany(one => (double[])[Math.Log(one.DensityCm3), one.HeightKm, Math.Log(one.ScaleHeightKm)]),
            .. part.Parameters[RegularLayers.EFoot..].Select(parameter => parameter.Mean),
        ];
        double[] densitiesCm3 = DensitiesCm3(part, values);
        Assert.All(Enumerable.Range(90, 300), z =>
            Assert.Equal(1, densitiesCm3[z] / layers.Sum(one => one.At(z).Value), 1e-4));
    }

    [Theory]
    [InlineData(-0.4)]
    [InlineData(0.7)]
    public void A_trend_in_thickness_puts_each_level_at_the_depth_of_its_integral(double trend)
    {
        // With θ as Chapman's depth in scale heights, u² = (e^θ − 1 − θ)/2 and the depth is ∫ H exp(trend u) dθ.
        const double ScaleKm = 40, PeakKm = 399.5, Step = 1e-4;
        double[] levels = new double[400];
        new Bottomside(ScaleKm, [trend]).Fill(PeakKm, levels, new double[400]);
        static double Level(double theta) => Math.Sqrt((Math.Exp(theta) - 1 - theta) / 2);
        double theta = 0, depthKm = 0;
        for (int z = 390; z >= 340; z -= 10)
        {
            for (; depthKm < PeakKm - z; theta += Step)
            {
                depthKm += ScaleKm * Math.Exp(trend * Level(theta + (Step / 2))) * Step;
            }

            Assert.Equal(Level(theta), levels[z], 3e-4);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Each_derivative_matches_a_finite_difference_on_layers_drawn_from_the_prior(int seed)
    {
        Random random = new(seed);
        RegularLayers part = LayerPriors.Free(Marks);
        double[] values = [.. part.Parameters.Select(one => one.Mean + (one.Step * (random.NextDouble() - 0.5)))];
        SkyProfile profile = new(new Sky(Origin.Fitted, IonosphereModel.Paper.Field, Marks.PeakKm, [part]));
        foreach (var (k, change) in part.Changes(values, profile).Index())
        {
            double step = 1e-3 * part.Parameters[k].Step;
            double[] Moved(double by) => DensitiesCm3(part, [.. values.Select((value, i) => i == k ? value + by : value)]);
            double[] slopes = [.. Moved(step).Zip(Moved(-step), (up, down) => (up - down) / (2 * step))];
            double error = Enumerable.Range(80, 250).Max(z => Math.Abs(change.At(z) - slopes[z]));
            Assert.InRange(error / slopes.Max(Math.Abs), 0, 5e-3);
        }
    }

    private static double[] DensitiesCm3(RegularLayers part, double[] values)
    {
        double[] sum = new double[400];
        part.AddTo(sum, values);
        return sum;
    }
}
