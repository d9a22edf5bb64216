using IonoHil.Benchmarks.Studies;
using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Compare.Search;
using IonoHil.Scaling;
using IonoHil.Scaling.Physics;
using IonoHil.Sim;
using Fit = IonoHil.Compare.Inference.Fit<IonoHil.Compare.Models.Prediction>;

namespace IonoHil.Tests.Compare;

/// <summary>Rivals that are made from the fitted background of a quiet sky.</summary>
public class RivalTests
{
    private static readonly Fit Calm = Fitted(IonosphereModel.Paper with { Disturbances = [] });

    [Fact]
    public void A_Gaussian_does_not_win_by_a_better_fit_of_the_rest()
    {
        Noise noise = Calm.Assumptions.Noise[Observable.Height];
        Fit stuck = Calm.With(Calm.Assumptions.WithNoise(Observable.Height, noise with { White = 1.3 * noise.White }));
        Fit idle = WithGaussian(220).Descend(10);
        Assert.True(idle.Deviance < stuck.Deviance);

        Fit leader = Exchange.Among([idle, stuck])[0];

        Assert.True(leader.Sky.IsCalm);
        Assert.True(leader.Deviance < Calm.Deviance + 2);
    }

    [Fact]
    public void The_evidence_for_a_Gaussian_does_not_depend_on_where_it_was_proposed()
    {
        Fit found = Fitted(IonosphereModel.Paper with { Disturbances = [new(6e4, 210, 8)] }, isCalm: false);
        Gaussian own = Assert.Single(found.Sky.Gaussians), elsewhere = new(found.Profile.BackgroundCm3(150), 150);
        Assert.Equal(found.Deviance, found.Of(found.Sky.Without(own).With(elsewhere, found.Sky.ValuesOf(own))).Deviance, 0.1);
    }

    [Theory]
    [InlineData(-2, 1)]
    [InlineData(1, 1 / Math.E)]
    public void Of_a_Gaussian_above_the_last_echo_only_the_skirt_counts(double halfWidthsAbove, double counted)
    {
        Fit fit = WithGaussian(Weighing.SourcesKm(Calm)[^1] + (10 * halfWidthsAbove));
        Feature feature = Features.Of(fit, fit.Sky.Gaussians[0], double.NaN);
        Assert.Equal(counted, feature.Strength.Mean / feature.Share.Mean, 0.01);
    }

    private static Fit WithGaussian(double heightKm) =>
        Calm.Of(Calm.Sky.With(new Disturbance(1, heightKm, 10), Calm.Profile.BackgroundCm3(heightKm)));

    private static Fit Fitted(IonosphereModel sky, bool isCalm = true)
    {
        ScaledSounding scaled = Scaler.Scale(TraceSounders.Clean(sky, new Random(1)), sky.Field);
        FirstHop hop = new(scaled, keepAmplitudes: false, keepSporadic: false, sky.Field);
        Observations data = new(hop.Echoes, sky.Field);
        return new Surveyor(null, null, default).Run(data, Landmarks.Of(data, scaled, Daylight.Of(new())), Approach.Usual)
            .Fits.First(fit => fit.Sky.IsCalm == isCalm);
    }
}
