using System.Globalization;
using IonoHil.Formats.Text;

namespace IonoHil.Tests.Formats;

public class CsvTests
{
    [Theory]
    [InlineData("height_km,value\n100.5,1234.5\n200,-2\n")]
    [InlineData("Height (km);VALUE\n100,5;1234,5\n200;-2")]
    [InlineData("sep=;\nA \"title, with; marks\n\nheight_km;value;;\n;;;\n100,5;1.234,5;;\n\n200;−2;;\n")]
    [InlineData("value\theight_km\n1 234,5\t100,500\n-2\t200\n")]
    [InlineData("\"height_km\", \"value\"\n\"100,5\", \"1234,5\"\n# it's a 5\" note\nheight_km,value\n200, -2\n")]
    [InlineData("height_km,value,note\n100.5,\"1,234.5\",\"two\nlines\"\n200,-2\n")]
    [InlineData("height_km,value,note\n100.5,1234.5,a 5\" dish\n200,-2,\n")]
    [InlineData("#  height_km   value\n   100.5  1.2345E+03 \n   200   -2\n")]
    [InlineData("```\nheight_km,value\n[km],-\n100.5 km,1234.5\n200km,-2\n```\n")]
    [InlineData("% height_km value\n100.5 1234.5\n200 -2\n")]
    public void Every_dialect_gives_the_same_numbers(string text) => Assert.Equal([(100.5, 1234.5), (200, -2)], Read(text));

    [Theory]
    [InlineData("height_km;value\n100,5;1,234\n", 1.234)]
    [InlineData("height_km;value\n100,500;1,234\n", 1.234)]
    [InlineData("height_km,value\n100.5,\"1,234\"\n", 1234)]
    [InlineData("height_km,value\n100,1.234\n", 1.234)]
    public void The_other_numbers_settle_a_mark_before_three_digits(string text, double expected) =>
        Assert.Equal(expected, Read(text)[0].Value);

    [Theory]
    [InlineData("height_km;value\n100;1,234\n", "line 2", "may be 1.234 or 1234")]
    [InlineData("height_km;value\n100,5;1.234\n", "line 2", "may be 1.234 or 1234")]
    [InlineData("title\nheight_km,value\n\n100,5,7\n", "line 4", "semicolons")]
    [InlineData("height_km,value,Value\n1,2,3\n", "line 1", "columns 2 (value) and 3 (value)")]
    [InlineData("height_km,value\n100,high\n", "line 2", "\"high\", which is not a number")]
    [InlineData("height_km,value\n#DIV/0!,1\n", "line 2", "not a number")]
    [InlineData("height_km,value\n100 m,1\n", "line 2", "not a number")]
    [InlineData("height_km,value\n100000,1\n", "line 2", "metres (write 100)")]
    [InlineData("height_km,value,note\n100,1,\"open\n200,2,\n", "line 2", "quote")]
    [InlineData("height_km,value,more\n100,1,2\n200,1", "line 3", "cut short")]
    [InlineData("height_km value more\n100 1\n", "line 2", "only 2 cells")]
    public void What_is_wrong_or_ambiguous_is_named(string text, string place, string cause) =>
        Refusal.Says(() => Read(text), place, cause);

    [Fact]
    public void Too_many_rows_are_refused() => Refusal.Says(
        () => Table("height_km,value\n" + string.Concat(Enumerable.Repeat("1,1\n", Limits.CsvRows + 1))).Rows.Count(), "limit");

    [Fact]
    public void Writing_ignores_the_locale_and_keeps_formulas_as_text()
    {
        CultureInfo commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo earlier = CultureInfo.CurrentCulture;
        using StringWriter text = new(commas);
        try
        {
            CultureInfo.CurrentCulture = commas;
            CsvWriter.Write(
                text,
                ["a", "b", "c"],
                [
                    ["=1+1", -(0.1 + 0.2), (double?)null],
                    [" @x,\"y\"", CsvCell.Fixed(-0.001, 2), double.NaN],
                    ["plain", 7, new DateTimeOffset(2024, 1, 2, 11, 4, 5, TimeSpan.FromHours(8))],
                ]);
        }
        finally
        {
            CultureInfo.CurrentCulture = earlier;
        }

        Assert.Equal("a,b,c\n'=1+1,-0.3,\n\"' @x,\"\"y\"\"\",0.00,\nplain,7,2024-01-02T03:04:05Z\n", text.ToString());
    }

    private static CsvTable Table(string text) =>
        CsvTable.TryParse(text, "t.csv", names => names.Contains("height_km") && names.Contains("value"));

    private static (double HeightKm, double Value)[] Read(string text)
    {
        CsvTable table = Table(text);
        CsvColumn height = table.Column("height_km"), value = table.Column("value");
        return [.. table.Rows.Select(row => (row.Number(height, 0, 2000), row.Number(value, -1e6, 1e6)))];
    }
}
