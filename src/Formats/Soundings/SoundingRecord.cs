using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Formats.Soundings;

/// <summary>One sounding of a file, with what the file stores beside it.</summary>
/// <param name="Sounding">The measurement.</param>
/// <param name="Format">The file's format, in words.</param>
internal sealed record SoundingRecord(Sounding Sounding, string Format)
{
    /// <summary>The values that the station's own scaler found.</summary>
    public ScaledValues? Scaled { get; init; }

    /// <summary>The station's own true-height profile. It is cleaned when first asked for, since few callers want it.</summary>
    public TabulatedProfile? Profile => StoredProfile?.Value;

    /// <summary>
    /// Every vertical cell of an echo list, with its signal-to-noise ratio. These are not traces, since they hold all hops and
    /// several cells of each pulse; the sounding has the same cells as ionograms.
    /// </summary>
    public IReadOnlyList<Echo> ListedCells { get; init; } = [];

    internal Lazy<TabulatedProfile?>? StoredProfile { get; init; }
}

/// <summary>A scaler's results; null where it found none.</summary>
/// <param name="FoF2Mhz">The critical frequency of the F2 layer.</param>
/// <param name="HmF2Km">The true height of its peak.</param>
/// <param name="FoEMhz">The critical frequency of the E layer.</param>
/// <param name="F2Points">The number of points in the ordinary F2 trace.</param>
internal sealed record ScaledValues(double? FoF2Mhz, double? HmF2Km, double? FoEMhz, int F2Points);
