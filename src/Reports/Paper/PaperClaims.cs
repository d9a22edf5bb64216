using IonoHil.Core;
using IonoHil.Sim;
using static System.FormattableString;

namespace IonoHil.Reports.Paper;

/// <summary>Each claim of Kryukovsky et al. (2022), followed by our numbers for both modes.</summary>
internal static class PaperClaims
{
    private static readonly (string Claim, Func<PaperFindings, string> Ours)[] Claims =
    [
        ("The o and x rays deflect to opposite sides, o further",
            found => Invariant($"up to {found.MostDeflected.PolewardOffsetKm:+0.0;-0.0} km poleward")),
        ("Deflection is least just below the disturbance's peak at 200 km",
            found => Invariant($"least in the F layer at {found.LeastDeflectedInF.ReflectionHeightKm:F1} km, ")
                + Offset(found.LeastDeflectedInF)),
        ("The E layer hardly deflects the rays",
            found => $"E echoes from {Offset(found.First)} to {Offset(found.MostDeflectedInE)}"),
        ("Polarization changes in the layer and is restored on exit",
            found =>
                Invariant($"|R| changes by up to {found.LargestChangeOfR:F2}, on landing by {found.LargestChangeOnLanding:F6}")),
        ("The longitudinal field is much larger for o than for x",
            found => Invariant($"|tan psi| up to {found.LargestTanPsi:F2}")),
        ("Without absorption, amplitude falls with frequency and has two minima",
            found => Course(found.First, found.Last, found.LosslessMinima, echo => echo.LosslessAmplitudeDb)),
        ("With absorption, amplitude rises and only the disturbance's minimum is left",
            found => Course(found.First, found.Strongest, found.AmplitudeMinima, echo => echo.AmplitudeDb)),
    ];

    public static IEnumerable<string> Lines(PaperSimulation paper) => Claims.SelectMany(claim => WaveModes.Both
        .Select(mode => $"  {mode.Letter()}: {claim.Ours(new(paper, mode))}").Prepend($"Paper: {claim.Claim}."));

    private static string Offset(PredictedEcho echo) => Invariant($"{Math.Abs(echo.PolewardOffsetKm):F1} km aside");

    private static string Course(PredictedEcho from, PredictedEcho to, PredictedEcho[] minima, Func<PredictedEcho, double?> level)
    {
        return $"from {At(from)} to {At(to)}; minima of {string.Join(" and ", minima.Select(At))}";

        string At(PredictedEcho echo) => Invariant($"{level(echo):F1} dB at {echo.FrequencyMhz} MHz");
    }
}
