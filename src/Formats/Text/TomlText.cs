using System.Globalization;
using System.Text;

namespace IonoHil.Formats.Text;

/// <summary>Values spelt for a TOML file, so that each reads back as it was.</summary>
internal static class TomlText
{
    /// <summary>A quoted string that cannot end early, whatever the text holds.</summary>
    public static string Quote(string text)
    {
        StringBuilder quoted = new("\"");
        foreach (Rune letter in text.EnumerateRunes())
        {
            quoted.Append(letter.Value switch
            {
                '"' or '\\' => $"\\{letter}",
                < 0x20 or (>= 0x7F and <= 0x9F) or 0x2028 or 0x2029 or 0xFEFF or 0xFFFD => $"\\u{letter.Value:X4}",
                _ => letter.ToString(),
            });
        }

        return quoted.Append('"').ToString();
    }

    /// <summary>The shortest float that reads back exactly.</summary>
    public static string Number(double value)
    {
        if (!double.IsFinite(value))
        {
            throw new ArgumentOutOfRangeException(nameof(value), value, "Only finite numbers are stored.");
        }

        string text = value.ToString("R", CultureInfo.InvariantCulture);
        return text.AsSpan().ContainsAny('.', 'E') ? text : text + ".0";
    }

    /// <summary>An array; a long one takes several lines.</summary>
    public static string Numbers(IEnumerable<double> values)
    {
        string[] rows = [.. values.Select(Number).Chunk(6).Select(row => string.Join(", ", row))];
        return rows.Length <= 1 ? $"[{string.Concat(rows)}]" : $"[\n  {string.Join(",\n  ", rows)},\n]";
    }

    /// <summary>Comment lines, each with its line end.</summary>
    public static string Comment(string text) =>
        string.Concat(text.ReplaceLineEndings("\n").Split('\n').Select(line => $"# {Hints.Printable(line)}".TrimEnd() + "\n"));
}
