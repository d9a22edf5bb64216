namespace IonoHil.Compare.Verdict.Moving;

/// <summary>Why a sequence's verdict is what it is. events.json gives these names in snake case.</summary>
internal enum MotionReason
{
    Moves,
    TooFewSoundings,
    PoorFit,
    Unexplained,
    DriftSuffices,

    // The rest qualify a verdict, and never stand first.
    OneMode,
    FewFrequencies,
    Aliased,
    MayBeAliased,
    KindUncertain,
    Blended,
}
