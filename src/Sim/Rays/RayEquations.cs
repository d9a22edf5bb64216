namespace IonoHil.Sim.Rays;

/// <summary>
/// The bicharacteristic system and its extension (Kryukovsky et al. 2022, equations 5 and 17) for H = ½(X(r) − F(p, z)):
/// dr/dτ = −½ ∂F/∂p and dp/dτ = −½ ∇(X − F). Group time is integrated beside them instead of being the variable, which
/// changes neither the ray nor the Jacobian of its tube.
/// </summary>
internal sealed class RayEquations(DensityField density, Wave wave, bool withAbsorption)
{
    /// <summary>Keeps the far tail of a depletion, where there is no background, from counting as a hole.</summary>
    private const double HoleX = -1e-12;

    /// <summary>Whether the ray is inside a depletion that is deeper than the background, and so in vacuum.</summary>
    public bool InHole { get; private set; }

    /// <summary>X − F(p) as a share of the cutoff, where the rates were last taken. It is zero on an exact ray.</summary>
    public double Drift { get; private set; }

    /// <summary>The state at the ground; null if the wave cannot leave it in that direction.</summary>
    public RayState? Launch(Vec2 originKm, Vec2 sines)
    {
        Vec3 r = new(originKm.East, originKm.North, 0), p = new(sines.East, sines.North, sines.ZenithCosine);
        double x = wave.XPerCm3 * density.At(r).Value;
        InHole = x < HoleX;
        if (x > 1e-12)
        {
            // The plasma reaches the ground: Snell's law keeps the sines and shortens the vertical part.
            double Excess(double up) => x - wave.At(p with { Up = up }, 0).X;
            if (!(Excess(0) < 0))
            {
                return null;
            }

            p = p with { Up = Crossing.Find(Excess, 0, p.Up) };
        }

        Vec3 v = wave.At(p, 0).Velocity;
        return sines.Length < 1 && v.Up > 0
            ? new() { R = r, P = p, PAlpha = new(1, 0, -v.East / v.Up), PBeta = new(0, 1, -v.North / v.Up) }
            : null;
    }

    /// <summary>Fills in d/dτ of the state, and returns <see cref="PastEdge"/> there.</summary>
    public double Rates(in RayState y, ref RayState rate)
    {
        DensityPoint n = density.At(y.R);
        Dispersion d = wave.At(y.P, y.R.Up);
        double x = wave.XPerCm3 * n.Value, force = InHole ? 0 : -0.5 * wave.XPerCm3;
        Drift = ((InHole ? 0 : x) - d.X) / wave.CutoffX;
        rate.R = d.Velocity;
        rate.P = (force * n.Gradient) + new Vec3(0, 0, 0.5 * d.FZ);
        rate.RAlpha = d.VelocityChange(y.PAlpha, wave.Across(y.PAlpha)) + (y.RAlpha.Up * d.VelocityPerKm);
        rate.PAlpha = (force * n.GradientChange(y.RAlpha)) + d.ForceChange(y.RAlpha.Up, y.PAlpha);
        rate.RBeta = d.VelocityChange(y.PBeta, wave.Across(y.PBeta)) + (y.RBeta.Up * d.VelocityPerKm);
        rate.PBeta = (force * n.GradientChange(y.RBeta)) + d.ForceChange(y.RBeta.Up, y.PBeta);
        rate.GroupPathKm = d.GroupRate;
        rate.PhasePathKm = y.P.Dot(d.Velocity);
        rate.DopplerHz = -force * n.Rate * wave.WavenumberPerKm / Math.Tau;

        double u = y.P.Dot(y.P);
        if (withAbsorption && x > 0 && u > 0)
        {
            double loss = RayAbsorption.DbPerKm(wave, x, Math.Min(d.Across.Dot(d.Across) / u, 1), y.R.Up);
            (rate.AbsorptionDb, rate.AbsorptionAlongRayDb) = (loss * rate.PhasePathKm / Math.Sqrt(u), loss * d.Velocity.Length);
        }
        else
        {
            (rate.AbsorptionDb, rate.AbsorptionAlongRayDb) = (0, 0);
        }

        return InHole ? x - HoleX : HoleX - x;
    }

    /// <summary>Positive beyond the edge of a hole, seen from the side that the ray is on.</summary>
    public double PastEdge(Vec3 r) => (InHole ? 1 : -1) * ((wave.XPerCm3 * density.At(r).Value) - HoleX);

    /// <summary>The gradient jumps at a hole's edge. Neighbouring rays meet it sooner or later, which kicks the tube.</summary>
    public void CrossEdge(ref RayState y)
    {
        Vec3 normal = density.At(y.R).Gradient;
        double kick = -0.5 * wave.XPerCm3 / Math.Abs(normal.Dot(wave.At(y.P, y.R.Up).Velocity));
        y.PAlpha += kick * normal.Dot(y.RAlpha) * normal;
        y.PBeta += kick * normal.Dot(y.RBeta) * normal;
        InHole = !InHole;
    }
}
