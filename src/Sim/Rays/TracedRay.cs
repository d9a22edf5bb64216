namespace IonoHil.Sim.Rays;

internal enum RayFate
{
    /// <summary>It came back to the ground.</summary>
    Landed,

    /// <summary>It went through the ionosphere.</summary>
    Escaped,

    /// <summary>There is no such wave: an x wave at or below the gyrofrequency, or a plasma too dense at the ground.</summary>
    NotLaunched,

    /// <summary>It kept bouncing in a duct or a cavity, and was not followed further.</summary>
    Trapped,

    /// <summary>The integration failed, so nothing is known.</summary>
    Lost,
}

/// <summary>One ray from the ground to its end.</summary>
/// <param name="Fate">How it ended. The figures of a landing mean nothing for any other fate.</param>
/// <param name="Launch">Its direction sines at the start.</param>
/// <param name="End">Its last state.</param>
/// <param name="ApexKm">The highest point at which it turns down.</param>
/// <param name="Footprint">Its tube on the ground.</param>
internal sealed record TracedRay(RayFate Fate, Vec2 Launch, RayState End, Vec3 ApexKm, Footprint Footprint)
{
    public bool Landed => Fate == RayFate.Landed;

    public Vec2 LandingKm => End.R.Horizontal;

    /// <summary>The sines of the direction that it comes from, which launch the same ray backwards.</summary>
    public Vec2 Arrival => -1 * End.P.Horizontal;

    /// <summary>The distance in free space that gives the same Jacobian (equations 15 and 16).</summary>
    public double SpreadingDistanceKm => Math.Sqrt(Math.Abs(Footprint.Determinant) * Launch.ZenithCosine * Arrival.ZenithCosine);
}
