using IonoHil.Core;

namespace IonoHil.Sim.Rays;

/// <summary>
/// One mode at one frequency, as the function F(p): the X at which it has the refractive index vector p = ck/ω.
/// </summary>
/// <remarks>
/// With u = p², s = 1 − u and v the square of p across the field, the cold-plasma dispersion relation is a cubic in X.
/// Putting X = s(1 + Yη) divides out its double roots in vacuum and without a field, and leaves
/// Q(η) = (η² − 1)(u − sYη) + v(1 + Yη) = 0. The x wave is the lowest root and the o wave the middle one. Unlike the
/// Appleton-Hartree index, F is smooth at k = 0 and at the Spitze, so one Hamiltonian X(r) − F(p) serves the whole ray.
/// </remarks>
internal sealed class Wave
{
    /// <summary>An o ray exactly along the field meets the radio window, where its tube has no finite width.</summary>
    private const double SteepestDipDeg = 89.99;

    private readonly bool falls;

    public Wave(GeomagneticField field, double frequencyMhz, WaveMode mode)
    {
        var (sinDip, cosDip) = double.SinCosPi(Math.Clamp(field.DipDeg, -SteepestDipDeg, SteepestDipDeg) / 180);
        var (east, north) = double.SinCosPi(field.DeclinationDeg / 180);
        FieldDirection = new(cosDip * east, cosDip * north, -sinDip);
        (FrequencyMhz, Mode, Y) = (frequencyMhz, mode, field.GyrofrequencyMhz / frequencyMhz);
        falls = field.FallsWithHeight;
        XPerCm3 = Plasma.Mhz2PerCm3 / (frequencyMhz * frequencyMhz);
        WavenumberPerKm = 2e6 * Math.PI * frequencyMhz / Plasma.LightSpeedKmS;
    }

    public double FrequencyMhz { get; }

    public WaveMode Mode { get; }

    /// <summary>At 250 km.</summary>
    public double Y { get; }

    public double XPerCm3 { get; }

    /// <summary>ω/c.</summary>
    public double WavenumberPerKm { get; }

    public Vec3 FieldDirection { get; }

    /// <summary>The x wave is not modelled at or below the gyrofrequency.</summary>
    public bool IsModelled => Mode == WaveMode.Ordinary || YAt(0) < 1;

    /// <summary>The X that turns a vertical wave at 250 km.</summary>
    public double CutoffX => Mode == WaveMode.Ordinary ? 1 : 1 - Y;

    public Vec3 Across(Vec3 p) => p - (p.Dot(FieldDirection) * FieldDirection);

    public double YAt(double heightKm) => falls ? Y * GeomagneticField.DipoleShare(heightKm) : Y;

    public Dispersion At(Vec3 p, double heightKm)
    {
        Vec3 across = Across(p);
        double u = p.Dot(p), v = across.Dot(across), s = 1 - u, y = YAt(heightKm), sy = s * y;
        if (y == 0)
        {
            return new(s, p, 1, p, across, -1, 0, 0, 0, 0);
        }

        // Implicit differentiation of Q(η; u, v, Y) = 0, which is linear in u and v.
        double eta = Root(u, v, y), xi = 1 + (y * eta), m = (eta * eta) - 1;
        double k = -1 / ((2 * eta * (u - (sy * eta))) - (m * sy) + (v * y));
        double qEtaEta = (2 * u) - (6 * sy * eta), qEtaU = (2 * eta * xi) + (m * y);
        double etaU = k * m * xi, etaV = k * xi, etaY = k * eta * (v - (m * s));
        double etaUU = k * etaU * ((qEtaEta * etaU) + (2 * qEtaU));
        double etaUV = k * ((qEtaEta * etaU * etaV) + (qEtaU * etaV) + (y * etaU));
        double etaVV = k * etaV * ((qEtaEta * etaV) + (2 * y));

        double f = s * xi, fU = (sy * etaU) - xi, fV = sy * etaV;
        double fUU = (sy * etaUU) - (2 * y * etaU), fUV = (sy * etaUV) - (y * etaV), fVV = sy * etaVV;
        Vec3 velocity = (-fU * p) - (fV * across);
        double groupRate = f - (0.5 * sy * (eta + (y * etaY))) + p.Dot(velocity);
        Dispersion steady = new(f, velocity, groupRate, p, across, fU, fV, fUU, fUV, fVV);
        if (!falls)
        {
            return steady;
        }

        // The same by Y, and from there by height: Y goes as 1/r³, so Y″ = (4/3) Y′²/Y.
        double qEtaY = v - (s * ((3 * eta * eta) - 1)), xiY = eta + (y * etaY);
        double etaUY = k * ((qEtaEta * etaU * etaY) + (qEtaU * etaY) + (qEtaY * etaU) + (m * eta));
        double etaVY = k * ((qEtaEta * etaV * etaY) + (y * etaY) + (qEtaY * etaV) + eta);
        double etaYY = k * etaY * ((qEtaEta * etaY) + (2 * qEtaY));
        double fUY = (s * (etaU + (y * etaUY))) - xiY, fVY = s * (etaV + (y * etaVY)), fYY = s * ((2 * etaY) + (y * etaYY));
        double yPerKm = y * GeomagneticField.DipoleLogSlopePerKm(heightKm);
        return steady with
        {
            FZ = s * xiY * yPerKm,
            FZZ = (fYY + (4 * s * xiY / (3 * y))) * yPerKm * yPerKm,
            VelocityPerKm = -yPerKm * ((fUY * p) + (fVY * across)),
        };
    }

    /// <summary>
    /// Laguerre's method, which on a polynomial with real roots goes steadily to the next root on the chosen side.
    /// </summary>
    private double Root(double u, double v, double y)
    {
        double sy = (1 - u) * y;
        var (eta, side) = Mode == WaveMode.Ordinary ? (0.0, 1.0) : (-1.0, -1.0);
        for (int i = 0; i < 60; i++)
        {
            double m = (eta * eta) - 1, rest = u - (sy * eta);
            double q = (m * rest) + (v * (1 + (y * eta)));
            double slope = (2 * eta * rest) - (m * sy) + (v * y), curvature = (2 * u) - (6 * sy * eta);
            double step = 3 * q / (slope + (side * Math.Sqrt(Math.Abs((4 * slope * slope) - (6 * q * curvature)))));
            eta -= step;
            if (!(Math.Abs(step) * (Math.Abs(curvature) + Math.Abs(slope)) > 1e-4 * Math.Abs(slope)))
            {
                break; // Convergence is cubic, so what is left is under 10⁻¹².
            }
        }

        return eta;
    }
}
