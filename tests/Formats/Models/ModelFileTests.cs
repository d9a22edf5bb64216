using IonoHil.Core;
using IonoHil.Formats.Models;
using IonoHil.Formats.Text;
using IonoHil.Sim;
using IonoHil.Sim.Medium;

namespace IonoHil.Tests.Formats;

public class ModelFileTests
{
    private static readonly string Paper = File.ReadAllText(Paths.Fixture("reference/paper.toml"));

    private static readonly IonosphereModel Everything = IonosphereModel.Paper with
    {
        PowerW = 0.1 + 0.2,
        Profile = new(
            [.. Enumerable.Range(0, 20).Select(i => 90 + (i / 3.0))], [.. Enumerable.Range(0, 20).Select(i => Math.Exp(i - 15))]),
        Disturbances = [new(-1e4 / 3, 210, 5), new(2e4, 180, 8) { HorizontalHalfWidthKm = 40, EastKm = -12.5, NorthKm = 3 }],
    };

    [Fact]
    public void The_papers_file_is_the_papers_model() =>
        AssertSame(IonosphereModel.Paper, ModelFile.Read(Paths.Fixture("reference/paper.toml")));

    [Fact]
    public void A_written_model_reads_back_exactly()
    {
        using Scratch scratch = new();
        ModelFile.Write(scratch["model.toml"], Everything, "Fitted to\n[field]");
        AssertSame(Everything, ModelFile.Read(scratch["model.toml"]));
    }

    [Fact]
    public void What_moves_reads_back_exactly()
    {
        using Scratch scratch = new();
        IonosphereModel moving = MovingSkies.With(MovingSkies.Wave, new Front(-0.1, 300, 20, 40, 130, 90)) with
        {
            Disturbances = [new(2e4, 180, 8) { HorizontalHalfWidthKm = 40, VelocityMS = new(50, -20, 3) }],
        };
        ModelFile.Write(scratch["model.toml"], moving, "Moving");
        IonosphereModel read = ModelFile.Read(scratch["model.toml"]);
        Assert.Equal(moving.Travelling, read.Travelling);
        Assert.Equal(moving.Disturbances, read.Disturbances);
    }

    [Fact]
    public void A_model_may_be_a_table_of_another_file_and_borrow_its_field()
    {
        GeomagneticField field = new(50_000, 60, 1);
        TomlSection station =
            TomlFile.Parse("[sky]\nseed = 1\n[[sky.layer]]\ndensity_cm3 = 1e5\nheight_km = 250\nscale_height_km = 40", "s.toml");
        AssertSame(new(field) { Layers = [new(1e5, 250, 40)] }, ModelFile.Read(station.Table("sky"), field, "seed"));
        Refusal.Says(() => ModelFile.Read(station.Table("sky"), null, "seed"), "[sky.field] is missing");
    }

    [Fact]
    public void The_field_may_be_zero() =>
        Assert.Equal(new(0, 0, 0), ModelFile.Parse("[field]\nstrength_nt = 0", "m.toml").Field);

    [Theory]
    [InlineData("561828.04", "5.6e11", "line 19", "m⁻³ (write 560000)")]
    [InlineData("95000.0", "-9.5e10", "line 24", "m⁻³ (write -95000)")]
    [InlineData("46500.0", "46.5", "line 4", "µT (write 46500)")]
    [InlineData("46500.0", "0.465", "line 4", "gauss (write 46500)")]
    [InlineData("263.0", "263000", "line 20", "metres")]
    [InlineData("half_width_km = 10.0", "half_width_km = 0", "line 26", "from 0.1")]
    [InlineData("half_width_km", "width_km", "line 26", "nearest known key is half_width_km")]
    [InlineData("[[disturbance]]", "[[disturbances]]", "line 23", "nearest known key is disturbance")]
    [InlineData("[[disturbance]]", "[[disturbance]]\neast_km = 5", "line 24", "needs horizontal_half_width_km")]
    [InlineData("[field]", "[profile]\nheight_km = [90, 80]\ndensity_cm3 = [1, 2]\n[field]", "line 4", "80 follows 90")]
    [InlineData("[field]", "[profile]\nheight_km = [80, 90]\ndensity_cm3 = [1]\n[field]", "line 5", "1 densities for 2 heights")]
    public void A_mistake_is_named(string right, string wrong, string place, string cause) =>
        Refusal.Says(() => ModelFile.Parse(Paper.Replace(right, wrong), "m.toml"), "m.toml", place, cause);

    [Fact]
    public void Damage_ends_in_a_usable_model_or_a_clear_error() => Mutations.Check(
        System.Text.Encoding.UTF8.GetBytes(ModelFile.Format(Everything)),
        "m.toml",
        bytes => Assert.True(double.IsFinite(ModelFile.Parse(TextDecoder.Decode(bytes, "m.toml"), "m.toml").DensityCm3(95))),
        count: 1000);

    private static void AssertSame(IonosphereModel expected, IonosphereModel actual)
    {
        Assert.Equal((expected.Field, expected.PowerW), (actual.Field, actual.PowerW));
        Assert.Equal(expected.Layers, actual.Layers);
        Assert.Equal(expected.Disturbances, actual.Disturbances);
        Assert.Equal(expected.Profile?.HeightsKm, actual.Profile?.HeightsKm);
        Assert.Equal(expected.Profile?.DensitiesCm3, actual.Profile?.DensitiesCm3);
    }
}
