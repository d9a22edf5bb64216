using IonoHil.Core;
using IonoHil.Formats.Soundings;

namespace IonoHil.Formats;

/// <summary>Reads any ionosonde's file that the program reads, telling its format by its content.</summary>
public static class SoundingReader
{
    /// <summary>
    /// The file's soundings, in its order. A damaged record among good ones is empty, with a warning that says why.
    /// </summary>
    /// <param name="path">The file, which may be packed with gzip.</param>
    /// <exception cref="InputException">It cannot be read. The message names the place and the cause.</exception>
    public static IReadOnlyList<Sounding> Read(string path) =>
    [
        .. SoundingFile.Read(path).Select(record => record.Sounding with
        {
            Warnings = record.Fault is { } fault
                ? [fault.Message]
                : [.. record.Sounding.Warnings, .. record.Sounding.PathWarnings],
        }),
    ];

    /// <summary>The magnetic model's field over a sounding's position, or else its file's; null if it gives neither.</summary>
    public static GeomagneticField? FieldOf(Sounding sounding) =>
        sounding is { Site: null, HeaderField: null } ? null : FieldSource.Resolve("", sounding).Field;
}
