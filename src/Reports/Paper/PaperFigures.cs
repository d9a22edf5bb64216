using IonoHil.Core;
using IonoHil.Reports.Plots;
using IonoHil.Reports.Simulation;
using IonoHil.Sim.Medium;
using ScottPlot;

namespace IonoHil.Reports.Paper;

/// <summary>The eleven figures of Kryukovsky et al. (2022), drawn from our own simulation of their model.</summary>
internal static class PaperFigures
{
    public static string FileName(int number) => FormattableString.Invariant($"figure-{number:00}.png");

    /// <summary>Each draws one PNG, in the paper's order.</summary>
    public static IReadOnlyList<Func<byte[]>> Of(PaperSimulation paper) =>
    [
        () => CurvePlots.Profile("Figure 1. Electron density", PaperSimulation.Model),
        Collisions,
        () => RayPlots.Draw("Figure 3. Rays in time and height", "Group time (ms)", paper.Paths, point => point.TimeMs),
        () => RayPlots.Draw(
            "Figure 4. Rays in the (x, z) plane", "Distance east, x (km)", paper.Paths, point => point.PositionKm.East),
        () => RayPlots.Draw(
            "Figure 5. Transverse polarization", "Coefficient R", paper.Paths, point => point.R,
            mode => mode == WaveMode.Ordinary ? (-1.1, 1.1) : (-2.2, 2.2)),
        () => RayPlots.Draw("Figure 6. Longitudinal polarization", "tan ψ", paper.Paths, point => point.TanPsi),
        () => RayPlots.Draw(
            "Figure 7. Divergence", "10 lg |J₀/J|, with J₀ at 1 km (dB)", paper.Paths, point => point.DivergenceDb,
            _ => (-66, -24)),
        () => CurvePlots.Absorption("Figure 8. Absorption", paper.Echoes),
        () => CurvePlots.Draw(
            "Figure 9. Time to the reflection point", "Half the delay (ms)", paper.Echoes,
            new("", echo => 1e3 * echo.VirtualHeightKm / Plasma.LightSpeedKmS)),
        () => CurvePlots.Draw(
            "Figure 10. Amplitude without absorption", CurvePlots.AmplitudeAxis, paper.Echoes,
            new("", echo => echo.LosslessAmplitudeDb)),
        () => CurvePlots.Draw(
            "Figure 11. Amplitude with absorption", CurvePlots.AmplitudeAxis, paper.Echoes, new("", echo => echo.AmplitudeDb),
            new(", absorption along the ray", echo => echo.LosslessAmplitudeDb - echo.AbsorptionAlongRayDb), low: -60),
    ];

    private static byte[] Collisions()
    {
        using Plot plot = PlotLook.Create("Figure 2. Collision frequency", "lg ν, with ν in s⁻¹", CurvePlots.HeightAxis);
        plot.AddCurve(
            Enumerable.Range(60, 341).Select(km => (Math.Log10(CollisionProfile.PerSecond(km)), (double)km)), PlotLook.Ink);
        return plot.ToPng();
    }
}
