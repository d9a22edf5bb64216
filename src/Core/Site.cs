namespace IonoHil.Core;

/// <summary>A station's geodetic position (WGS 84).</summary>
/// <param name="LatitudeDeg">Positive north.</param>
/// <param name="LongitudeDeg">Positive east.</param>
public sealed record Site(double LatitudeDeg, double LongitudeDeg);
