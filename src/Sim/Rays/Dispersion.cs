namespace IonoHil.Sim.Rays;

/// <summary>
/// F(p) of a <see cref="Wave"/> with its exact derivatives by u = p² and by v, the square of p across the field.
/// </summary>
/// <param name="X">F(p).</param>
/// <param name="Velocity">dr/dτ = −½ ∂F/∂p.</param>
/// <param name="GroupRate">c dt/dτ.</param>
/// <param name="P">The refractive index vector.</param>
/// <param name="Across">Its part across the field.</param>
/// <param name="FU">∂F/∂u.</param>
/// <param name="FV">∂F/∂v.</param>
/// <param name="FUU">∂²F/∂u².</param>
/// <param name="FUV">∂²F/∂u∂v.</param>
/// <param name="FVV">∂²F/∂v².</param>
internal readonly record struct Dispersion(
    double X, Vec3 Velocity, double GroupRate, Vec3 P, Vec3 Across, double FU, double FV, double FUU, double FUV, double FVV)
{
    /// <summary>∂F/∂z, through the field's fall with height.</summary>
    public double FZ { get; init; }

    /// <summary>∂²F/∂z².</summary>
    public double FZZ { get; init; }

    /// <summary>The derivative of <see cref="Velocity"/> by height.</summary>
    public Vec3 VelocityPerKm { get; init; }

    /// <summary>The change of ½ ∂F/∂z for a change of height and of p.</summary>
    public Vec3 ForceChange(double riseKm, Vec3 change) => new(0, 0, (0.5 * FZZ * riseKm) - VelocityPerKm.Dot(change));

    /// <summary>The change of velocity for a change of p, whose part across the field is given too.</summary>
    public Vec3 VelocityChange(Vec3 change, Vec3 changeAcross)
    {
        double du = 2 * P.Dot(change), dv = 2 * Across.Dot(change);
        return (-FU * change) - (FV * changeAcross) - (((FUU * du) + (FUV * dv)) * P) - (((FUV * du) + (FVV * dv)) * Across);
    }
}
