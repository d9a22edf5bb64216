using IonoHil.Core;

namespace IonoHil.Compare.Models.Moving;

/// <summary>Where and when a window's echoes can see anything. The priors of what moves are placed by it.</summary>
/// <param name="Field">The geomagnetic field.</param>
/// <param name="FootKm">The true height of the first F echoes.</param>
/// <param name="PeakKm">That of the peak.</param>
/// <param name="HalfSpanS">Half the window's length; zero for one sounding.</param>
/// <param name="CadenceS">The usual time between its soundings.</param>
internal sealed record Stage(GeomagneticField Field, double FootKm, double PeakKm, double HalfSpanS, double CadenceS)
{
    public double MiddleKm => (FootKm + PeakKm) / 2;

    /// <summary>The azimuth of a direction that is given along and across the magnetic meridian.</summary>
    public double AzimuthDeg(double along, double across) =>
        Field.DeclinationDeg + double.RadiansToDegrees(Math.Atan2(across, along));
}
