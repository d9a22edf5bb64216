using System.Runtime.CompilerServices;
using IonoHil.Sim.Medium;
using IonoHil.Sim.Rays;
using Lanes = System.Numerics.Vector<double>;

namespace IonoHil.Sim;

/// <summary>A Gaussian disturbance, ΔN exp(−((z − h)/w)²): Kryukovsky et al. (2022), equation 3.</summary>
/// <param name="DensityCm3">ΔN; negative for a depletion.</param>
/// <param name="HeightKm">The height h of its centre.</param>
/// <param name="HalfWidthKm">The vertical distance w at which it falls to 1/e.</param>
public sealed record Disturbance(double DensityCm3, double HeightKm, double HalfWidthKm) : IMediumPart
{
    /// <summary>The horizontal distance at which it falls to 1/e; null for a flat layer.</summary>
    public double? HorizontalHalfWidthKm { get; init; }

    /// <summary>How far east of the sounder its centre lies.</summary>
    public double EastKm { get; init; }

    /// <summary>How far north of the sounder its centre lies.</summary>
    public double NorthKm { get; init; }

    bool IMediumPart.IsRelative => false;

    Vec2? IMediumPart.Heading => null;

    /// <summary>The velocity of its centre, whose place is given for time zero.</summary>
    internal Vec3 VelocityMS { get; init; }

    void IMediumPart.AddTo(in Lane3 placesKm, Lanes timesS, ref Jet sum) => Add(placesKm, timesS, ref sum);

    double IMediumPart.Reach(Vec3 placeKm, Vec3 moveKm, double timeS)
    {
        double perKm = 1 / HorizontalHalfWidthKm ?? 0;
        double Widths(Vec3 d) => new Vec3(d.East * perKm, d.North * perKm, d.Up / HalfWidthKm).Length;
        return MediumParts.Reach(Widths(placeKm - CentreKm(timeS)), Widths(moveKm));
    }

    internal Vec3 CentreKm(double timeS) => new Vec3(EastKm, NorthKm, HeightKm) + (1e-3 * timeS * VelocityMS);

    /// <summary>The same, with its place given for a later time zero.</summary>
    internal Disturbance After(double timeS)
    {
        var (eastKm, northKm, heightKm) = CentreKm(timeS);
        return this with { EastKm = eastKm, NorthKm = northKm, HeightKm = heightKm };
    }

    /// <summary>The vertical profile through its centre.</summary>
    internal DensitySample At(double heightKm)
    {
        double offset = (heightKm - HeightKm) / HalfWidthKm;
        if (Math.Abs(offset) > 7)
        {
            return default; // Under 10⁻²¹ of the peak.
        }

        double density = DensityCm3 * Math.Exp(-offset * offset);
        double slope = -2 * offset * density / HalfWidthKm;
        double curvature = ((4 * offset * offset) - 2) * density / (HalfWidthKm * HalfWidthKm);
        return new(density, slope, curvature);
    }

    /// <summary>The share of ΔN that lies straight above the sounder.</summary>
    internal double OverheadShare =>
        HorizontalHalfWidthKm is { } size ? Math.Exp(-((EastKm * EastKm) + (NorthKm * NorthKm)) / (size * size)) : 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(in Lane3 placesKm, Lanes timesS, ref Jet sum)
    {
        double across = -2 / (HorizontalHalfWidthKm * HorizontalHalfWidthKm) ?? 0, up = -2 / (HalfWidthKm * HalfWidthKm);
        Lane3 velocity = new(1e-3 * VelocityMS);
        Lane3 offset = placesKm - new Lane3(new(EastKm, NorthKm, HeightKm)) - (timesS * velocity);
        Lane3 growth = new(across * offset.East, across * offset.North, up * offset.Up);
        Lanes value = DensityCm3 * MediumParts.Decay(-0.5 * growth.Dot(offset));
        Lane3 gradient = value * growth;
        sum.Value += value;
        sum.Rate -= gradient.Dot(velocity);
        sum.Gradient += gradient;
        sum.EastEast += (gradient.East * growth.East) + (across * value);
        sum.NorthNorth += (gradient.North * growth.North) + (across * value);
        sum.UpUp += (gradient.Up * growth.Up) + (up * value);
        sum.EastNorth += gradient.East * growth.North;
        sum.EastUp += gradient.East * growth.Up;
        sum.NorthUp += gradient.North * growth.Up;
    }
}
