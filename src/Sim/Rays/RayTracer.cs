namespace IonoHil.Sim.Rays;

/// <summary>Integrates rays of one wave through one medium with adaptive steps. Thread-safe.</summary>
internal sealed class RayTracer(DensityField density, Wave wave)
{
    /// <summary>The distance over which an error in direction is weighed against an error in position.</summary>
    public const double LeverKm = 100;

    private const double DrawnStepKm = 2;
    private const double DrawnIndexStep = 0.02;

    private enum Stop
    {
        None,
        Apex,
        HoleEdge,
        Ground,
    }

    public Wave Wave => wave;

    public TracedRay Trace(Vec2 launch, RayOptions options)
    {
        RayEquations equations = new(density, wave, options.WithAbsorption);
        if (!wave.IsModelled || equations.Launch(options.OriginKm, launch) is not { } first)
        {
            return new(RayFate.NotLaunched, launch, default, default, default);
        }

        DormandPrince stepper = new(equations);
        stepper.Restart(first);
        options.Observer?.Invoke(first);
        Vec3 apex = first.R;
        double step = 30 / stepper.StartRate.R.Length;
        Stop ahead = Stop.None, behind = Stop.None;
        for (int tried = 0, turns = 0; tried < options.MaxSteps; tried++)
        {
            if (ahead == Stop.None)
            {
                step = Math.Min(step, LongestStep(stepper.Start.R, stepper.StartRate, options));
            }

            stepper.Try(step);
            double pathError = PathError(stepper) / options.Tolerance;
            double error = Math.Max(pathError, AbsorptionError(stepper) / options.Tolerance);
            if (pathError <= 1 && ahead == Stop.None)
            {
                if (Overshoots(stepper))
                {
                    step /= 2;
                    continue;
                }

                (ahead, double share) = FirstStop(stepper, equations, behind);
                if (ahead != Stop.None)
                {
                    step *= share;
                    continue;
                }
            }

            double growth = double.IsNaN(error) ? 0.2 : Math.Clamp(0.85 * Math.Pow(error, -0.2), 0.2, 4);
            if (!(error <= 1))
            {
                (step, ahead) = (step * growth, Stop.None);
                if (!(step > 1e-13))
                {
                    break;
                }

                continue;
            }

            stepper.Accept();
            (behind, ahead, step) = (ahead, Stop.None, ahead == Stop.None ? step * growth : Math.Max(step, 1e-3));
            apex = behind == Stop.Apex && stepper.Start.R.Up > apex.Up ? stepper.Start.R : apex;
            if (behind == Stop.Ground)
            {
                return Land(launch, stepper, apex, equations, options);
            }

            if (behind == Stop.HoleEdge)
            {
                RayState crossed = stepper.Start;
                equations.CrossEdge(ref crossed);
                stepper.Restart(crossed);
            }

            options.Observer?.Invoke(stepper.Start);
            if (behind == Stop.Apex && ++turns > options.MaxTurns)
            {
                return new(RayFate.Trapped, launch, stepper.Start, apex, default);
            }

            if (stepper.Start.R.Up > density.TopKm && stepper.StartRate.R.Up > 0)
            {
                return new(RayFate.Escaped, launch, stepper.Start, apex, default);
            }
        }

        return new(RayFate.Lost, launch, stepper.Start, apex, default);
    }

    private static double PathError(DormandPrince stepper)
    {
        ref readonly RayState error = ref stepper.Error, end = ref stepper.End;
        double ray = Size(error.R, error.P) + (Math.Abs(error.GroupPathKm) / LeverKm);
        double tube = (Size(error.RAlpha, error.PAlpha) + Size(error.RBeta, error.PBeta))
            / (Size(end.RAlpha, end.PAlpha) + Size(end.RBeta, end.PBeta));

        // Amplitude needs the tube to parts in 10⁴; height needs the ray to parts in 10⁶, and to far less near a cusp.
        return Math.Max(Math.Max(ray, 4 * stepper.AddedDrift), tube / 30);

        static double Size(Vec3 r, Vec3 p) => Math.Sqrt((r.Dot(r) / (LeverKm * LeverKm)) + p.Dot(p));
    }

    private static double AbsorptionError(DormandPrince stepper) =>
        Math.Max(Math.Abs(stepper.Error.AbsorptionDb), Math.Abs(stepper.Error.AbsorptionAlongRayDb))
        / (100 * (10 + Math.Abs(stepper.End.AbsorptionDb)));

    private double LongestStep(Vec3 r, in RayState rate, RayOptions options)
    {
        double longest = density.Reach(r, rate.R);
        return options.Observer is null
            ? longest
            : Math.Min(longest, Math.Min(DrawnStepKm / Math.Abs(rate.R.Up), DrawnIndexStep / rate.P.Length));
    }

    /// <summary>The ray sped up so much that it may have missed a feature, or it went into a hole and out again.</summary>
    private bool Overshoots(DormandPrince stepper) =>
        density.Reach(stepper.Start.R, stepper.End.R - stepper.Start.R) < 0.6 || (stepper.WentPastEdge && !stepper.EndsPastEdge);

    /// <summary>The first place in the step where a step has to end, as a share of its length.</summary>
    private (Stop Stop, double Share) FirstStop(DormandPrince stepper, RayEquations equations, Stop behind)
    {
        bool turns = behind != Stop.Apex && stepper.StartRate.R.Up > 0 && stepper.EndRate.R.Up <= 0;
        return turns || stepper.EndsPastEdge || stepper.End.R.Up < 0 ? Locate(stepper, equations, turns) : (Stop.None, 1);
    }

    private (Stop Stop, double Share) Locate(DormandPrince stepper, RayEquations equations, bool turns)
    {
        (Stop Stop, double Share) first = (Stop.None, double.PositiveInfinity);
        Consider(Stop.Apex, turns, share => -wave.At(stepper.IndexAt(share), stepper.PositionAt(share).Up).Velocity.Up);
        Consider(Stop.HoleEdge, stepper.EndsPastEdge, share => equations.PastEdge(stepper.PositionAt(share)));
        Consider(Stop.Ground, stepper.End.R.Up < 0, share => -stepper.PositionAt(share).Up);
        return first;

        void Consider(Stop stop, bool passed, Func<double, double> past)
        {
            if (passed && Crossing.Find(past, 0, 1) is var share && share < first.Share)
            {
                first = (stop, share);
            }
        }
    }

    private static TracedRay Land(Vec2 launch, DormandPrince stepper, Vec3 apex, RayEquations equations, RayOptions options)
    {
        RayState end = stepper.Start;
        Vec3 velocity = stepper.StartRate.R;
        end.Add(-end.R.Up / velocity.Up, [1], new(in stepper.StartRate));
        end.R = end.R with { Up = 0 };
        options.Observer?.Invoke(end);
        Footprint footprint = new(OnGround(end.RAlpha), OnGround(end.RBeta));

        // A ray that has left its dispersion surface has jumped to another mode, and its figures are those of no real wave.
        bool sound = Math.Abs(equations.Drift) < 1e4 * options.Tolerance && double.IsFinite(footprint.Determinant);
        return new(sound ? RayFate.Landed : RayFate.Lost, launch, end, apex, footprint);

        Vec2 OnGround(Vec3 shift) => (shift - (shift.Up / velocity.Up * velocity)).Horizontal;
    }
}
