using IonoHil.Core;

namespace IonoHil.Scaling.Clutter;

/// <summary>Something that stands out of one column. It may be an echo of any hop, or clutter.</summary>
internal sealed class Peak(Echo echo, double strengthDb, double extentKm)
{
    public Echo Echo { get; } = echo;

    public double HeightKm { get; } = echo.VirtualHeightKm ?? double.NaN;

    public double FrequencyMhz { get; } = echo.FrequencyMhz;

    /// <summary>The file's label.</summary>
    public WaveMode? Mode { get; } = echo.Mode;

    /// <summary>Over the column's noise, averaged over a pulse's width, so that a spike in one cell counts for less.</summary>
    public double StrengthDb { get; } = strengthDb;

    /// <summary>How far to either side it stays within 6 dB of its top.</summary>
    public double ExtentKm { get; } = extentKm;

    /// <summary>Set when the peak joins a picture.</summary>
    public Column Column { get; set; } = null!;

    /// <summary>Its place among the picture's peaks.</summary>
    public int Index { get; set; }

    /// <summary>
    /// The distance in height between clutter peaks as strong as this one. Times the density that a trace predicts here, it is
    /// the likelihood ratio of echo to clutter.
    /// </summary>
    public double RarityKm { get; set; }

    /// <summary>Clutter as strong turns up less than once a column.</summary>
    public bool IsRare { get; set; }

    /// <summary>No peak in the columns beside it carries it on.</summary>
    public bool IsLone { get; set; }

    /// <summary>It is carried on further than clutter usually is.</summary>
    public bool IsInLongRun { get; set; }

    /// <summary>From 0 to 1, how well a lower echo accounts for it by a further reflection.</summary>
    public double RepeatCloseness { get; set; }

    /// <summary>By how much the strongest peak close below it in the F region is the stronger.</summary>
    public double BehindDb { get; set; }

    public bool IsTrailing => BehindDb > -Rarity.AlikeDb;

    /// <summary>
    /// It trails, among others that do so beside it, but is out of line with them: scatter and not a second trace.
    /// </summary>
    public bool IsRagged { get; set; }

    public bool IsOnLine { get; set; }

    /// <summary>
    /// It lies at the height of a line at constant range, but is too strong or too far off to be counted as that line.
    /// </summary>
    public bool IsBesideLine { get; set; }

    public RangedEcho Ranged { get; } =
        new(echo.VirtualHeightKm ?? double.NaN, extentKm, echo.AmplitudeDb ?? double.NaN, echo.Mode);

    public Echo Labelled(bool labelsSwapped) => labelsSwapped ? Echo with { Mode = Mode?.Other() } : Echo;

    /// <summary>Whether that wave is reflected at its frequency, and its label allows it.</summary>
    public bool MayBe(WaveMode mode, bool labelsSwapped) =>
        Column.WaveOf(mode) is not null && (Mode is not { } label || label == mode != labelsSwapped);
}
