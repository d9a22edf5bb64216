using IonoHil.Core;

namespace IonoHil.Formats.Text;

/// <summary>A string, long, double, bool, <see cref="TomlSection"/> or list of values, with its line. Dates stay text.</summary>
internal sealed record TomlValue(object Content, int Line);

/// <summary>How <see cref="TomlFile"/> fills a section.</summary>
internal sealed partial class TomlSection(string path, string name, int? line, int depth)
{
    private readonly OrderedDictionary<string, TomlValue> values = new(StringComparer.OrdinalIgnoreCase);

    internal TomlSection NewChild(string key, int keyLine) => depth < Limits.Nesting
        ? new(Path, Name.Length == 0 ? key : $"{Name}.{key}", keyLine, depth + 1)
        : throw At(keyLine, $"tables are nested deeper than the limit of {Limits.Nesting}.");

    internal void Add(string key, TomlValue value)
    {
        if (!values.TryAdd(key, value))
        {
            throw Repeated(key, value.Line);
        }
    }

    /// <summary>The table of that name, made if new. A dotted name goes on into the last of a list of tables.</summary>
    internal TomlSection OpenTable(string key, int keyLine, bool intoList)
    {
        values.TryAdd(key, new(NewChild(key, keyLine), keyLine));
        return values[key].Content switch
        {
            TomlSection table => table,
            List<TomlValue> and [.., { Content: TomlSection last }] when intoList => last,
            _ => throw Repeated(key, keyLine),
        };
    }

    internal TomlSection AppendTable(string key, int keyLine)
    {
        values.TryAdd(key, new(new List<TomlValue>(), keyLine));
        TomlSection table = NewChild(key, keyLine);
        (values[key].Content as List<TomlValue> ?? throw Repeated(key, keyLine)).Add(new(table, keyLine));
        return table;
    }

    private InputException Repeated(string key, int keyLine) =>
        At(keyLine, $"{Hints.Quote(key)} is already given on line {values[key].Line}.");

    private InputException At(int? errorLine, string cause) => new(Path, errorLine is null ? null : $"line {errorLine}", cause);
}
