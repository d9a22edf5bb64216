using IonoHil.Compare;
using IonoHil.Compare.Models.Moving;
using IonoHil.Compare.Verdict.Moving;
using IonoHil.Core;

namespace IonoHil.Tests.Compare.Moving;

public class MotionSizingTests
{
    [Fact]
    public void At_the_dip_equator_north_is_not_told_from_south()
    {
        Assert.Null(Heading(20, dipDeg: -2));
        Estimate nearlyEast = Heading(70, dipDeg: -2);
        Assert.InRange(110, nearlyEast.Low.Value, nearlyEast.High.Value);
        Assert.InRange(Heading(70, dipDeg: 30).High.Value, 80, 90);
    }

    [Fact]
    public void Towards_the_pole_a_heading_grows_vague_and_is_then_withheld()
    {
        double[] widthsDeg =
            [.. new[] { 45, 70, 80 }.Select(dipDeg => Heading(60, dipDeg)).Select(one => (one.High - one.Low).Value)];
        Assert.True(widthsDeg[0] < widthsDeg[1] && 1.5 * widthsDeg[0] < widthsDeg[2]);
        Assert.Null(Heading(60, dipDeg: 90));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(90)]
    public void Directions_of_arrival_give_a_heading_at_any_dip(double dipDeg) =>
        Assert.Equal(Heading(20, dipDeg: 45, hasDirections: true), Heading(20, dipDeg, hasDirections: true));

    private static Estimate Heading(double degrees, double dipDeg, bool hasDirections = false) => MotionSizing.Of(
        new("azimuth_deg", degrees, Needs.Baseline) { Doubt = 8 }, [.. Enumerable.Repeat(degrees, 2000)], new(40_000, dipDeg, 0),
        hasDirections);
}
