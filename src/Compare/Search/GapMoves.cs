using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;

namespace IonoHil.Compare.Search;

/// <summary>
/// Starts with a wider and a narrower valley. Only the x trace tells them apart, and the way between them is so curved that a
/// descent stalls on it.
/// </summary>
internal static class GapMoves
{
    /// <summary>The correlated misfit, over the white, from which a fit may have stalled so.</summary>
    public const double SuspectRatio = 0.3;

    /// <summary>Each move is this many times the gap that the misfit could hide.</summary>
    private static readonly double[] Multiples = [-1.2, 1.2];

    public static IEnumerable<Sky> Of(Fit fit, Landmarks marks) =>
        fit.Assumptions.Noise[Observable.Height].Ratio < SuspectRatio ? []
        : Concurrent.Each(Multiples, multiple => Moved(fit, marks, multiple));

    private static Sky Moved(Fit fit, Landmarks marks, double multiple)
    {
        SkyProfile profile = fit.Profile;
        HiddenGap gap = new(fit);
        var (_, topOfEKm, footKm) = Lamination.SeenKm(fit, marks);
        double RiseKm(double heightKm) => multiple * gap.AllowedKm * gap.Rise(profile.BackgroundCm3(heightKm));

        // The valley takes up the foot's rise, and cannot close altogether.
        double footRiseKm = Math.Max(RiseKm(footKm), -0.9 * (footKm - topOfEKm));
        double Raised(double heightKm) => heightKm + (heightKm >= footKm ? footRiseKm * RiseKm(heightKm) / RiseKm(footKm)
            : footRiseKm * Math.Max(heightKm - topOfEKm, 0) / Math.Max(footKm - topOfEKm, 1));

        Samples levels = Lamination.LevelsOf(fit, marks, Raised);
        double[] values = [.. fit.Sky.Values];
        foreach (IPart part in fit.Sky.Parts.Where(part => part is Gaussian or Ledge))
        {
            int height = fit.Sky.IndexOf(part) + (part is Gaussian ? 1 : 0);
            values[height] = Raised(values[height]);
        }

        return new Fit(new LevelPrediction(fit.Sky.With(values), levels), Lamination.Errors).Descend(12, 0.5).Sky
            .WithInstrumentOf(fit.Sky);
    }
}
