using System.Text.RegularExpressions;
using IonoHil.Core;
using IonoHil.Formats.Models;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Text;
using IonoHil.Sim;
using static System.FormattableString;

namespace IonoHil.Formats.Backgrounds;

/// <summary>
/// What a background file holds: a model to hold fixed or, where that is null, soundings of an earlier quiet sky.
/// </summary>
internal sealed record Background
{
    /// <summary>Where the file gives no field, the model's has zero strength and is to be replaced.</summary>
    public IonosphereModel? Model { get; init; }

    /// <summary>The field, if a model file states one.</summary>
    public GeomagneticField? Field { get; init; }

    /// <summary>The file's soundings, also when the model is the profile of one of them.</summary>
    public IReadOnlyList<SoundingRecord> Soundings { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>
/// Reads a model, a tabulated profile or a sounding as the background of a comparison, telling which by the content.
/// </summary>
internal static partial class BackgroundFile
{
    private static readonly GeomagneticField NoField = new(0, 0, 0);

    /// <summary>Reads the file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="time">Chooses the nearest of several stored profiles; without it the last is taken.</param>
    /// <param name="heightStepKm">As for <see cref="SoundingFile.Read"/>.</param>
    public static Background Read(string path, DateTimeOffset? time = null, double? heightStepKm = null) =>
        Parse(SoundingFile.ReadBytes(path), path, time, heightStepKm);

    internal static Background Parse(byte[] bytes, string path, DateTimeOffset? time = null, double? heightStepKm = null)
    {
        string text = (bytes.Length <= Limits.TextBytes ? TextDecoder.TryDecode(bytes) : null) ?? "";
        if (TomlHeader().IsMatch(text))
        {
            return FromModel(TomlFile.Parse(text, path));
        }

        if (ProfileCsv.TryParse(text, path) is { } profile)
        {
            return new() { Model = new(NoField) { Profile = profile } };
        }

        return FromSoundings(
            SoundingFile.TryParse(bytes, path, heightStepKm) ?? throw new InputException(
                path,
                null,
                "not a model file, a profile (columns height_km, and density_cm3, density_m3 or plasma_frequency_mhz) "
                    + $"or a sounding ({SoundingFile.KnownFormats})."),
            time);
    }

    private static Background FromModel(TomlSection file)
    {
        IonosphereModel model = ModelFile.Read(file, NoField);
        return model.Layers.Count == 0 && model.Profile is null
            ? throw file.Error(null, "a background needs a [[layer]] or a [profile].")
            : new() { Model = model, Field = file.Has("field") ? model.Field : null };
    }

    private static Background FromSoundings(IReadOnlyList<SoundingRecord> records, DateTimeOffset? time)
    {
        records = [.. records.Where(record => record.Fault is null)];
        SoundingRecord? chosen = records.Reverse()
            .OrderBy(record => (record.Sounding.Time - time)?.Duration() ?? TimeSpan.MaxValue)
            .FirstOrDefault(record => record.Profile is not null);
        return new()
        {
            Model = chosen is null ? null : new(NoField) { Profile = chosen.Profile },
            Soundings = records,
            Warnings = chosen is not null && records.Count > 1
                ? [Invariant($"Of {records.Count} soundings, the background is the profile of {chosen.Sounding.Time:u}.")]
                : [],
        };
    }

    /// <summary>A table's header or one of a model's own keys, at the start of a line.</summary>
    [GeneratedRegex(
        @"^[ \t]*(?:\[\[?[ \t]*(?:field|layer|profile|disturbance)|(?:format_version|power_w|layer|profile\.\w+)[ \t]*=)",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TomlHeader();
}
