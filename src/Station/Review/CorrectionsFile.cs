using IonoHil.Core;
using IonoHil.Formats;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Text;
using IonoHil.Scaling.Values;
using IonoHil.Station.Archives;
using static System.FormattableString;

namespace IonoHil.Station.Review;

/// <summary>The corrections to the soundings of one file, which lie beside it.</summary>
/// <param name="Soundings">
/// By each sounding's key, so that they never reach another one that comes to have the file's name.
/// </param>
internal sealed record CorrectionsFile(SortedDictionary<string, Corrections> Soundings) : StoredFile
{
    /// <summary>Its name in a stored sounding's folder, and its ending beside any other file.</summary>
    public const string FileName = "corrections.json";

    /// <summary>A copy among a stored sounding's results, which says what went into them.</summary>
    public const string AppliedFileName = "corrections-applied.json";

    public static string PathBeside(string original) => $"{original}.{FileName}";

    /// <summary>Empty if there is no such file.</summary>
    public static CorrectionsFile Read(string path)
    {
        CorrectionsFile file = File.Exists(path) ? ArchiveJson.Read<CorrectionsFile>(path) : new([]);
        foreach (var (key, corrections) in file.Soundings)
        {
            _ = Fault(corrections) is { } fault ? throw new InputException(path, Hints.Quote(key), fault) : 0;
        }

        return file;
    }

    /// <summary>Null if there is nothing against them.</summary>
    public static string? Fault(Corrections? corrections) =>
        corrections is null || corrections.Echoes.Any(echo => echo is not { FrequencyMhz: > 0 and <= 100 })
            ? "a correction has no frequency from 0 to 100 MHz."
            : corrections.Values.Select(set =>
                CharacteristicField.All.FirstOrDefault(field => field.Name == set.Key) is not { } field
                ? $"there is no characteristic {Hints.Quote(set.Key)}."
                : set.Value < field.Range.Least || set.Value > field.Range.Most
                    ? Hints.OutOfRange(set.Key, set.Value.Value, field.Range.Least, field.Range.Most)
                    : null).FirstOrDefault(fault => fault is not null);

    /// <summary>Stores one sounding's, and leaves the others as they are on the disk.</summary>
    public static void Store(string path, string key, Corrections corrections)
    {
        CorrectionsFile file = new(Read(path).Soundings);
        file.Soundings[key] = corrections;
        if (corrections.IsEmpty())
        {
            file.Soundings.Remove(key);
        }

        if (file.Soundings.Count > 0)
        {
            ArchiveJson.Write(path, file);
        }
        else
        {
            File.Delete(path);
        }
    }

    /// <summary>
    /// Each sounding's time, which stays as a day file grows; where that does not name it, the file's hash and its place.
    /// </summary>
    public static string[] Keys(string original, IReadOnlyList<SoundingRecord> records)
    {
        Lazy<string> hash =
            new(() => Digest.Of(InputFile.ReadBytes(original, Limits.SoundingBytes))[..16]);
        var byTime = records.ToLookup(record => record.Sounding.Time?.ToUnixTimeSeconds());
        return [.. records.Select((record, index) =>
            record.Sounding.Time is { } time && byTime[time.ToUnixTimeSeconds()].Count() == 1
            ? SoundingId.Stamp(time)
            : Invariant($"{hash.Value}-{index + 1}"))];
    }

    /// <summary>A file's records, each with its corrections.</summary>
    public static IReadOnlyList<SoundingRecord> Attach(string original, IReadOnlyList<SoundingRecord> records)
    {
        if (Read(PathBeside(original)).Soundings is not { Count: > 0 } stored)
        {
            return records;
        }

        string[] keys = Keys(original, records);
        string[] warnings = stored.Keys.Except(keys).Any()
            ? [$"Some corrections in {Path.GetFileName(PathBeside(original))} are for a sounding that the file no longer holds."]
            : [];
        return [.. records.Zip(keys, (record, key) => record with
        {
            Sounding = record.Sounding with
            {
                Corrections = stored.GetValueOrDefault(key),
                Warnings = [.. record.Sounding.Warnings, .. warnings],
            },
        })];
    }
}
