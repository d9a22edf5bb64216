namespace IonoHil.Core;

/// <summary>Which way the electric field turns, seen from above.</summary>
public enum RotationSense
{
    /// <summary>It does not turn.</summary>
    Linear,

    /// <summary>From east to north, like the o wave in the northern hemisphere.</summary>
    Anticlockwise,

    /// <summary>From north to east.</summary>
    Clockwise,
}
