namespace IonoHil.Sim.Rays;

/// <summary>
/// Finds the rays that come back to the sounder. A grid of launch directions covers a disturbance; a cell is dropped when
/// its rays cannot surround the sounder, homed when it maps to the ground almost linearly, and quartered otherwise.
/// </summary>
internal sealed class LaunchSearch(RayTracer tracer, CancellationToken cancellation)
{
    /// <summary>The search goes down to 30° of elevation along each axis.</summary>
    private const double LargestSine = 0.866;

    private const int EdgeDepth = 2, LineDepth = 4;
    private const double SameLaunch = 2e-4;

    private readonly Dictionary<Vec2, TracedRay> surveyed = [];
    private readonly List<TracedRay> found = [];

    public IReadOnlyList<TracedRay> Found => found;

    public int LostRays { get; private set; }

    /// <summary>Takes a ray that was found in another way.</summary>
    public void Keep(TracedRay ray) => found.AddRange(IsNew(ray.Launch) ? [ray] : []);

    /// <summary>Homes from a ray, and keeps the result and the same path travelled backwards.</summary>
    public void HomeFrom(TracedRay start)
    {
        if (Homing.Aim(tracer, start) is { } aimed && IsNew(aimed.Launch - aimed.Footprint.Solve(aimed.LandingKm))
            && Homing.Finish(tracer, aimed) is { } ray && IsNew(ray.Launch))
        {
            found.Add(ray);
            if (IsNew(ray.Arrival))
            {
                HomeFrom(Survey(ray.Arrival));
            }
        }
    }

    /// <summary>Searches the directions that lead through a disturbance, quartering a cell up to maxDepth times.</summary>
    public void Cover(Disturbance disturbance, double sizeKm, int maxDepth)
    {
        double heightKm = Math.Max(disturbance.HeightKm, 1);
        var (west, east) = Span(disturbance.EastKm, sizeKm, heightKm);
        var (south, north) = Span(disturbance.NorthKm, sizeKm, heightKm);

        // A power of two, so that neighbouring cells compute the very same corners.
        double wanted = Math.Clamp(0.6 * sizeKm / heightKm, Math.Max(east - west, north - south) / 32, 0.25);
        double cell = Math.ScaleB(1, (int)Math.Round(Math.Log2(wanted)));
        for (double x = Math.Floor(west / cell) * cell; x < east; x += cell)
        {
            for (double y = Math.Floor(south / cell) * cell; y < north; y += cell)
            {
                Examine(new(x, y), cell, 0, maxDepth);
            }
        }

        // A disturbance far smaller than a cell can lie between the corners.
        Vec3 centre = new(disturbance.EastKm, disturbance.NorthKm, heightKm);
        HomeFrom(Survey(1 / centre.Length * centre.Horizontal));
    }

    /// <summary>Searches the vertical plane of a heading, near which every echo of a plane wave or front starts.</summary>
    public void Follow(Vec2 heading)
    {
        const double StepSine = 1.0 / 64;
        for (double sine = -LargestSine; sine < LargestSine; sine += StepSine)
        {
            Examine(heading, sine, sine + StepSine, LineDepth);
        }
    }

    public TracedRay Survey(Vec2 launch)
    {
        if (!surveyed.TryGetValue(launch, out TracedRay? ray))
        {
            cancellation.ThrowIfCancellationRequested();
            surveyed[launch] = ray = tracer.Trace(launch, RayOptions.Survey);
            LostRays += ray.Fate == RayFate.Lost ? 1 : 0;
        }

        return ray;
    }

    /// <summary>
    /// The sines that can lead through a disturbance. Refraction carries a ray further out than a straight line, so the span
    /// runs in to the vertical, and the margin allows for the field's sideways push.
    /// </summary>
    private static (double Low, double High) Span(double centreKm, double sizeKm, double heightKm)
    {
        return (Math.Max(Sine(Math.Min(centreKm - (2 * sizeKm), 0)) - 0.08, -LargestSine),
            Math.Min(Sine(Math.Max(centreKm + (2 * sizeKm), 0)) + 0.08, LargestSine));

        double Sine(double distanceKm) => distanceKm / double.Hypot(distanceKm, heightKm);
    }

