using System.Text.RegularExpressions;

namespace IonoHil.Formats.Text;

/// <summary>
/// Reads a TOML file's long lists of plain numbers itself. Tomlyn makes several objects of each, and collecting those takes more
/// than in proportion to their number.
/// </summary>
internal sealed partial class LongLists
{
    private readonly Dictionary<int, List<TomlValue>> byLine = [];

    /// <summary>In a text of several lines anything may stand, so a file that has one is left as it is.</summary>
    public LongLists(string text)
    {
        (int at, int line) = (0, 1);
        string Taken(Match match)
        {
            (at, line) = (match.Index, line + text.AsSpan(at..match.Index).Count('\n'));
            return Numbers(match.Groups[2].ValueSpan, line) is { } numbers && byLine.TryAdd(line, numbers)
                ? $"{match.Groups[1].Value}{new string('\n', match.Groups[2].ValueSpan.Count('\n'))}]"
                : match.Value;
        }

        Rest = text.Contains("\"\"\"", StringComparison.Ordinal) || text.Contains("'''", StringComparison.Ordinal) ? text
            : List().Replace(text, Taken);
    }

    /// <summary>The text with those lists emptied, and every line in its place.</summary>
    public string Rest { get; }

    /// <summary>The list whose key begins a line; null if none was taken from there.</summary>
    public List<TomlValue>? Take(int line) => byLine.Remove(line, out List<TomlValue>? numbers) ? numbers : null;

    /// <summary>Null if anything is amiss, which Tomlyn then names.</summary>
    private static List<TomlValue>? Numbers(ReadOnlySpan<char> body, int line)
    {
        List<TomlValue> numbers = [];
        body = body.TrimEnd();
        body = body is [.. var rest, ','] ? rest : body;
        foreach (Range range in body.Split(','))
        {
            ReadOnlySpan<char> item = body[range];
            if (NumberText.Plain(item.Trim()) is not { } number)
            {
                return null;
            }

            numbers.Add(new(number, line + item.TrimEnd().Count('\n')));
            line += item.Count('\n');
        }

        return numbers;
    }

    [GeneratedRegex(@"^([ \t]*[\w.-]+[ \t]*=[ \t]*\[)((?>[-+0-9.eE, \t\n]{500,}))\]", RegexOptions.Multiline)]
    private static partial Regex List();
}
