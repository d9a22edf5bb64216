using IonoHil.Sim.Medium;

namespace IonoHil.Sim;

/// <summary>A Chapman layer, N exp(½(1 + θ − e^θ)) with θ = (h − z)/H: Kryukovsky et al. (2022), equations 1 and 2.</summary>
/// <param name="DensityCm3">The peak density N.</param>
/// <param name="HeightKm">The peak height h.</param>
/// <param name="ScaleHeightKm">The scale height H.</param>
public sealed record ChapmanLayer(double DensityCm3, double HeightKm, double ScaleHeightKm)
{
    internal DensitySample At(double heightKm)
    {
        double theta = (HeightKm - heightKm) / ScaleHeightKm;
        if (theta > 5)
        {
            return default; // Under 10⁻³⁰ of the peak, and e^θ would soon overflow.
        }

        double growth = Math.Exp(theta);
        double density = DensityCm3 * Math.Exp(0.5 * (1 + theta - growth));
        double logSlope = 0.5 * (growth - 1) / ScaleHeightKm;
        double logCurvature = -0.5 * growth / (ScaleHeightKm * ScaleHeightKm);
        return new(density, density * logSlope, density * ((logSlope * logSlope) + logCurvature));
    }
}
