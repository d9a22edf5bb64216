using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using IonoHil.Core;
using IonoHil.Formats.Text;
using IonoHil.Station.Settings;

namespace IonoHil.Station.Archives;

/// <summary>The JSON of the archive, the log and the API: names in snake case, times in UTC, and markup escaped.</summary>
internal static class ArchiveJson
{
    public const int FormatVersion = 1;

    public static JsonSerializerOptions Compact { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new UtcTimes(), new Ids(), new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    private static JsonSerializerOptions Indented { get; } = new(Compact) { WriteIndented = true, NewLine = "\n" };

    public static void Write<T>(string path, T content)
        where T : StoredFile => AtomicFile.WriteText(path, JsonSerializer.Serialize(content, Indented) + "\n");

    /// <summary>A missing, damaged or newer file is an <see cref="InputException"/>.</summary>
    public static T Read<T>(string path)
        where T : StoredFile
    {
        JsonElement root = JsonFile.Read(path);
        if (root.Member("format_version") is not { ValueKind: JsonValueKind.Number } version)
        {
            throw new InputException(path, null, "not a file of ionohil: its format_version is missing.");
        }

        if (!version.TryGetInt32(out int number) || number > FormatVersion)
        {
            throw new InputException(path, null, "this file is in a newer format. Update ionohil to read it.");
        }

        try
        {
            return root.Deserialize<T>(Compact)!;
        }
        catch (JsonException failure)
        {
            throw new InputException(path, failure.Path, "a field is missing or of the wrong kind.", failure);
        }
    }

    private sealed class UtcTimes : JsonConverter<DateTimeOffset>
    {
        public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            ScheduleTable.ParseUtc(reader.GetString() ?? "") ?? throw new JsonException();

        public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.UtcDateTime.AddTicks(-(value.UtcTicks % TimeSpan.TicksPerMillisecond)));
    }

    private sealed class Ids : JsonConverter<SoundingId>
    {
        public override SoundingId Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            SoundingId.Parse(reader.GetString()) ?? throw new JsonException();

        public override void Write(Utf8JsonWriter writer, SoundingId value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.Text);
    }
}
