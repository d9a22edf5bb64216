using IonoHil.Benchmarks.Studies;
using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Compare.Search;
using IonoHil.Core;
using IonoHil.Scaling;
using IonoHil.Scaling.Physics;
using IonoHil.Sim;
using Fit = IonoHil.Compare.Inference.Fit<IonoHil.Compare.Models.Prediction>;

namespace IonoHil.Tests.Compare;

/// <summary>Rivals that are made from the fitted background of a quiet sky.</summary>
public class RivalTests
{
    private static readonly Fit Calm =
        Rivals(IonosphereModel.Paper with { Disturbances = [] }, TraceSounders.Clean).First(fit => fit.Sky.IsCalm);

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
    public void Hops_find_the_wave_that_no_start_had()
    {
        IonosphereModel quiet = IonosphereModel.Paper with { Disturbances = [] };
        double[] heightsKm = [.. Enumerable.Range(60, 340).Select(z => (double)z)];
        double Waved(double z) => quiet.DensityCm3(z) * (1 + (z > 150 ? 0.06 * Math.Sin(Math.Tau * (z - 150) / 60) : 0));
        Fit found = Leader(new(quiet.Field) { Profile = new(heightsKm, [.. heightsKm.Select(Waved)]) }, TraceSounders.Digisonde);
        Fit calm = found.Of(found.Sky.Without(found.Sky.Disturbing)).With(Observable.Tolerant).Descend(20).Retune(4);
        Disturbance crest = new(0.1 * calm.Profile.BackgroundCm3(225), 225, 14);
        Fit patched = calm.Of(Neighbours.Added(calm, crest).Pinned(calm.Sky.Values.Length)).Descend(20).Retune(2);
        Fit[] starts = Kinship.Distinct([calm, patched]);

        Fit[] hopped = BasinHopping.Among(starts, default);

        Assert.True(hopped[0].Sky.Has<Ripple>());
        Assert.True(hopped[0].Deviance < (found.Deviance + starts[0].Deviance) / 2);
        Assert.Equal(
            hopped.Select(fit => fit.Deviance),
            Concurrent.Alone(() => BasinHopping.Among(starts, default)).Select(fit => fit.Deviance));
    }

    [Fact]
    public void A_sky_without_a_close_rival_is_searched_no_further()
    {
        Fit[] fits = [Calm];
        Assert.Same(fits, BasinHopping.Among(fits, default));
    }

    [Fact]
    public void The_evidence_for_a_Gaussian_does_not_depend_on_where_it_was_proposed()
    {
        Fit found = Leader(IonosphereModel.Paper with { Disturbances = [new(6e4, 210, 8)] }, TraceSounders.Clean);
        Gaussian own = Assert.Single(found.Sky.Gaussians);
        Gaussian elsewhere = new(found.Profile.BackgroundCm3(150), 150);
        Assert.Equal(found.Deviance, found.Of(found.Sky.Without(own).With(elsewhere, found.Sky.ValuesOf(own))).Deviance, 0.1);
    }

    [Fact]
    public void Doubting_the_echoes_widens_only_what_they_measure()
    {
        double Ratio(int unknown) =>
            Math.Sqrt(Calm.Doubting(2).Precision.Variance(unknown) / Calm.Posterior.Precision.Variance(unknown));
        Assert.InRange(Enumerable.Range(0, Calm.Sky.Values.Length).Max(Ratio), 1.5, 2);
        Assert.Equal(1, Ratio(Instrument.Absorption), 1e-9);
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

    private static Fit Leader(IonosphereModel sky, Func<IonosphereModel, Random, Sounding> sounder) =>
        Rivals(sky, sounder).First();

    private static IEnumerable<Fit> Rivals(IonosphereModel sky, Func<IonosphereModel, Random, Sounding> sounder)
    {
        ScaledSounding scaled = Scaler.Scale(sounder(sky, new Random(1)), sky.Field);
        FirstHop hop = new(scaled, keepAmplitudes: false, keepSporadic: false, sky.Field);
        Observations data = new(hop.Echoes, sky.Field);
        return new Inverter(null, default).Run(data, hop, Landmarks.Of(data, scaled, Daylight.Of(new())), null, null)
            .Rivals.Select(one => one.Fit).Where(fit => !fit.Sky.Has<Offset>());
    }
}
