using System.Text.Json;
using IonoHil.Core;

namespace IonoHil.Formats.Text;

/// <summary>Reads JSON in any usual encoding, with comments and trailing commas allowed.</summary>
internal static class JsonFile
{
    public static JsonElement Read(string path) => Parse(InputFile.ReadText(path, Limits.JsonBytes), path);

    public static JsonElement Parse(string text, string path)
    {
        JsonDocumentOptions options = new()
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = Limits.Nesting,
        };
        try
        {
            JsonElement root = JsonElement.Parse(text, options);

            // Strings are unescaped only when asked for, so half a surrogate pair would otherwise fail in the caller.
            using Utf8JsonWriter check = new(Stream.Null);
            root.WriteTo(check);
            return root;
        }
        catch (InvalidOperationException failure)
        {
            throw new InputException(path, null, "not valid JSON. A \\u escape is incomplete.", failure);
        }
        catch (JsonException failure)
        {
            string cause = Hints.Printable(failure.Message.Split(" LineNumber:")[0]);
            throw new InputException(path, $"line {failure.LineNumber + 1}", $"not valid JSON. {cause}", failure);
        }
    }

    /// <summary>An object's member in any letter case; null if it is absent or null, or if this is not an object.</summary>
    public static JsonElement? Member(this JsonElement element, string name)
    {
        if (element.ValueKind != JsonValueKind.Object)
        {
            return null;
        }

        if (!element.TryGetProperty(name, out JsonElement found))
        {
            found = element.EnumerateObject()
                .Where(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                .Select(member => member.Value)
                .FirstOrDefault();
        }

        return found.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null ? null : found;
    }
}
