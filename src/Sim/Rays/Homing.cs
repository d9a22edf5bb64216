namespace IonoHil.Sim.Rays;

/// <summary>Aims a ray at the sounder by Newton's method. The ray's own tube supplies the derivatives.</summary>
internal static class Homing
{
    private const double LargestTurn = 0.2;
    private const int MostRays = 30;

    /// <summary>Roughly aims a ray from the survey; null if the iteration stalls.</summary>
    public static TracedRay? Aim(RayTracer tracer, TracedRay start) => Iterate(tracer, start, RayOptions.Survey, 0.3);

    /// <summary>The fully traced ray that lands within a metre, from one that is roughly aimed.</summary>
    public static TracedRay? Finish(RayTracer tracer, TracedRay aimed)
    {
        Vec2 launch = aimed.Launch - aimed.Footprint.Solve(aimed.LandingKm);
        launch = (launch - aimed.Launch).Length < 0.01 ? launch : aimed.Launch;
        return Iterate(tracer, tracer.Trace(launch, RayOptions.Full), RayOptions.Full, 1e-3);
    }

    /// <summary>
    /// Whether a ray lands in a caustic zone: the tube's narrow width changes by more than itself within the first Fresnel
    /// zone, 1/√(kσ) in launch sine. At a fold that is about where the ray amplitude passes the Airy function's peak.
    /// </summary>
    public static bool IsCaustic(RayTracer tracer, TracedRay ray)
    {
        Vec2 narrow = ray.Footprint.NarrowDirection, width = ray.Footprint.Apply(narrow);
        if (width.Length > 0.5 * ray.ApexKm.Up)
        {
            return false; // A flat mirror gives twice its height, so this tube is hardly focused.
        }

        double zone = 1 / Math.Sqrt(tracer.Wave.WavenumberPerKm * width.Length);
        return zone > 0.1 || Changes(zone) || Changes(-zone);

        bool Changes(double turn) =>
            tracer.Trace(ray.Launch + (turn * narrow), RayOptions.Survey) is { Landed: true } probe
            && Math.Abs((probe.Footprint.Determinant / ray.Footprint.Determinant) - 1) > 1;
    }

    private static TracedRay? Iterate(RayTracer tracer, TracedRay ray, RayOptions options, double missKm)
    {
        double trust = LargestTurn;
        for (int i = 0; i < MostRays && ray.Landed && ray.LandingKm.Length > missKm; i++)
        {
            Vec2 turn = ray.Footprint.Solve(ray.LandingKm);
            double length = Math.Min(turn.Length, trust);
            if (!(length > 1e-3 * turn.Length))
            {
                break; // The miss has a minimum here that is not zero.
            }

            TracedRay next = tracer.Trace(ray.Launch - (length / turn.Length * turn), options);
            (ray, trust) = next.Landed && next.LandingKm.Length < ray.LandingKm.Length
                ? (next, Math.Min(2 * length, LargestTurn))
                : (ray, length / 3);
        }

        return ray.Landed && ray.LandingKm.Length <= missKm ? ray : null;
    }
}
