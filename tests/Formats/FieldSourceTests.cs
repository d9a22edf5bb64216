using IonoHil.Core;
using IonoHil.Formats;

namespace IonoHil.Tests.Formats;

public class FieldSourceTests
{
    private static readonly GeomagneticField Tory = new(53_010, 71.3, -2.5), Other = new(30_000, 10, 0);

    private static readonly Sounding AtTory = new()
    {
        Site = new(51.81, 103.08),
        Time = new(2014, 1, 2, 7, 20, 0, TimeSpan.Zero),
        HeaderField = Other,
    };

    [Fact]
    public void The_station_files_field_comes_first_and_is_questioned_if_it_fits_another_place()
    {
        ResolvedField resolved = FieldSource.Resolve("a", AtTory, Tory, new(0, 10));
        Assert.Equal((Tory, "the station file", 0), (resolved.Field, resolved.Source, resolved.Warnings.Count));
        Assert.Contains("30000 nT", Assert.Single(FieldSource.Resolve("a", AtTory, Other).Warnings));
    }

    [Fact]
    public void A_position_and_a_date_come_before_the_header()
    {
        ResolvedField resolved = FieldSource.Resolve("a", AtTory, backgroundField: Other);
        Assert.Equal(Tory.StrengthNt, resolved.Field.StrengthNt, 50.0);
        Assert.Equal(Tory.DipDeg, resolved.Field.DipDeg, 0.1);
        Assert.Equal("the World Magnetic Model at 51.81° N, 103.08° E, 250 km, 2014-01-02", resolved.Source);
        Assert.Contains("12.00° S, 77.00° W", FieldSource.Resolve("a", AtTory, stationSite: new(-12, -77)).Source);
    }

    [Fact]
    public void Weaker_sources_follow_and_then_an_error()
    {
        Assert.Equal(
            Other with { FallsWithHeight = true }, FieldSource.Resolve("a", AtTory with { Site = null }, backgroundField: Tory)
                .Field);
        Assert.Equal(Tory, FieldSource.Resolve("a", new(), backgroundField: Tory).Field);
        Assert.Contains("no date", Assert.Single(FieldSource.Resolve("a", new(), stationSite: AtTory.Site).Warnings));
        Refusal.Says(() => FieldSource.Resolve("a.csv", new()), "a.csv", "--station");
    }

    [Theory]
    [InlineData(1990, 1)]
    [InlineData(2006, 0)]
    [InlineData(2034, 0)]
    [InlineData(2036, 1)]
    public void A_date_far_from_the_models_years_gets_a_warning(int year, int warnings) =>
        Assert.Equal(
            warnings, FieldSource.Resolve("a", AtTory with { Time = new(year, 6, 1, 0, 0, 0, TimeSpan.Zero) }).Warnings.Count);
}
