namespace IonoHil.Compare;

/// <summary>Families of corrections to the model. How large each family may be is estimated from the data.</summary>
internal enum Family
{
    /// <summary>Not a correction: the parameter has a prior of its own.</summary>
    None,

    /// <summary>Departures over tens of km from the assumed layer shapes.</summary>
    Broad,

    /// <summary>The ripple that even a quiet F region has, at the scale of a disturbance.</summary>
    Fine,

    /// <summary>The E region and the valley above it, which echoes barely see.</summary>
    Valley,

    /// <summary>The error of a constant field, which really weakens by 4% in 100 km and may be a few per cent off.</summary>
    Field,
}
