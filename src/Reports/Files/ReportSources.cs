using IonoHil.Core;
using IonoHil.Formats;

namespace IonoHil.Reports.Files;

/// <summary>What a report was made from.</summary>
/// <param name="Field">The field that the comparison used.</param>
/// <param name="FieldSource">A phrase, such as "the station file".</param>
internal sealed record ReportSources(GeomagneticField Field, string FieldSource)
{
    /// <summary>The input's name, where it came from a file.</summary>
    public string? File { get; init; }

    /// <summary>Which sounding of that file, from 1, where it holds several.</summary>
    public int? Record { get; init; }

    /// <summary>Where a background that was given came from, as a phrase.</summary>
    public string? BackgroundSource { get; init; }

    /// <summary>
    /// A hash of the input, the options and the program. While it is the same, the report need not be made again.
    /// </summary>
    public string? Fingerprint { get; init; }
}
