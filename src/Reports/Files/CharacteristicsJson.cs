using System.Text.Json;
using System.Text.Json.Nodes;
using IonoHil.Formats.Text;
using IonoHil.Scaling;
using IonoHil.Scaling.Values;

namespace IonoHil.Reports.Files;

/// <summary>The parts of report.json that come from scaling.</summary>
internal static class CharacteristicsJson
{
    /// <summary>Each value under its name, and beside them their intervals and URSI's letters.</summary>
    public static JsonObject Build(Characteristics values)
    {
        JsonObject all = [], intervals = [], letters = [];
        foreach (CharacteristicField field in CharacteristicField.All)
        {
            Characteristic one = field.Of(values);
            all[field.Name] = field.Stored(one.Value);
            intervals[field.Name] = one.Shown is null ? null
                : new JsonObject
                {
                    ["value"] = field.Stored(one.Value),
                    ["low"] = field.Stored(one.Low),
                    ["high"] = field.Stored(one.High)
                };
            letters[field.Name] =
                new JsonObject { ["qualifying"] = one.Qualifier?.ToString(), ["descriptive"] = one.Descriptor?.ToString() };
        }

        all[CharacteristicField.SpreadName] = values.HasSpreadF;
        (all["intervals"], all["letters"]) = (intervals, letters);
        return all;
    }

    /// <summary>Null for a report that has none.</summary>
    public static Characteristics? Read(JsonElement? stored)
    {
        if (stored is not { ValueKind: JsonValueKind.Object } all)
        {
            return null;
        }

        Characteristic One(string name)
        {
            double? Number(string part) =>
                all.Member("intervals")?.Member(name)?.Member(part) is { ValueKind: JsonValueKind.Number } number
                && number.TryGetDouble(out double value) ? value : null;
            char? Mark(string part) =>
                all.Member("letters")?.Member(name)?.Member(part) is { ValueKind: JsonValueKind.String } text
                && text.GetString() is [>= 'A' and <= 'Z' and var letter] ? letter : null;
            return new(Number("value"), Number("low"), Number("high"))
            {
                Descriptor = Mark("descriptive"),
                Source = Mark("qualifying") is Letter.FromExtraordinary or Letter.FromOrdinary ? Mark("qualifying") : null,
            };
        }

        Characteristics spread = new()
        {
            HasSpreadF = all.Member(CharacteristicField.SpreadName)
                is { ValueKind: JsonValueKind.True or JsonValueKind.False } flag ? flag.GetBoolean() : null,
        };
        return CharacteristicField.All.Aggregate(spread, (values, field) => field.With(values, One(field.Name)));
    }

    public static JsonArray SetAside(ScaledSounding scaled) => [.. SetAsideCsv.Rows(scaled).Select(row => new JsonObject
    {
        ["kind"] = row.Kind,
        ["from_mhz"] = row.FromMhz,
        ["to_mhz"] = row.ToMhz,
        ["from_km"] = row.FromKm,
        ["to_km"] = row.ToKm,
        ["echoes"] = row.Echoes,
    })];
}
