using IonoHil.Sim.Medium;

namespace IonoHil.Sim;

/// <summary>A Gaussian disturbance, ΔN exp(−((z − h)/w)²): Kryukovsky et al. (2022), equation 3.</summary>
/// <param name="DensityCm3">ΔN; negative for a depletion.</param>
/// <param name="HeightKm">The height h of its centre.</param>
/// <param name="HalfWidthKm">The vertical distance w at which it falls to 1/e.</param>
public sealed record Disturbance(double DensityCm3, double HeightKm, double HalfWidthKm)
{
    /// <summary>The horizontal distance at which it falls to 1/e; null for a flat layer.</summary>
    public double? HorizontalHalfWidthKm { get; init; }

    /// <summary>How far east of the sounder its centre lies.</summary>
    public double EastKm { get; init; }

    /// <summary>How far north of the sounder its centre lies.</summary>
    public double NorthKm { get; init; }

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
}
