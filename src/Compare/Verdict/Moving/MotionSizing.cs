using IonoHil.Compare.Inference;
using IonoHil.Compare.Models.Moving;
using IonoHil.Core;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Verdict.Moving;

/// <summary>Intervals that span a mover's posterior, and allow for its real shape being another.</summary>
internal static class MotionSizing
{
    /// <summary>
    /// A scale whose interval spans more than this ratio is only a bound, and an angle that spans more is not known.
    /// </summary>
    private const double WidestRatio = 4, WidestDeg = 140;

    /// <summary>
    /// The lag of x behind o gives a heading's cosine from the meridian, to this share. Along the meridian that is many degrees.
    /// </summary>
    private const double CosineDoubt = 0.07;

    /// <summary>
    /// Without directions of arrival, only the field marks the meridian. Its level part gives the cosine's size, to this over
    /// cos I. The modes part by sin I cos I, so at the dip equator their lag cannot tell north from south.
    /// </summary>
    private const double MeridianDoubt = 0.04;

    public static double Wrapped(double degrees) => ((degrees % 360) + 360) % 360;

    /// <summary>An angle's value lies from 0 to 360, and its bounds lie to either side of that without wrapping.</summary>
    public static Estimate? Of(Size size, double[] draws, GeomagneticField field, bool hasDirections)
    {
        Random random = new(2);
        var (sinDip, cosDip) = double.SinCosPi(field.DipDeg / 180);
        double cosineDoubt = hasDirections ? 0 : MeridianDoubt / (cosDip + 1e-9), meridianDeg = field.DeclinationDeg;
        double Doubted(double draw) => !size.IsAngle ? draw * Math.Exp(size.Doubt * Normal.Draw(random))
            : Math.IEEERemainder(Turned(draw) - size.Value, 360) + (size.Doubt * Normal.Draw(random));
        double Turned(double degrees)
        {
            var (sin, cos) = double.SinCosPi((degrees - meridianDeg) / 180);
            double error = cosineDoubt * Normal.Draw(random);
            double along = Math.Abs((cos * (1 + (CosineDoubt * Normal.Draw(random)))) + error);
            double doubted = Math.CopySign(Math.Min(along, 1), (cos * Math.Abs(sinDip)) + error);
            return size.Key == "azimuth_deg"
                ? meridianDeg + Math.CopySign(double.RadiansToDegrees(Math.Acos(doubted)), sin)
                : degrees;
        }

        double[] doubted = Array.ConvertAll(draws, Doubted);
        var (low, high) = (Robust.Quantile(doubted, Mixture.Tail), Robust.Quantile(doubted, 1 - Mixture.Tail));
        if (size.IsAngle)
        {
            double degrees = Wrapped(size.Value);
            return high - low < WidestDeg ? new(degrees, degrees + Math.Min(low, 0), degrees + Math.Max(high, 0)) : null;
        }

        (low, high) = (Math.Min(low, size.Value), Math.Max(high, size.Value));
        return !size.IsOpenEnded || (high / low is > 1 / WidestRatio and < WidestRatio) ? new(size.Value, low, high)
            : low > 0 ? new(null, low, null)
            : high < 0 ? new(null, null, high)
            : null;
    }
}
