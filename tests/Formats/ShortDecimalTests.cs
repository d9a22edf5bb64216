using System.Globalization;
using IonoHil.Formats.Text;

namespace IonoHil.Tests.Formats;

public class ShortDecimalTests
{
    [Fact]
    public void It_gives_the_same_bits_as_the_runtimes_parser()
    {
        Random random = new(1);
        for (int i = 0; i < 20_000; i++)
        {
            string text = ((random.NextDouble() - 0.5) * 2e4).ToString($"F{random.Next(10)}", CultureInfo.InvariantCulture);
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), NumberText.ShortDecimal(text, out _));
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("-")]
    [InlineData(".")]
    [InlineData("1.2.3")]
    [InlineData("1e3")]
    [InlineData("1234567890123456")]
    public void Anything_else_is_left_to_the_full_parser(string text) => Assert.Null(NumberText.ShortDecimal(text, out _));

    [Theory]
    [InlineData("3.400", true)]
    [InlineData("-312.400", true)]
    [InlineData("0.400", false)]
    [InlineData("3124.000", false)]
    [InlineData("3.40", false)]
    public void Three_decimals_may_be_thousands(string text, bool expected)
    {
        Assert.NotNull(NumberText.ShortDecimal(text, out bool mayBeGrouped));
        Assert.Equal(expected, mayBeGrouped);
    }
}
