namespace IonoHil.Compare.Verdict;

/// <summary>Why a verdict is what it is. A report gives these names in snake case.</summary>
internal enum Reason
{
    NoTrace,
    ObliquePath,
    RelativeHeights,
    ModesUnknown,
    ERegionOnly,
    TooFewEchoes,
    AmplitudeAlone,
    ExtraTraces,
    BackgroundMismatch,
    PoorFit,
    ModesDisagree,
    Sized,
    WaveLike,
    RivalsDisagree,
    NotResolved,
    WeakEvidence,
    Insensitive,
    PathTooLong,
    SweepIncomplete,
    BackgroundSuffices,

    // The rest qualify a verdict, and never stand first.
    ModeUncertain,
    PeakNotReached,
    BackgroundAdjusted,
    BackgroundRefitted,
    FieldFallDiffers,
    TimingDoubt,
    CalibrationDoubt,
    ChannelDoubt,
}
