using System.Numerics;
using System.Runtime.CompilerServices;
using IonoHil.Sim.Rays;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim.Medium;

/// <summary>a exp(−((z − h)/w)²) cos(2π(t/T − s/λh + (z − h)/λz) + φ). Its crests descend, as a gravity wave's do.</summary>
/// <param name="RelativeAmplitude">a.</param>
/// <param name="PeriodMin">T.</param>
/// <param name="HorizontalWavelengthKm">λh.</param>
/// <param name="VerticalWavelengthKm">λz.</param>
/// <param name="AzimuthDeg">Where it goes to, east of north. s is the distance that way.</param>
/// <param name="PhaseDeg">φ.</param>
/// <param name="HeightKm">h.</param>
/// <param name="HalfWidthKm">w.</param>
internal sealed record TravellingWave(
    double RelativeAmplitude, double PeriodMin, double HorizontalWavelengthKm, double VerticalWavelengthKm, double AzimuthDeg,
    double PhaseDeg, double HeightKm, double HalfWidthKm) : IMediumPart
{
    private readonly Vec2 heading = Vec2.Sines(0, AzimuthDeg);

    public double AzimuthDeg { get; } = AzimuthDeg;

    /// <summary>Half the second derivative of the phase by height, in rad/km². A real wave lengthens as it rises.</summary>
    public double PhaseBend { get; init; }

    /// <summary>A packet's amplitude goes as exp(Swell t − Fade t²), with t in seconds.</summary>
    public double Swell { get; init; }

    /// <inheritdoc cref="Swell"/>
    public double Fade { get; init; }

    public bool IsRelative => true;

    public Vec2? Heading => heading;

    public double SpeedMS => 1e3 * HorizontalWavelengthKm / (60 * PeriodMin);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(in Lane3 placesKm, Lanes timesS, ref Jet sum)
    {
        double omega = Math.Tau / (60 * PeriodMin), kh = Math.Tau / HorizontalWavelengthKm;
        double bend = -2 / (HalfWidthKm * HalfWidthKm);
        Lanes z = placesKm.Up - new Lanes(HeightKm), s = (heading.East * placesKm.East) + (heading.North * placesKm.North);
        Lanes meanKz = new Lanes(Math.Tau / VerticalWavelengthKm) + (PhaseBend * z), kz = meanKz + (PhaseBend * z);
        var (sin, cos) = Vector.SinCos((omega * timesS) - (kh * s) + (meanKz * z) + new Lanes(double.DegreesToRadians(PhaseDeg)));
        Lanes growth = bend * z, meanSwell = new Lanes(Swell) - (Fade * timesS);
        Lanes envelope = RelativeAmplitude * MediumParts.Decay((-0.5 * growth * z) - (meanSwell * timesS));
        (sin, cos) = (envelope * sin, envelope * cos);
        sum.Value += cos;
        sum.Rate += ((meanSwell - (Fade * timesS)) * cos) - (omega * sin);
        sum.AddPlane(
            heading.East, heading.North, kh * sin, (growth * cos) - (kz * sin),
            -kh * kh * cos, kh * ((growth * sin) + (kz * cos)),
            (((growth * growth) + new Lanes(bend) - (kz * kz)) * cos) - (2 * ((growth * kz) + new Lanes(PhaseBend)) * sin));
    }

    public double Reach(Vec3 placeKm, Vec3 moveKm, double timeS) => 1 / ((Math.Abs(moveKm.Up) / HalfWidthKm)
        + (4 * Math.Abs((moveKm.Up / VerticalWavelengthKm) - (heading.Dot(moveKm.Horizontal) / HorizontalWavelengthKm))));
}
