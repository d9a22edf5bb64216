namespace IonoHil.Sim.Rays;

/// <summary>What a trace computes, and how exactly.</summary>
internal sealed record RayOptions
{
    public static RayOptions Full { get; } = new();

    /// <summary>Enough to aim by, at a third of the cost.</summary>
    public static RayOptions Survey { get; } = new() { Tolerance = 1e-5, WithAbsorption = false, MaxTurns = 5 };

    /// <summary>The error allowed to each step in the refractive index. The other quantities' errors scale with it.</summary>
    public double Tolerance { get; init; } = 3e-8;

    public bool WithAbsorption { get; init; } = true;

    /// <summary>Where on the ground the ray starts.</summary>
    public Vec2 OriginKm { get; init; }

    /// <summary>A ray that turns downwards more often than this is trapped.</summary>
    public int MaxTurns { get; init; } = 50;

    /// <summary>A ray that needs more steps than this is lost.</summary>
    public int MaxSteps { get; init; } = 200_000;

    /// <summary>Called at the start and after every step. Steps are then kept short enough to draw the ray.</summary>
    public Action<RayState>? Observer { get; init; }
}
