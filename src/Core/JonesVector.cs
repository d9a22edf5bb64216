using System.Numerics;

namespace IonoHil.Core;

/// <summary>A horizontal electric field along geographic north and east, with time factor exp(+iωt).</summary>
internal readonly record struct JonesVector(Complex North, Complex East)
{
    private const double LinearAxialRatio = 1e-9;

    /// <summary>The unit field of a downcoming mode: o is (1, iρ) and x is (iρ, 1) along magnetic north and east.</summary>
    public static JonesVector OfMode(WaveMode mode, double frequencyMhz, GeomagneticField field)
    {
        double rho = AxialRatio(frequencyMhz, field);
        Complex major = 1 / double.Hypot(1, rho), minor = Complex.ImaginaryOne * rho * major;
        var (magneticNorth, magneticEast) = mode == WaveMode.Ordinary ? (major, minor) : (minor, major);
        var (sin, cos) = double.SinCosPi(field.DeclinationDeg / 180);
        return new((magneticNorth * cos) - (magneticEast * sin), (magneticNorth * sin) + (magneticEast * cos));
    }

    /// <summary>
    /// The ellipse of <see cref="OfMode"/>. The o wave's lies along the magnetic meridian, and the x wave's across.
    /// </summary>
    public static Polarization EllipseOfMode(WaveMode mode, double frequencyMhz, GeomagneticField field)
    {
        var (rho, isOrdinary) = (AxialRatio(frequencyMhz, field), mode == WaveMode.Ordinary);
        double axisDeg = field.DeclinationDeg + (isOrdinary ? 0 : 90);
        return new(Math.Abs(rho), axisDeg - (180 * Math.Floor(axisDeg / 180)), Sense(Math.Abs(rho), isOrdinary ? rho : -rho));
    }

    /// <summary>The component along an antenna.</summary>
    public Complex Along(double azimuthDeg)
    {
        var (sin, cos) = double.SinCosPi(azimuthDeg / 180);
        return (North * cos) + (East * sin);
    }

    public Polarization ToPolarization()
    {
        Complex cross = Complex.Conjugate(North) * East;
        double north = North.Magnitude * North.Magnitude, east = East.Magnitude * East.Magnitude;
        return FromStokes(north - east, 2 * cross.Real, 2 * cross.Imaginary);
    }

    /// <summary>The ellipse of the polarized part, from Q = |N|² − |E|² and U + iV = 2 N* E.</summary>
    public static Polarization FromStokes(double q, double u, double v)
    {
        double axialRatio = Math.Tan(Math.Atan2(Math.Abs(v), double.Hypot(q, u)) / 2);
        double orientationDeg = (double.RadiansToDegrees(Math.Atan2(u, q) / 2) + 180) % 180;
        return new(axialRatio, orientationDeg, Sense(axialRatio, v));
    }

    private static RotationSense Sense(double axialRatio, double v) => axialRatio < LinearAxialRatio ? RotationSense.Linear
        : v > 0 ? RotationSense.Anticlockwise : RotationSense.Clockwise;

    /// <summary>ρ = 2Y_L/(Y_T² + √(Y_T⁴ + 4Y_L²)), divided through by Y so that it survives Y = 0.</summary>
    private static double AxialRatio(double frequencyMhz, GeomagneticField field)
    {
        double sinDip = double.SinPi(field.DipDeg / 180);
        double transverse = field.GyrofrequencyMhz / frequencyMhz * (1 - (sinDip * sinDip));
        return sinDip == 0 ? 0 : 2 * sinDip / (transverse + Math.Sqrt((transverse * transverse) + (4 * sinDip * sinDip)));
    }
}
