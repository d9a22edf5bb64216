using IonoHil.Sim.Rays;

namespace IonoHil.Sim.Bundles;

/// <summary>A ray to be launched from the sounder, in the direction that has these sines.</summary>
internal readonly record struct Shot(double FrequencyMhz, double TimeS, Vec2 Launch);

/// <summary>
/// A ray up to where its wave normal is level. If it has come to rest there, it retraces its path, and these are the figures of
/// the echo, up and down.
/// </summary>
internal readonly record struct HalfRay(Shot Shot, RayFate Fate)
{
    /// <summary>The refractive index vector that is left where it turns. It is zero for an echo.</summary>
    public Vec2 Miss { get; init; }

    /// <summary>The change of launch that would take the miss away, by Newton's method.</summary>
    public Vec2 Correction { get; init; }

    public Vec3 TurnKm { get; init; }

    public double VirtualHeightKm { get; init; }

    public double PhaseHeightKm { get; init; }

    public double DopplerHz { get; init; }

    public double AbsorptionDb { get; init; }

    public double AbsorptionAlongRayDb { get; init; }

    public Footprint Footprint { get; init; }

    public bool Turned => Fate == RayFate.Landed;

    public double SpreadingDistanceKm => Math.Sqrt(Math.Abs(Footprint.Determinant)) * Shot.Launch.ZenithCosine;

    /// <summary>The whole ray, which comes back the way that it left.</summary>
    public TracedRay Retraced()
    {
        RayState end = new()
        {
            P = -1 * new Vec3(Shot.Launch.East, Shot.Launch.North, Shot.Launch.ZenithCosine),
            GroupPathKm = 2 * VirtualHeightKm,
            PhasePathKm = 2 * PhaseHeightKm,
            DopplerHz = DopplerHz,
            AbsorptionDb = AbsorptionDb,
            AbsorptionAlongRayDb = AbsorptionAlongRayDb,
        };
        return new(Fate, Shot.Launch, end, TurnKm, Footprint);
    }
}
