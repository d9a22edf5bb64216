using CsCheck;
using IonoHil.Formats.Text;

namespace IonoHil.Tests.Formats;

public class TomlTests
{
    private static readonly Gen<string> AwkwardText =
        Gen.String[Gen.OneOf(Gen.Char['\0', '\u00FF'], Gen.Char['\u2020', '\u2030'])];

    [Fact]
    public void Every_way_to_write_a_table_reads_alike()
    {
        TomlSection file = Parse("""
            a.Count = 3
            b = { count = 4, bands = [[1, 2.5], [3, 4]] }
            [[LIST]]
            name = 'first'
            [list.inner]
            on = true
            [[list]]
            "name" = "Second"
            at = 2024-01-02T03:04:05Z
            """);
        Assert.Equal((3, 4), (file.Table("A").Integer("count", 0, 9), file.Table("b").Integer("count", 0, 9)));
        Assert.Equal([[1, 2.5], [3, 4]], file.Table("b").OptionalNumberRows("bands", 0, 9));
        Assert.Equal(["first", "second"], file.Tables("list").Select(table => table.Choice("name", "first", "second")));
        Assert.True(file.Tables("list")[0].Table("inner").Boolean("on"));
        Assert.Equal("2024-01-02T03:04:05Z", file.Tables("list")[1].Text("at"));
    }

    [Theory]
    [InlineData("\u00A012,5", 12.5)]
    [InlineData("0,125 # note", 0.125)]
    [InlineData("-1,5e3", -1500)]
    [InlineData("1234,567", 1234.567)]
    public void A_decimal_comma_with_one_meaning_is_read(string text, double expected) =>
        Assert.Equal(expected, Parse($"on = True\nvalue = {text}\n").Number("value", -1e9, 1e9));

    [Theory]
    [InlineData("\nstart_mhz = 1,600", "line 2", "decimal point")]
    [InlineData("start_mhz = 1600000", "line 1", "in Hz (write 1.6)")]
    [InlineData("start_mhz = 1600", "from 0.1 to 60", "kHz (write 1.6)")]
    [InlineData("\n\nstart_hz = 2", "line 3", "nearest known key is start_mhz")]
    [InlineData("start_mhz = '2 MHz'", "line 1", "without quotes")]
    [InlineData("start_mhz = nan", "line 1", "finite")]
    [InlineData("start_mhz = 2\nSTART_MHZ = 3", "line 2", "already given on line 1")]
    [InlineData("[a]\n[b]\n[A]", "line 3", "appears twice")]
    [InlineData("stop_mhz = 2", "s.toml", "start_mhz is missing")]
    [InlineData("format_version = 2\nnew_key = 1", "line 1", "Update ionohil")]
    [InlineData("stop_mhz = 2\nport = \"C:\\data\"", "line 2", "single quotes")]
    [InlineData("stop_mhz = 2\nstart_mhz = 2 MHz\n", "line 2", "not valid TOML")]
    public void A_mistake_is_named_with_its_line(string text, string place, string cause) => Refusal.Says(
        () => Parse(text).CheckFormatVersion().AllowOnly("format_version", "stop_mhz", "start_mhz").Number("start_mhz", 0.1, 60),
        place,
        cause);

    [Theory]
    [InlineData("a = ", "[")]
    [InlineData("a = ", "{a=")]
    [InlineData("", "a.")]
    public void Deep_nesting_is_refused(string start, string level) =>
        Refusal.Says(() => Parse(start + string.Concat(Enumerable.Repeat(level, 50_000)) + "a = 1"), "s.toml", "32");

    [Fact]
    public void Any_text_and_number_read_back_as_written() =>
        Gen.Select(AwkwardText, Gen.Double.Where(double.IsFinite)).Sample(
            (text, number) =>
            {
                TomlSection file =
                    Parse($"{TomlText.Comment(text)}text = {TomlText.Quote(text)}\nnumber = {TomlText.Number(number)}");
                Assert.Equal((text, number), (file.Text("text"), file.Number("number", double.MinValue, double.MaxValue)));
                Assert.Equal(2, file.Keys.Count());
            },
            seed: "0000000000000",
            threads: 1);

    private static TomlSection Parse(string text) => TomlFile.Parse(text, "s.toml");
}
