using IonoHil.Core;

namespace IonoHil.Sim.Rays;

/// <summary>The wave at one point of a ray. What is infinite or undefined there is null.</summary>
/// <param name="PositionKm">East, north and up from the sounder.</param>
/// <param name="GroupPathKm">c times the group time since launch.</param>
/// <param name="PhasePathKm">∫ p · dr.</param>
/// <param name="Index">The refractive index vector ck/ω.</param>
/// <param name="DivergenceDb">10 lg|J₀/J| with J₀ at 1 km (equation 15): negative where the tube has spread.</param>
/// <param name="AbsorptionDb">The loss so far, ∫ Im k · dr.</param>
/// <param name="AbsorptionAlongRayDb">The loss so far by the paper's equation 18.</param>
/// <param name="R">The transverse polarization coefficient.</param>
/// <param name="TanPsi">The longitudinal polarization coefficient.</param>
internal sealed record RayPoint(
    Vec3 PositionKm, double GroupPathKm, double PhasePathKm, Vec3 Index, double? DivergenceDb,
    double AbsorptionDb, double AbsorptionAlongRayDb, double? R, double? TanPsi)
{
    public double TimeMs => 1e3 * GroupPathKm / Plasma.LightSpeedKmS;
}

/// <summary>A ray with the wave at points close enough to draw it.</summary>
internal sealed record RayPath(double FrequencyMhz, WaveMode Mode, TracedRay Ray, IReadOnlyList<RayPoint> Points)
{
    /// <summary>Under this refractive index the ray is at its turning point, where k has no direction.</summary>
    private const double TurningIndex = 1e-4;

    /// <summary>Whether it lands in a caustic zone.</summary>
    public bool IsCaustic { get; private init; }

    /// <summary>Field strength over 1 µV/m where it lands; null at a caustic, or if it does not land.</summary>
    public double? AmplitudeDb { get; private init; }

    /// <summary>Traces rays on every core, keeping their order.</summary>
    public static RayPath[] TraceAll(
        IonosphereModel model,
        IEnumerable<(double FrequencyMhz, WaveMode Mode, Vec2 Launch)> rays,
        CancellationToken cancellation = default) =>
        [.. rays.AsParallel().AsOrdered().WithCancellation(cancellation)
            .Select(ray => Trace(model, ray.FrequencyMhz, ray.Mode, ray.Launch))];

    public static RayPath Trace(IonosphereModel model, double frequencyMhz, WaveMode mode, Vec2 launch)
    {
        Wave wave = new(model.Field, frequencyMhz, mode);
        List<RayPoint> points = [];
        RayOptions options = new() { Observer = state => points.Add(Describe(wave, launch, state)) };
        RayTracer tracer = new(new(model), wave);
        TracedRay ray = tracer.Trace(launch, options);
        bool caustic = ray.Landed && Homing.IsCaustic(tracer, ray);
        return new(frequencyMhz, mode, ray, points)
        {
            IsCaustic = caustic,
            AmplitudeDb = ray.Landed && !caustic
                ? PredictedEcho.FreeSpaceAmplitudeDb(model.PowerW, ray.SpreadingDistanceKm) - ray.End.AbsorptionDb
                : null,
        };
    }

    private static RayPoint Describe(Wave wave, Vec2 launch, RayState y)
    {
        Dispersion d = wave.At(y.P, y.R.Up);

        // Equation 16 over its value in free space at 1 km, which is c/cos(zenith) in these ray coordinates.
        double jacobian = y.RAlpha.Cross(y.RBeta).Dot(d.Velocity) / d.GroupRate * launch.ZenithCosine;
        WavePolarization polarization = WavePolarization.Of(wave, y.P, d.X);
        return new(
            y.R, y.GroupPathKm, y.PhasePathKm, y.P, Known(-10 * Math.Log10(Math.Abs(jacobian))),
            y.AbsorptionDb, y.AbsorptionAlongRayDb, Known(polarization.R), Known(polarization.TanPsi));

        double? Known(double value) => double.IsFinite(value) && y.P.Length > TurningIndex ? value : null;
    }
}
