namespace IonoHil.Core;

/// <summary>What a scaler takes an echo for.</summary>
internal enum EchoKind
{
    /// <summary>Part of a layer's own trace, or not judged yet.</summary>
    Overhead,

    /// <summary>Part of a further first-hop trace: a hook, a U or a fork.</summary>
    Extra,

    /// <summary>Scatter behind the F trace.</summary>
    Spread,

    /// <summary>The instrument saw it arrive off the vertical.</summary>
    Oblique,

    /// <summary>Part of no trace.</summary>
    Stray,

    /// <summary>Reflected more than once: a later hop, or a path between the F layer and sporadic E.</summary>
    LaterHop,
}
