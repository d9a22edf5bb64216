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

/// <summary>The polarization ellipse of a downcoming wave at the ground.</summary>
/// <param name="AxialRatio">Minor over major axis: 0 is linear, 1 circular.</param>
/// <param name="OrientationDeg">Azimuth of the major axis, east of geographic north, from 0 up to 180.</param>
/// <param name="Sense">The sense of rotation.</param>
public readonly record struct Polarization(double AxialRatio, double OrientationDeg, RotationSense Sense);
