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
            string text = ((random.NextDouble() - 0.5) * 2e4).ToString($"F{4 + random.Next(6)}", CultureInfo.InvariantCulture);
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), NumberText.ShortDecimal(text));
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("-")]
    [InlineData(".")]
    [InlineData("1.2.3")]
    [InlineData("1e3")]
    [InlineData("3.400")]
    [InlineData("1234567890123456")]
    public void Anything_else_is_left_to_the_full_parser(string text) => Assert.Null(NumberText.ShortDecimal(text));
}
