using System.Numerics;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using IonoHil.Sim.Medium;
using IonoHil.Sim.Rays;

namespace IonoHil.Benchmarks.Studies;

/// <summary>
/// The ionosphere's response to a gravity wave (Hooke 1968). The wind moves plasma along the field, so δN/N goes as
/// k·b + i sin I ∂ln N/∂z, and both its size and its phase change with height in a way that no fit assumes.
/// </summary>
internal sealed class HookeWave : IMediumPart
{
    private const double TopKm = 800, SlopeReachKm = 25, SteepestPerKm = 0.04;

    private readonly TravellingWave driver;

    /// <summary>The response's real and imaginary parts, each plus 1, since a table holds nothing negative.</summary>
    private readonly DensityGrid real, imaginary;

    /// <summary>It is scaled so that its largest share between two heights is the driver's amplitude.</summary>
    public HookeWave(TravellingWave driver, IonosphereModel quiet, double footKm, double peakKm)
    {
        this.driver = driver;
        Vec3 field = Wave.DirectionOf(quiet.Field);
        double alongField =
            Math.Tau * ((driver.Heading!.Value.Dot(field.Horizontal) / driver.HorizontalWavelengthKm)
                - (field.Up / driver.VerticalWavelengthKm));
        double Slope(double z) =>
            Enumerable.Range(-8, 17).Select(k => z + (k * SlopeReachKm / 8)).Average(at => SteepestPerKm * Math.Tanh(
            Math.Log((quiet.DensityCm3(at + 5) + 1e3) / (quiet.DensityCm3(at - 5) + 1e3)) / 10 / SteepestPerKm));
        Complex Response(double z) => new Complex(alongField, field.Up * Slope(z)) * Complex.Exp(
            new(-Math.Pow((z - driver.HeightKm) / driver.HalfWidthKm, 2),
                Math.Tau * (z - driver.HeightKm) / driver.VerticalWavelengthKm));
        Complex[] responses = [.. Enumerable.Range(0, (int)(TopKm / 5) + 4).Select(i => Response(5.0 * i))];
        Complex[] seen = responses[(int)(footKm / 5)..((int)(peakKm / 5) + 1)];
        double scale = driver.RelativeAmplitude / seen.Max(one => one.Magnitude);
        DensityGrid Table(Func<Complex, double> part)
        {
            double[] values = [.. responses.Select(one => 1 + Math.Clamp(scale * part(one), -0.5, 0.5))];
            return new(z => DensitySample.Among(values, z, 5), TopKm, 5);
        }

        (real, imaginary) = (Table(one => one.Real), Table(one => one.Imaginary));
        double turn = seen.Zip(seen.Skip(1), (one, next) => next * Complex.Conjugate(one)).Aggregate(Complex.Add).Phase;
        VerticalWavelengthKm = Math.Abs(Math.Tau * 5 / turn);
    }

    /// <summary>That of the density's own crests, where echoes come from.</summary>
    public double VerticalWavelengthKm { get; }

    public bool IsRelative => true;

    public Vec2? Heading => driver.Heading;

    public void AddTo(in Lane3 placesKm, Vector<double> timesS, ref Jet sum)
    {
        var (east, north) = driver.Heading!.Value;
        double omega = Math.Tau / (60 * driver.PeriodMin), kh = Math.Tau / driver.HorizontalWavelengthKm;
        var (sin, cos) = Vector.SinCos(
            (omega * timesS) - (kh * ((east * placesKm.East) + (north * placesKm.North))) + new Vector<double>(driver.PhaseDeg));
        real.Sample(placesKm.Up, out var a, out var aZ, out var aZZ);
        imaginary.Sample(placesKm.Up, out var b, out var bZ, out var bZZ);
        (a, b) = (a - Vector<double>.One, b - Vector<double>.One);
        Vector<double> value = (a * cos) - (b * sin), ahead = (a * sin) + (b * cos);
        sum.Value += value;
        sum.Rate -= omega * ahead;
        sum.AddPlane(east, north, kh * ahead, (aZ * cos) - (bZ * sin), -kh * kh * value, kh * ((aZ * sin) + (bZ * cos)),
            (aZZ * cos) - (bZZ * sin));
    }

    public double Reach(Vec3 placeKm, Vec3 moveKm, double timeS) => driver.Reach(placeKm, moveKm, timeS);
}
