using System.Text;
using System.Text.Json;
using IonoHil.Formats.Text;

namespace IonoHil.Tests.Formats;

public sealed class TextFileTests : IDisposable
{
    private const string Text = "# Станция Торы\nheight_km = 200\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(65001, false, "\n")]
    [InlineData(65001, true, "\r\n")]
    [InlineData(1200, true, "\r\n")]
    [InlineData(1200, false, "\r")]
    [InlineData(1201, true, "\n")]
    [InlineData(1201, false, "\r\r\n")]
    [InlineData(12000, true, "\n")]
    [InlineData(1251, false, "\r\n")]
    public void Any_encoding_and_line_end_gives_the_same_text(int codePage, bool byteOrderMark, string lineEnd)
    {
        Encoding encoding = codePage == 1251 ? TextDecoder.CodePage(codePage) : Encoding.GetEncoding(codePage);
        File.WriteAllBytes(scratch["a"], encoding.GetBytes((byteOrderMark ? "\uFEFF" : "") + Text.Replace("\n", lineEnd)));
        Assert.Equal(Text, InputFile.ReadText(scratch["a"]));
    }

    [Fact]
    public void A_file_that_cannot_be_read_is_bad_input()
    {
        Refusal.Says(() => InputFile.ReadText(scratch["absent.csv"]), "absent.csv", "no such file");
        Refusal.Says(() => InputFile.ReadText(scratch.Folder), "folder");
        Refusal.Says(() => InputFile.ReadText(""), "not a file name");
        Refusal.Says(() => InputFile.ReadText(scratch.Write("a", "")), "empty");
        Refusal.Says(() => InputFile.ReadText(scratch.Write("b", "PNG\u0001\u0002 data")), "not a text file");
        Refusal.Says(() => TomlFile.Read(scratch.Write("c", new string('#', Limits.TomlBytes + 1))), "limit of 2 MB");
    }

    [Fact]
    public void A_failed_write_leaves_the_earlier_file_and_nothing_else()
    {
        string path = scratch["out/a.txt"];
        AtomicFile.WriteText(path, "earlier");
        IOException failure = Assert.Throws<IOException>(() => AtomicFile.Write(path, file =>
        {
            file.Write("half"u8);
            throw new IOException("disk full");
        }));
        Assert.Contains(path, failure.Message);
        Assert.Equal("earlier", File.ReadAllText(path));
        Assert.Single(Directory.GetFiles(scratch["out"]));
    }

    [Fact]
    public void Json_reads_in_utf16_and_any_letter_case()
    {
        File.WriteAllText(
            scratch["a"], """{ "Global": { "core:sample_rate": 8000, "gone": null, }, } // note""", Encoding.Unicode);
        JsonElement global = JsonFile.Read(scratch["a"]).Member("global").Value;
        Assert.Equal(8000, global.Member("CORE:sample_rate")?.GetInt32());
        Assert.Null(global.Member("gone"));
    }

    [Fact]
    public void Bad_json_names_its_line()
    {
        Refusal.Says(() => JsonFile.Parse("{\n\"a\": 1\n\"b\": 2}", "m.json"), "m.json, line 3");
        Refusal.Says(() => JsonFile.Parse(new string('[', 100_000), "m.json"), "depth");
        Refusal.Says(() => JsonFile.Parse("{\"a\": \"\\ud800\"}", "m.json"), "m.json", "escape");
    }
}
