using System.Globalization;
using CsCheck;
using IonoHil.Reports;

namespace IonoHil.Tests;

public class EstimateTextTests
{
    [Theory]
    [InlineData(200.04, 199.9, 200.18, 1, "200.04 km (199.90 to 200.18)")]
    [InlineData(258.4, 231.2, 290.7, 0, "258 km (231 to 291)")]
    [InlineData(-88_400.0, -112_300.0, -67_100.0, -2, "-88000 km (-113000 to -67000)")]
    [InlineData(7.01234, 7.01234, 7.01234, 2, "7.01 km")]
    [InlineData(null, 147.0, null, -1, "over 140 km")]
    [InlineData(80.0, 47.0, double.PositiveInfinity, -1, "80 km (over 40)")]
    [InlineData(null, null, 3.401, 2, "under 3.41 km")]
    [InlineData(-0.001, null, null, 1, "0.0 km")]
    [InlineData(double.NaN, null, null, 1, "not known")]
    public void Digits_follow_the_interval(double? value, double? low, double? high, int decimals, string expected) =>
        Assert.Equal(expected, EstimateText.Of(new(value, low, high), decimals).WithUnit("km"));

    [Fact]
    public void A_printed_interval_holds_the_true_one() => Gen.Select(Gen.Double[-1e5, 1e5], Gen.Double[-4, 4]).Sample(
        (low, logWidth) =>
        {
            double high = low + double.Exp10(logWidth);
            double[] shown = [.. EstimateText.Of(new(low, low, high), 1).Interval.Split(" to ")
                .Select(bound => double.Parse(bound, CultureInfo.InvariantCulture))];
            return shown[0] <= low + 1e-3 && shown[1] >= high - 1e-3;
        },
        seed: "0000000000aa",
        threads: 1);
}
