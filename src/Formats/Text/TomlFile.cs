using System.Text.RegularExpressions;
using IonoHil.Core;
using Tomlyn;
using Tomlyn.Syntax;

namespace IonoHil.Formats.Text;

/// <summary>Parses TOML into <see cref="TomlSection"/>s, which remember each value's line.</summary>
internal static partial class TomlFile
{
    private static readonly string TooDeep = $"Lists and tables are nested deeper than the limit of {Limits.Nesting}.";

    public static TomlSection Read(string path) => Parse(InputFile.ReadText(path, Limits.TomlBytes), path);

    /// <summary>The path only names the text in messages.</summary>
    public static TomlSection Parse(string text, string path)
    {
        InputFile.CheckSize(path, text.Length, Limits.TomlBytes);
        LongLists lists = new(text.ReplaceLineEndings("\n"));
        DocumentSyntax document = ParseSyntax(lists.Rest, path);
        TomlSection root = new(path, "", null, 0);
        Fill(root, document.KeyValues, lists);
        HashSet<TomlSection> opened = [];
        foreach (TableSyntaxBase header in document.Tables)
        {
            var (parent, key, line) = Descend(root, header.Name!);
            TomlSection table = header is TableArraySyntax
                ? parent.AppendTable(key, line)
                : parent.OpenTable(key, line, intoList: false);
            if (!opened.Add(table))
            {
                throw new InputException(path, $"line {line}", $"[{table.Name}] appears twice.");
            }

            Fill(table, header.Items, lists);
        }

        return root;
    }

    /// <summary>The text without the lines of one table of its top level, however that is written.</summary>
    public static string Without(string text, string path, string table)
    {
        bool IsIt(KeySyntax? name) => Text(name?.Key).Equals(table, StringComparison.OrdinalIgnoreCase);
        string[] lines = text.Split('\n');
        DocumentSyntax document = ParseSyntax(text, path);
        (int Line, bool IsDropped)[] starts =
        [
            (0, false),
            .. document.KeyValues.Select(pair => (pair.Key!.Span.Start.Line, IsIt(pair.Key))),
            .. document.Tables.Select(header => (header.Name!.Span.Start.Line, IsIt(header.Name))),
        ];
        return Array.Exists(starts, start => start.IsDropped)
            ? string.Join('\n', lines.Where((_, line) => !starts.Last(start => start.Line <= line).IsDropped))
            : text;
    }

    private static DocumentSyntax ParseSyntax(string text, string path)
    {
        DocumentSyntax document = Tokenize(text, path);
        if (document.HasErrors)
        {
            // Slips with only one meaning: a no-break space, a decimal comma in a lone number, a capital in true or false.
            text = DecimalComma().Replace(text.Replace('\u00A0', ' '), "$1.$2");
            text = CapitalBoolean().Replace(text, match => match.Value.ToLowerInvariant());
            document = Tokenize(text, path);
        }

        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is not { } error)
        {
            return document;
        }

        string[] lines = text.Split('\n');
        int index = Math.Clamp(error.Span.Start.Line, 0, lines.Length - 1);
        string cause = CommaInNumber().IsMatch(lines[index])
            ? "Write a number with a decimal point and no commas."
            : lines[index].Contains('\\') && lines[index].Contains('"')
            ? "Put text with backslashes in single quotes."
            : error.Message.Contains(nameof(TomlSerializerOptions.MaxDepth)) ? TooDeep
            : Hints.Printable(error.Message[..Math.Min(error.Message.Length, 200)]);
        throw new InputException(path, $"line {index + 1}", $"{Hints.Quote(lines[index].Trim())} is not valid TOML. {cause}");
    }

    private static DocumentSyntax Tokenize(string text, string path)
    {
        try
        {
            // Repeated keys are found while the sections are built, where letter case does not count.
            TomlSerializerOptions options = new() { MaxDepth = Limits.Nesting };
            return Tomlyn.Parsing.SyntaxParser.Parse(text, options, path, validate: false);
        }
        catch (Exception failure) when (failure is TomlException or ArgumentException or InvalidOperationException)
        {
            string? place = failure is TomlException { Line: { } line } ? $"line {line}" : null;
            throw new InputException(path, place, failure.Message.Contains(nameof(TomlSerializerOptions.MaxDepth)) ? TooDeep
                : $"not valid TOML. {Hints.Printable(failure.Message)}", failure);
        }
    }

    private static void Fill(TomlSection table, IEnumerable<KeyValueSyntax> pairs, LongLists? lists = null)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            var (parent, key, line) = Descend(table, pair.Key!);
            parent.Add(key, lists?.Take(line) is { } numbers ? new(numbers, line) : Convert(pair.Value, parent, key, line));
        }
    }

    /// <summary>Follows a dotted key to the table that holds its last part.</summary>
    private static (TomlSection Parent, string Key, int Line) Descend(TomlSection table, KeySyntax dotted)
    {
        int line = dotted.Span.Start.Line + 1;
        string key = Text(dotted.Key);
        foreach (DottedKeyItemSyntax part in dotted.DotKeys)
        {
            (table, key) = (table.OpenTable(key, line, intoList: true), Text(part.Key));
        }

        return (table, key, line);
    }

    private static string Text(BareKeyOrStringValueSyntax? key) =>
        Hints.Printable((key is BareKeySyntax bare ? bare.Key?.Text : (key as StringValueSyntax)?.Value) ?? "");

    private static TomlValue Convert(ValueSyntax? syntax, TomlSection parent, string key, int keyLine)
    {
        int line = Math.Max(keyLine, (syntax?.Span.Start.Line ?? 0) + 1);
        if (syntax is InlineTableSyntax inline)
        {
            TomlSection table = parent.NewChild(key, line);
            Fill(table, inline.Items.Select(item => item.KeyValue!));
            return new(table, line);
        }

        object value = syntax switch
        {
            StringValueSyntax text => text.Value ?? "",
            IntegerValueSyntax integer => integer.Value,
            FloatValueSyntax number => number.Value,
            BooleanValueSyntax flag => flag.Value,
            DateTimeValueSyntax time => time.Token?.Text ?? "",
            ArraySyntax array => array.Items.Select(item => Convert(item.Value, parent, key, line)).ToList(),
            _ => throw new InputException(parent.Path, $"line {line}", $"{key} has no value."),
        };
        return new(value, line);
    }

    // Three digits after the comma could also be thousands, unless the digits before it rule that out.
    [GeneratedRegex(
        @"^([ \t]*[\w.-]+[ \t]*=[ \t]*[+-]?(?![1-9]\d{0,2},\d{3}\b)\d+),(\d+(?:[eE][+-]?\d+)?[ \t]*(?:#.*)?)$",
        RegexOptions.Multiline)]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"^[ \t]*[\w.-]+[ \t]*=[ \t]*(?:True|TRUE|False|FALSE)\b", RegexOptions.Multiline)]
    private static partial Regex CapitalBoolean();

    [GeneratedRegex(@"^[^=]*=\s*[+-]?[\d.]+,\d")]
    private static partial Regex CommaInNumber();
}
