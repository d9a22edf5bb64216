using IonoHil.Core;

namespace IonoHil.Formats.Text;

/// <summary>
/// One table of a TOML file, read strictly. Keys match in any letter case, ranges include their ends, and every error names
/// its line. Call <see cref="AllowOnly"/> first, so that a misspelt key is reported as such and not as a missing one.
/// </summary>
internal sealed partial class TomlSection
{
    /// <summary>The file that it came from.</summary>
    public string Path { get; } = path;

    /// <summary>Its dotted name; empty at the top of the file.</summary>
    public string Name { get; } = name;

    public IEnumerable<string> Keys => values.Keys;

    private string Where => Name.Length == 0 ? "" : $" in [{Name}]";

    public bool Has(string key) => values.ContainsKey(key);

    /// <summary>An error at a key's line, or at the table's if the key is null or absent.</summary>
    public InputException Error(string? key, string cause) => At(Find(key ?? "")?.Line ?? line, cause);

    /// <summary>Refuses any other key or table, naming the nearest known one.</summary>
    public TomlSection AllowOnly(params IReadOnlyCollection<string> known)
    {
        if (Keys.FirstOrDefault(key => !known.Contains(key, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            string advice = Hints.Nearest(unknown, known) is { } nearest ? $" The nearest known key is {nearest}." : "";
            throw Error(unknown, $"unknown key {Hints.Quote(unknown)}{Where}.{advice}");
        }

        return this;
    }

    /// <summary>Refuses a format_version newer than this program's. A file without one is of version 1.</summary>
    public TomlSection CheckFormatVersion(int newest = 1) => OptionalInteger("format_version", 1, int.MaxValue) > newest
        ? throw Error(
            "format_version", $"this format_version is newer than {newest}, the last that this ionohil reads. Update ionohil.")
        : this;

    public double Number(string key, double min, double max) => OptionalNumber(key, min, max) ?? throw Missing(key);

    public double? OptionalNumber(string key, double min, double max) =>
        Find(key) is { } value ? AsNumber(key, value, min, max) : null;

    public int Integer(string key, int min, int max) => OptionalInteger(key, min, max) ?? throw Missing(key);

    public int? OptionalInteger(string key, int min, int max) => Find(key) is { } value ? AsInteger(key, value, min, max) : null;

    public string Text(string key) => OptionalText(key) ?? throw Missing(key);

    public string? OptionalText(string key) => Find(key) is { } value ? AsText(key, value) : null;

    public bool Boolean(string key) => OptionalBoolean(key) ?? throw Missing(key);

    public bool? OptionalBoolean(string key) =>
        Find(key) is { } value ? value.Content as bool? ?? throw WrongKind(key, value, "true or false, without quotes") : null;

    public string Choice(string key, params IReadOnlyCollection<string> choices) =>
        OptionalChoice(key, choices) ?? throw Missing(key);

    /// <summary>One of the choices, spelt as it is in the list.</summary>
    public string? OptionalChoice(string key, params IReadOnlyCollection<string> choices) => OptionalText(key) is { } text
        ? choices.FirstOrDefault(choice => choice.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw Error(key, $"{key} is {Hints.Quote(text)}, but must be one of: {string.Join(", ", choices)}.")
        : null;

    public double[] Numbers(string key, double min, double max) => OptionalNumbers(key, min, max) ?? throw Missing(key);

    public double[]? OptionalNumbers(string key, double min, double max) => List(key, item => AsNumber(key, item, min, max));

    public int[]? OptionalIntegers(string key, int min, int max) => List(key, item => AsInteger(key, item, min, max));

    public string[]? OptionalTexts(string key) => List(key, item => AsText(key, item));

    /// <summary>A list of lists, such as [[2.4, 2.6], [4.9, 5.1]].</summary>
    public double[][]? OptionalNumberRows(string key, double min, double max) =>
        List(key, row => AsList(key, row).Select(item => AsNumber(key, item, min, max)).ToArray());

    public TomlSection Table(string key) => OptionalTable(key) ?? throw Error(null, $"the table [{Qualified(key)}] is missing.");

    public TomlSection? OptionalTable(string key) =>
        Find(key) is { } value
            ? value.Content as TomlSection ?? throw WrongKind(key, value, $"one table, [{Qualified(key)}]")
            : null;

    /// <summary>Every [[key]] table, or none. A lone [key] counts as one.</summary>
    public IReadOnlyList<TomlSection> Tables(string key, int maxCount = int.MaxValue)
    {
        List<TomlValue> items = Find(key) is { } value ? value.Content as List<TomlValue> ?? [value] : [];
        string header = $"[[{Qualified(key)}]]";
        return items.Count > maxCount
            ? throw At(items[maxCount].Line, $"more than the limit of {maxCount} {header} tables.")
            : [.. items.Select(item => item.Content as TomlSection ?? throw WrongKind(key, item, $"a table, {header}"))];
    }

    private TomlValue? Find(string key) => values.GetValueOrDefault(key);

    private string Qualified(string key) => Name.Length == 0 ? key : $"{Name}.{key}";

    private T[]? List<T>(string key, Func<TomlValue, T> convert) =>
        Find(key) is { } value ? [.. AsList(key, value).Select(convert)] : null;

    private List<TomlValue> AsList(string key, TomlValue value) =>
        value.Content as List<TomlValue> ?? throw WrongKind(key, value, "a list in square brackets");

    private string AsText(string key, TomlValue value) =>
        value.Content as string ?? throw WrongKind(key, value, "text in quotes");

    private double AsNumber(string key, TomlValue value, double min, double max)
    {
        double number = value.Content switch
        {
            long integer => integer,
            double real when double.IsFinite(real) => real,
            string => throw WrongKind(key, value, "a number, without quotes or a unit"),
            _ => throw WrongKind(key, value, "a finite number"),
        };
        return number >= min && number <= max ? number : throw At(value.Line, Hints.OutOfRange(key, number, min, max));
    }

    private int AsInteger(string key, TomlValue value, int min, int max) =>
        AsNumber(key, value, min, max) is var number && double.IsInteger(number)
            ? (int)number
            : throw WrongKind(key, value, "a whole number");

    private InputException Missing(string key) => Error(null, $"{key} is missing{Where}.");

    private InputException WrongKind(string key, TomlValue value, string kind) => At(value.Line, $"{key} must be {kind}.");
}
