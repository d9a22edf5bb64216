using System.Globalization;
using System.Text.Json;
using IonoHil.Core;
using static System.FormattableString;

namespace IonoHil.Formats.Text;

/// <summary>The members of a JSON object, checked for kind and range. What is absent is null, unless it is required.</summary>
internal readonly record struct JsonFields(JsonElement Element, string Path, string Place)
{
    public const double LargestCount = 1e15;

    public InputException Error(string cause) => new(Path, Place, cause);

    public string? Text(string key) => Element.Member(key) is { } value
        ? value.ValueKind == JsonValueKind.String ? value.GetString() : throw Error($"{key} must be text.")
        : null;

    public bool Flag(string key) => Element.Member(key)?.ValueKind switch
    {
        null or JsonValueKind.False => false,
        JsonValueKind.True => true,
        _ => throw Error($"{key} must be true or false."),
    };

    public double? Number(string key, double min, double max) =>
        Element.Member(key) is { } value ? AsNumber(key, value, min, max) : null;

    public double RequiredNumber(string key, double min, double max) => Number(key, min, max) ?? throw Missing(key);

    public double[] Numbers(string key, double min, double max)
    {
        JsonFields self = Element.Member(key) is null ? throw Missing(key) : this;
        return [.. List(key).Select(item => self.AsNumber(key, item.Element, min, max))];
    }

    public long? Count(string key) => Number(key, 0, LargestCount) is { } number
        ? double.IsInteger(number) ? (long)number : throw Error($"{key} must be a whole number.")
        : null;

    public DateTimeOffset? Time(string key) => Text(key) is { } text
        ? DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset time)
            ? time.ToUniversalTime()
            : throw Error($"{key} {Hints.Quote(text)} is not a time such as 2024-03-01T12:00:00Z.")
        : null;

    public DateTimeOffset RequiredTime(string key) => Time(key) ?? throw Missing(key);

    public JsonFields? Part(string key) => Element.Member(key) is { } part ? new(part, Path, key) : null;

    public JsonFields[] List(string key)
    {
        string path = Path;
        return Element.Member(key) switch
        {
            null => [],
            { ValueKind: JsonValueKind.Array } items =>
                [.. items.EnumerateArray().Select((item, index) => new JsonFields(item, path, Invariant($"{key}[{index}]")))],
            _ => throw Error($"{key} must be a list."),
        };
    }

    private InputException Missing(string key) => Error($"{key} is missing.");

    private double AsNumber(string key, JsonElement value, double min, double max) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number) && double.IsFinite(number)
            ? number >= min && number <= max ? number : throw Error(Hints.OutOfRange(key, number, min, max))
            : throw Error($"{key} must be a number.");
}
