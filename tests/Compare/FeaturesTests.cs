using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Compare.Search;
using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using Fit = IonoHil.Compare.Inference.Fit<IonoHil.Compare.Models.Prediction>;

namespace IonoHil.Tests.Compare;

/// <summary>What is read off a fit to the simulator's o trace, on a held background and with a stated noise.</summary>
public class FeaturesTests
{
    private static readonly IonosphereModel Quiet = IonosphereModel.Paper with { Disturbances = [] };

    /// <summary>Too weak to make a cusp, so heights are nearly linear in it.</summary>
    private static readonly Disturbance Weak = new(12_000, 200, 10);

    [Fact]
    public void Where_the_model_is_linear_the_ridge_ends_at_the_linear_interval()
    {
        Feature feature = Read(Weak, echo => echo);
        double logReach = 1.96 * feature.DensityCm3.Sigma / feature.DensityCm3.Mean;
        Assert.Equal(-1, feature.RidgeLogs.Low / logReach, 0.15);
        Assert.Equal(1, feature.RidgeLogs.High / logReach, 0.15);
    }

    [Fact]
    public void Echoes_that_scatter_more_at_the_Gaussian_widen_its_size_by_that_ratio()
    {
        static Echo Scattered(Echo echo) =>
            echo with { VirtualHeightKm = echo.VirtualHeightKm + (Math.Round(echo.FrequencyMhz / 0.02) % 2 == 0 ? 2 : -2) };
        Assert.Equal(2, Read(Weak, Scattered).DensityCm3.Sigma / Read(Weak, echo => echo).DensityCm3.Sigma, 0.1);
    }

    [Fact]
    public void A_Gaussian_that_shows_only_in_merged_echoes_is_not_resolved()
    {
        Assert.True(Read(Weak, echo => echo).IsResolved);
        Assert.False(Read(Weak, echo => echo, mergingKm: 0.1).IsResolved);
    }

    [Fact]
    public void The_caution_that_one_antenna_hears_both_modes_does_not_withhold_a_size() =>
        Assert.True(Read(Weak, echo => echo with { Cautions = EchoCautions.Blended }).IsResolved);

    private static Feature Read(Disturbance one, Func<Echo, Echo> spoil, double mergingKm = 0)
    {
        LayeredSimulator simulator = new(Quiet with { Disturbances = [one] });
        Observations data = new(
            from step in Enumerable.Range(200, 140)
            let mhz = 0.02 * step
            select spoil(new(mhz, WaveMode.Ordinary, null, simulator.Echo(mhz, WaveMode.Ordinary).VirtualHeightKm)),
            Quiet.Field, _ => (0, mergingKm));
        Sky sky = Backgrounds.Held(Quiet, Quiet.Field).With(one, Quiet.DensityCm3(one.HeightKm));
        Assumptions noise = Observable.Tolerant.WithNoise(Observable.Height, new(1, 0, 0.3, 1e6));
        Fit fit = SkyFits.Start(sky, data, noise).Descend(10, 0.01);
        return Ridge.Walked(Weighing.Of([(fit, fit.Deviance)]), data)[0].Rival.Features[0];
    }
}
