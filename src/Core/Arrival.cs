namespace IonoHil.Core;

/// <summary>Where an echo comes from. An angle that the instrument does not give is NaN.</summary>
/// <param name="ZenithDeg">From the vertical.</param>
/// <param name="AzimuthDeg">East of north.</param>
internal readonly record struct Arrival(float ZenithDeg, float AzimuthDeg)
{
    /// <summary>A Digisonde tilts its oblique beams by 30°, so beyond half of that an echo is nearer to one of them.</summary>
    private const float ObliqueDeg = 15;

    public bool IsOblique => ZenithDeg > ObliqueDeg;
}
