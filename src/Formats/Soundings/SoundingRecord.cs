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

    /// <summary>The station's five-character code, where the file has it.</summary>
    public string? UrsiCode { get; init; }

    /// <summary>The field that an archive's own station file gives.</summary>
    public ResolvedField? Field { get; init; }

    /// <summary>Why this record of a file could not be read. Its sounding is then empty.</summary>
    public InputException? Fault { get; init; }

    internal Lazy<TabulatedProfile?>? StoredProfile { get; init; }

    /// <summary>One bad record must not cost a day file its others.</summary>
    public static SoundingRecord OrFault(Func<SoundingRecord> read)
    {
        try
        {
            return read();
        }
        catch (InputException fault)
        {
            return new(new(), "") { Fault = fault };
        }
    }
}

/// <summary>A scaler's results; null where it found none.</summary>
/// <param name="FoF2Mhz">The critical frequency of the F2 layer.</param>
/// <param name="HmF2Km">The true height of its peak.</param>
/// <param name="FoEMhz">The critical frequency of the E layer.</param>
/// <param name="F2Points">The number of points in the ordinary F2 trace.</param>
internal sealed record ScaledValues(double? FoF2Mhz, double? HmF2Km, double? FoEMhz, int F2Points)
{
    public double? Muf3000Mhz { get; init; }

    /// <summary>The least virtual height of the F trace.</summary>
    public double? HFKm { get; init; }
}