    /// <summary>Whether the rays all land to one side of the sounder, by more than the curvature between them can undo.</summary>
    private static bool AllMiss(Shot[] rays)
    {
        Vec2 side = rays.Aggregate(default(Vec2), (sum, ray) => sum + (1 / ray.Miss.Length * ray.Miss));
        return rays.All(from => rays.All(to => side.Dot(from.Miss) > 0.5 * Math.Abs(side.Dot(from.Surprise(to)))));
    }

    private bool IsNew(Vec2 launch) => found.All(ray => (ray.Launch - launch).Length > SameLaunch);

    private void Examine(Vec2 heading, double from, double to, int depthLeft)
    {
        TracedRay[] landed = Array.FindAll([Survey(from * heading), Survey(to * heading)], ray => ray.Landed);
        double Turn(TracedRay ray) => ray.Footprint.Solve(ray.LandingKm).Dot(heading);
        bool PointsInside(TracedRay ray) => Math.Abs(ray.Launch.Dot(heading) - Turn(ray) - ((from + to) / 2)) < to - from;
        bool surrounds = landed is [var one, var other] && one.LandingKm.Dot(heading) * other.LandingKm.Dot(heading) < 0;
        if (!surrounds && !landed.Any(PointsInside) && landed.Length != 1)
        {
            return;
        }

        if (depthLeft > 0)
        {
            Examine(heading, from, (from + to) / 2, depthLeft - 1);
            Examine(heading, (from + to) / 2, to, depthLeft - 1);
        }
        else if (landed.Where(PointsInside).MinBy(ray => Math.Abs(Turn(ray))) is { } nearest)
        {
            HomeFrom(nearest);
        }
    }

    private void Examine(Vec2 corner, double size, int depth, int maxDepth)
    {
        Vec2[] corners = [corner, corner + new Vec2(size, 0), corner + new Vec2(0, size), corner + new Vec2(size, size)];
        Vec2[] launches = [.. corners.Where(launch => launch.Length < 0.97)];
        Shot[] rays = [.. launches.Select(Survey).Where(ray => ray.Landed).Select(ray => new Shot(ray))];
        if (rays.Length == 0)
        {
            return;
        }

        Vec2 centre = corner + new Vec2(size / 2, size / 2);
        bool NearCell(Vec2 launch) => (launch - centre).Length < size;
        bool PointsInside(Shot shot) => NearCell(shot.Ray.Launch - shot.Slope.Solve(shot.Miss));

        // Where some rays escape, those beside them sweep far and fast: the edge is followed some way even without a hint.
        bool whole = rays.Length == launches.Length;
        if (AllMiss(rays) && !rays.Any(PointsInside) && (whole || depth >= EdgeDepth))
        {
            return;
        }

        bool linear = whole && rays.All(from => rays.All(to => from.Slope.Solve(from.Surprise(to)).Length < 0.3 * size));
        if (linear || depth == maxDepth)
        {
            if (!(linear && found.Any(ray => NearCell(ray.Launch)))
                && rays.Where(PointsInside).MinBy(ray => ray.Miss.Length) is { } best)
            {
                HomeFrom(best.Ray);
            }

            return;
        }

        foreach (Vec2 outer in corners)
        {
            Examine(0.5 * (corner + outer), size / 2, depth + 1, maxDepth);
        }
    }

    /// <summary>A ray's miss times the cosine of its zenith angle, which under a flat mirror is linear in the sines.</summary>
    private sealed class Shot
    {
        public Shot(TracedRay ray)
        {
            double cos = ray.Launch.ZenithCosine;
            (Ray, Miss) = (ray, cos * ray.LandingKm);
            Slope = new(
                (cos * ray.Footprint.PerEast) - (ray.Launch.East / cos * ray.LandingKm),
                (cos * ray.Footprint.PerNorth) - (ray.Launch.North / cos * ray.LandingKm));
        }

        public TracedRay Ray { get; }

        public Vec2 Miss { get; }

        public Footprint Slope { get; }

        /// <summary>How far another ray's miss is from what this one's tube predicts.</summary>
        public Vec2 Surprise(Shot other) => other.Miss - Miss - Slope.Apply(other.Ray.Launch - Ray.Launch);
    }
}
