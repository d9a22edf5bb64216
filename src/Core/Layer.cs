namespace IonoHil.Core;

/// <summary>The layer that an echo comes from.</summary>
internal enum Layer
{
    E,

    /// <summary>Sporadic or auroral E: a thin sheet that is no part of the regular profile.</summary>
    Es,

    F1,

    /// <summary>Also the whole F region, where it shows no F1 cusp.</summary>
    F2,
}
