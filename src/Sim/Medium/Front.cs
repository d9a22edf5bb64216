using System.Runtime.CompilerServices;
using IonoHil.Sim.Rays;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Medium;

/// <summary>A tilted sheet, a exp(−(u/w)²) with u = (z − h) cos ψ − (s − vt) sin ψ. Overhead it descends at v tan ψ.</summary>
/// <param name="RelativeAmplitude">a.</param>
/// <param name="HeightKm">h, where it stands over the sounder at time zero.</param>
/// <param name="HalfWidthKm">w.</param>
/// <param name="TiltDeg">ψ.</param>
/// <param name="AzimuthDeg">Where it goes to, east of north. s is the distance that way.</param>
/// <param name="SpeedMS">v.</param>
internal sealed record Front(
    double RelativeAmplitude, double HeightKm, double HalfWidthKm, double TiltDeg, double AzimuthDeg, double SpeedMS)
        : IMediumPart
{
    private readonly Vec2 heading = Vec2.Sines(0, AzimuthDeg);
    private readonly (double Sin, double Cos) tilt = double.SinCosPi(TiltDeg / 180);

    public double TiltDeg { get; } = TiltDeg;

    public double AzimuthDeg { get; } = AzimuthDeg;

    public bool IsRelative => true;

    public Vec2? Heading => heading;

    private Vec3 Normal => 1 / HalfWidthKm * new Vec3(-tilt.Sin * heading.East, -tilt.Sin * heading.North, tilt.Cos);

    /// <summary>The half-widths that pass a place each second.</summary>
    private double Pace => 1e-3 * SpeedMS * tilt.Sin / HalfWidthKm;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(in Lane3 placesKm, Lanes timesS, ref Jet sum)
    {
        double byS = -tilt.Sin / HalfWidthKm, byZ = tilt.Cos / HalfWidthKm;
        Lanes u = new Lane3(Normal).Dot(placesKm) + (Pace * timesS) - new Lanes(byZ * HeightKm);
        Lanes value = RelativeAmplitude * MediumParts.Decay(u * u), first = -2 * u * value, second = -2 * (value + (u * first));
        sum.Value += value;
        sum.Rate += Pace * first;
        sum.AddPlane(
            heading.East, heading.North, byS * first, byZ * first, byS * byS * second, byS * byZ * second, byZ * byZ * second);
    }

    public double Reach(Vec3 placeKm, Vec3 moveKm, double timeS) => MediumParts.Reach(
        Math.Abs(Normal.Dot(placeKm - new Vec3(0, 0, HeightKm)) + (Pace * timeS)), Math.Abs(Normal.Dot(moveKm)));
}
