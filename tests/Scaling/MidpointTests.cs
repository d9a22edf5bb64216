using IonoHil.Benchmarks;
using IonoHil.Benchmarks.Studies;
using IonoHil.Compare;
using IonoHil.Compare.Verdict;
using IonoHil.Core;
using IonoHil.Scaling;
using IonoHil.Scaling.Paths;
using IonoHil.Sim;

namespace IonoHil.Tests.Scaling;

public class MidpointTests
{
    private static readonly GeomagneticField None = new(0, 90, 0);
    private static readonly ObliqueLayer Layer = new(7, 300, 100);

    [Theory]
    [InlineData(100, false)]
    [InlineData(500, true)]
    [InlineData(1000, false)]
    [InlineData(1000, true)]
    public void The_closed_form_gives_its_layer_back(double pathKm, bool isPicture)
    {
        Sounding heard = isPicture ? new() { Ionograms = [Layer.Picture(pathKm, 1)] } : new()
        {
            Echoes = Layer.Echoes(pathKm, 0.05),
        };
        Sounding reduced = Midpoint.Reduce(heard, pathKm, None);
        Comparison result = Comparator.Compare(reduced, None);
        Assert.Equal(7, result.FoF2Mhz.Value.Value, 0.14);
        Assert.Equal(300, result.HmF2Km.Value.Value, 15.0);
        Assert.Same(reduced, Midpoint.Reduce(reduced, pathKm, None));
    }

    [Fact]
    public void A_nose_without_a_path_gives_no_vertical_values()
    {
        Comparison result = Comparator.Compare(new() { Ionograms = [Layer.Picture(750, 1)] }, None);
        Assert.Equal((SkyStatus.Undetermined, Reason.ObliquePath), (result.Status, result.Reasons[0]));
        Assert.Null(result.FoF2Mhz ?? result.HmF2Km);
        Assert.Null(result.Scaled.Values.FoF2Mhz.Shown ?? result.Scaled.Values.HFKm.Shown);
    }

    [Fact]
    public void An_x_trace_that_comes_down_across_the_o_traces_end_is_no_nose()
    {
        IonosphereModel sky = new(IonosphereModel.Paper.Field) { Layers = [new(2e5, 300, 50)], Disturbances = [new(4e4, 295, 6)] };
        Sounder chirp = Sounder.All.Single(one => one.Name == "chirp");
        Sounding vertical = ClutteredIonogram.Draw(sky, chirp, new Random(1), isLayered: true).Sounding;
        Assert.False(Scaler.Scale(vertical, sky.Field).Doubts.Flaws.HasFlag(SoundingFlaws.Oblique));
    }

    [Fact]
    public void A_quarter_of_the_equator_has_its_length_and_its_middle()
    {
        var (west, east) = (new Site(0, 135), new Site(0, -135));
        Assert.Equal(6371 * Math.PI / 2, west.DistanceKm(east), 1e-6);
        Assert.Equal(180, Math.Abs(west.HalfwayTo(east).LongitudeDeg), 1e-9);
    }
}
