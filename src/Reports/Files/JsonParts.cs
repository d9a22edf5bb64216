using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using IonoHil.Compare;
using IonoHil.Formats.Text;

namespace IonoHil.Reports.Files;

/// <summary>How the report files write their values.</summary>
internal static class JsonParts
{
    public static void Save(string path, JsonObject content) => AtomicFile.Write(path, file =>
    {
        JavaScriptEncoder readable = JavaScriptEncoder.Create(UnicodeRanges.All);
        using (Utf8JsonWriter json = new(file, new() { Indented = true, NewLine = "\n", Encoder = readable }))
        {
            content.WriteTo(json);
        }

        file.WriteByte((byte)'\n');
    });

    public static JsonObject? Interval(Estimate? estimate)
    {
        var (value, low, high) = (Number(estimate?.Value), Number(estimate?.Low), Number(estimate?.High));
        return (value ?? low ?? high) is null ? null : new() { ["value"] = value, ["low"] = low, ["high"] = high };
    }

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => [.. items.Select(convert)];

    /// <summary>Seven significant digits, far past any interval. NaN and infinity are not JSON, and mean "not known".</summary>
    public static double? Number(double? value) => value is { } number && double.IsFinite(number)
        ? double.Parse(number.ToString("G7", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) + 0.0
        : null;

    public static string? Time(DateTimeOffset? time) =>
        time?.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFF'Z'", CultureInfo.InvariantCulture);

    public static string SnakeCase(Enum name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name.ToString());
}
