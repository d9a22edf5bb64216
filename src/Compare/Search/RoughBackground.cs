using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Compare;

/// <summary>Finds a background that roughly fits a few of the echoes.</summary>
internal static class RoughBackground
{
    private const int RoughEchoes = 110;

    /// <summary>A rough fit from each plausible start: from <paramref name="given"/> if there is one.</summary>
    public static Sky Find(FirstHop hop, GeomagneticField field, IonosphereModel? given, Assumptions assumptions)
    {
        var (best, echoes) = Coarse([hop.Echoes], field, given, assumptions);
        if (given is not null)
        {
            return best.Sky;
        }

        Assumptions closer = Closer(assumptions);
        IEnumerable<Sky> variants = new StartingSkies(best.Data.Echoes, field).Variants(FoF2Mhz(best)).Append(best.Sky);
        IEnumerable<Sky> leaders = Ranked(variants, echoes, field, closer, 5).Take(3).Select(fit => fit.Sky);
        return Ranked(leaders, echoes, field, closer, 12).First().Sky;
    }

    /// <summary>A fit's critical frequency, but no more than a tenth past the last echo that it reflects.</summary>
    public static double FoF2Mhz(Fit fit)
    {
        double peakCm3 = fit.Prediction.Profile.Grid.Peaks.Select(peak => peak.DensityCm3).DefaultIfEmpty(1e5).Max();
        IEnumerable<int> reflected = fit.Data.Rows.Where(i => fit.Prediction.ReflectionKm(i) > 0);
        double reachedMhz = reflected.Select(fit.Data.PlasmaFrequencyMhz).DefaultIfEmpty(30).Max();
        return Math.Min(Plasma.FrequencyMhz(peakCm3), 1.1 * reachedMhz);
    }

    /// <summary>The layers below F2 matter only once the fit is close, so they compete at finer noise.</summary>
    private static Assumptions Closer(Assumptions assumptions) =>
        assumptions.WithNoise(Observable.Height, new(White: 3, Ratio: 0, CorrelationMhz: 0.3, SteepKmPerMhz: 300));

    private static (Fit Best, Echo[] Echoes) Coarse(
        Echo[][] tracks, GeomagneticField field, IonosphereModel? given, Assumptions assumptions)
    {
        Echo[] all = [.. tracks.SelectMany(track => track).OrderBy(echo => echo.Mode).ThenBy(echo => echo.FrequencyMhz)];
        Echo[] echoes = Observations.Spaced(all, RoughEchoes);
        if (echoes.Any(echo => echo.VirtualHeightKm is not null))
        {
            echoes = [.. echoes.Select(echo => echo with { AmplitudeDb = null })];
        }

        List<double> endsMhz = StartingSkies.TraceEndsMhz(tracks, field);
        IEnumerable<Sky> starts = given is null
            ? PlainStarts(new(echoes, field), endsMhz)
            : ScaledStarts(given, endsMhz, mayHaveMoved: assumptions != Assumptions.Given);
        return (Ranked(starts, echoes, field, assumptions, 5).First(), echoes);
    }

    /// <summary>Plain layers whose critical frequency lies just, or well, past each end of the trace.</summary>
    private static IEnumerable<Sky> PlainStarts(StartingSkies skies, List<double> endsMhz) =>
        endsMhz.DefaultIfEmpty(1).SelectMany(endMhz => new[] { skies.Plain(1.005 * endMhz), skies.Plain(1.1 * endMhz) });

    /// <summary>The given background as it is and, if it may have moved, scaled to each end of the trace.</summary>
    private static IEnumerable<Sky> ScaledStarts(IonosphereModel given, List<double> endsMhz, bool mayHaveMoved)
    {
        double givenMhz = new LayeredSimulator(given with { Disturbances = [] }).CriticalFrequencyMhz(WaveMode.Ordinary);
        IEnumerable<double> logScales = givenMhz > 0 && mayHaveMoved
            ? endsMhz.Select(endMhz => 2 * Math.Log(1.005 * endMhz / givenMhz))
            : [];
        return logScales.Prepend(0).Select(logScale => Sky.Drifting(given, logScale));
    }

    /// <summary>The fits that the starts lead to, best first.</summary>
    private static IEnumerable<Fit> Ranked(
        IEnumerable<Sky> starts, Echo[] echoes, GeomagneticField field, Assumptions assumptions, int iterations) =>
        Concurrent.Each(starts, sky => Fit.Levelled(sky, new(echoes, field), assumptions).Descend(iterations, 1))
            .OrderBy(fit => fit.Cost);
}
