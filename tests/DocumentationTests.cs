using System.Text.RegularExpressions;
using IonoHil.Cli;

namespace IonoHil.Tests;

public partial class DocumentationTests
{
    private static IEnumerable<string> Pages => Directory.GetFiles(Paths.Repository, "*.md")
        .Concat(Directory.GetFiles(Path.Combine(Paths.Repository, "docs"), "*.md"))
        .Concat(Directory.GetFiles(Path.Combine(Paths.Repository, "firmware-config"), "*.md"));

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading() => Assert.All(Pages, page =>
        Assert.All(Link().Matches(File.ReadAllText(page)), link =>
        {
            string name = link.Groups[1].Value, anchor = link.Groups[2].Value;
            string target = name == "" ? page : Path.Combine(Path.GetDirectoryName(page), name);
            Assert.True(Path.Exists(target), $"{page}: {link}");
            Assert.True(anchor == "" || Anchors(target).Contains(anchor), $"{page}: {link}");
        }));

    [Fact]
    public void Every_command_line_parses() => Assert.All(Pages, page =>
        Assert.All(Command().Matches(File.ReadAllText(page)), line =>
            Assert.True(Program.Commands().Parse(line.Groups[1].Value).Errors.Count == 0, $"{page}: {line}")));

    private static IEnumerable<string> Anchors(string page) => File.ReadLines(page).Where(line => line.StartsWith('#'))
        .Select(line => line.TrimStart('#', ' ').ToLowerInvariant())
        .Select(heading => string.Concat(heading.Where(c => char.IsLetterOrDigit(c) || c is ' ' or '-')))
        .Select(heading => heading.Replace(' ', '-'));

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"^(?:ionohil|dotnet run --project src/Cli --) ([^#\n]+)", RegexOptions.Multiline)]
    private static partial Regex Command();
}
