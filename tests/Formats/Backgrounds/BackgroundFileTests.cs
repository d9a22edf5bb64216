using System.Text;
using IonoHil.Core;
using IonoHil.Formats.Backgrounds;
using IonoHil.Sim;
using static System.FormattableString;

namespace IonoHil.Tests.Formats;

public class BackgroundFileTests
{
    private static readonly IonosphereModel Quiet = IonosphereModel.Paper with { Disturbances = [] };

    [Fact]
    public void A_model_may_leave_out_its_field()
    {
        Background given = BackgroundFile.Read(Paths.Fixture("reference/paper-quiet.toml"));
        Assert.Equal(Quiet.Layers, given.Model.Layers);
        Assert.Equal(Quiet.Field, given.Field);
        Assert.Null(Parse("[[layer]]\ndensity_cm3 = 1e5\nheight_km = 250\nscale_height_km = 40").Field);
    }

    [Theory]
    [InlineData("height_km,density_cm3", 1)]
    [InlineData("Altitude (km),Electron density (m⁻³)", 1e6)]
    [InlineData("alt,Ne/m^-3", 1e6)]
    [InlineData("h,plasma_frequency_mhz", 0)]
    public void A_table_in_any_unit_gives_the_profile_that_it_samples(string header, double perCm3)
    {
        double Value(double heightKm) =>
            perCm3 > 0 ? Quiet.DensityCm3(heightKm) * perCm3 : 8.978663e-3 * Math.Sqrt(Quiet.DensityCm3(heightKm));
        IEnumerable<string> rows = Enumerable.Range(12, 100).Select(i => Invariant($"{5 * i},{Value(5 * i)}\n")).Reverse();
        IonosphereModel model = Parse($"{header}\n{string.Concat(rows)}50,-1\n").Model;
        Assert.Equal(100, model.Profile.HeightsKm.Count);
        Assert.All(
            [102.5, 107, 141, 199, 258.3, 402],
            heightKm => Assert.Equal(1, model.DensityCm3(heightKm) / Quiet.DensityCm3(heightKm), 1e-3));
    }

    [Fact]
    public void Iri_text_reads_with_fill_values_and_touching_columns()
    {
        IonosphereModel model = Parse(Samples.Iri).Model;
        Assert.Equal(
            [0, 80_000, 400_000, 1_200_000, 700_000],
            new[] { 50, 100, 200, 300, 400 }.Select(km => Math.Round(model.DensityCm3(km))));
    }

    [Fact]
    public void A_step_between_close_heights_does_not_ring()
    {
        IonosphereModel model = Parse("height_km,fp_mhz\n90,1\n100,3\n100.2,3.3\n180,3.4\n181,4.5\n250,6\n").Model;
        double highest = 0;
        for (double heightKm = 90; heightKm <= 250; heightKm += 0.05)
        {
            double plasmaMhz = Plasma.FrequencyMhz(model.DensityCm3(heightKm));
            highest = Math.Max(highest, plasmaMhz);
            Assert.InRange(plasmaMhz, highest - 0.02, 6.01);
        }
    }

    [Fact]
    public void An_Sao_file_gives_the_profile_nearest_in_time()
    {
        byte[] bytes = Encoding.UTF8.GetBytes(Samples.Sao(0, " 240.000") + Samples.Sao(30, " 260.000"));
        Background early = BackgroundFile.Parse(bytes, "b", new DateTimeOffset(2021, 3, 4, 5, 10, 0, TimeSpan.Zero));
        Assert.Equal(5.1, Plasma.FrequencyMhz(early.Model.DensityCm3(240)), 6);
        Assert.Contains("05:00:07", Assert.Single(early.Warnings));
        Assert.Equal(5.1, Plasma.FrequencyMhz(BackgroundFile.Parse(bytes, "b").Model.DensityCm3(260)), 6);
    }

    [Theory]
    [InlineData("reference/paper.csv")]
    [InlineData("soundings/vipir.ngi")]
    public void A_sounding_without_a_profile_is_handed_back(string name)
    {
        Background background = BackgroundFile.Read(Paths.Fixture(name));
        Assert.Null(background.Model);
        Assert.Single(background.Soundings);
    }

    [Theory]
    [InlineData("height_km,density\n100,1e5\n", "unit is not stated")]
    [InlineData("height_km,density_cm3\n100,1e11\n", "m⁻³ (write 100000)")]
    [InlineData("height_km,density_m3\n100,1e5\n200,2e5\n300,1e5\n", "Is density_m3 in cm⁻³?")]
    [InlineData("height_km,density_cm3\n100,1e5\n200,2e5\n100,3e5\n", "also on line 2")]
    [InlineData("height_km,density_cm3\n100,-1\n200,2e5\n", "three or more heights")]
    [InlineData("[field]\nstrength_nt = 0", "needs a [[layer]]")]
    [InlineData("Dear colleague", "not a model file, a profile")]
    public void A_mistake_is_named(string text, string cause) => Refusal.Says(() => Parse(text), "b.txt", cause);

    private static Background Parse(string text) => BackgroundFile.Parse(Encoding.UTF8.GetBytes(text), "b.txt");
}
