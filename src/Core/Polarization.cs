namespace IonoHil.Core;

/// <summary>The polarization ellipse of a downcoming wave at the ground.</summary>
/// <param name="AxialRatio">Minor over major axis: 0 is linear, 1 circular.</param>
/// <param name="OrientationDeg">Azimuth of the major axis, east of geographic north, from 0 up to 180.</param>
/// <param name="Sense">The sense of rotation.</param>
public readonly record struct Polarization(double AxialRatio, double OrientationDeg, RotationSense Sense);
