using System.Text.Json;
using IonoHil.Core;
using IonoHil.Core.Magnetism;
using IonoHil.Formats.Text;
using Xunit.Abstractions;

namespace IonoHil.Tests.Core;

public class GeomagnetismTests(ITestOutputHelper output)
{
    /// <summary>From NOAA's test values for WMM2025.</summary>
    [Theory]
    [InlineData(2025, 28, 89, -121, -255.39, -1482.46, 56194.29)]
    [InlineData(2025, 65, 43, 93, 24299.85, 210.52, 50037.92)]
    [InlineData(2025, 39, -59, -8, 14358.10, -4049.11, -24389.09)]
    [InlineData(2025, 94, -29, -110, 23275.47, 6559.05, -19063.61)]
    [InlineData(2029.5, 77, -18, 138, 31751.50, 2472.26, -34817.40)]
    public void The_components_are_NOAAs(
        double year, double heightKm, double latitudeDeg, double longitudeDeg, double north, double east, double down)
    {
        var field = Geomagnetism.VectorNt(new(latitudeDeg, longitudeDeg), year, heightKm);
        Assert.Equal(north, field.North, 0.01);
        Assert.Equal(east, field.East, 0.01);
        Assert.Equal(down, field.Down, 0.01);
    }

    [SkippableFact]
    public void The_field_is_within_one_percent_and_one_degree_of_the_IGRF()
    {
        JsonElement checks =
            JsonFile.Read(Paths.External("data/expected.json")).GetProperty("geomagnetic_field").GetProperty("published_checks");
        Assert.NotEmpty(checks.EnumerateArray());
        foreach (JsonElement check in checks.EnumerateArray())
        {
            double Value(string name) => check.GetProperty(name).GetDouble();
            GeomagneticField field = Geomagnetism.FieldAt(
                new(Value("latitude"), Value("longitude")),
                new((int)Value("year"), 1, 1, 0, 0, 0, TimeSpan.Zero),
                Value("height_km"));
            double horizontal = double.Hypot(Value("north_nt"), Value("east_nt"));
            double[] errors =
            [
                100 * ((field.StrengthNt / double.Hypot(horizontal, Value("down_nt"))) - 1),
                field.DipDeg - double.RadiansToDegrees(Math.Atan2(Value("down_nt"), horizontal)),
                field.DeclinationDeg - double.RadiansToDegrees(Math.Atan2(Value("east_nt"), Value("north_nt"))),
            ];
            output.WriteLine($"{errors[0]:F3}% in strength, {errors[1]:F3}° in dip, {errors[2]:F3}° in declination");
            Assert.All(errors, error => Assert.InRange(error, -1, 1));
        }
    }

    [Theory]
    [InlineData(90)]
    [InlineData(-90)]
    public void The_field_is_smooth_over_a_pole_at_any_date(double latitudeDeg) => Assert.All(
        [DateTimeOffset.MinValue, DateTimeOffset.UnixEpoch, DateTimeOffset.MaxValue],
        time => Assert.Equal(
            Geomagnetism.FieldAt(new(latitudeDeg * 0.99999, 120), time).StrengthNt,
            Geomagnetism.FieldAt(new(latitudeDeg, 0), time).StrengthNt,
            1.0));
}
