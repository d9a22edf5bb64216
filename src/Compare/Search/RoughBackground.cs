using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Compare;

/// <summary>Finds a background that roughly fits a few of the echoes, and whether their labels are swapped.</summary>
internal static class RoughBackground
{
    private const int RoughEchoes = 110;

    /// <summary>What swapping the labels must gain, in χ² and as a share of it, before the file is overruled.</summary>
    private const double SwapGain = 20, SwapShare = 0.25;

    /// <summary>Free labels let a sky that ignores the end of the trace fit the rest too well, so that is made dear.</summary>
    private const int LostEchoCost = 100;

    /// <summary>
    /// A rough fit from each plausible start: from <paramref name="given"/> if there is one. Where both modes are labelled,
    /// the opposite labels are tried as well.
    /// </summary>
    public static (Sky Sky, bool Swapped) Find(
        FirstHop hop, GeomagneticField field, IonosphereModel? given, Assumptions assumptions)
    {
        bool swapped = hop.IsLabelled && IsSwapped(hop, field, given, assumptions);
        var (best, echoes) = Coarse((swapped ? hop.Swapped() : hop).Tracks, field, given, assumptions);
        if (given is not null)
        {
            return (best.Sky, swapped);
        }

        Assumptions closer = Closer(assumptions);
        IEnumerable<Sky> variants = new StartingSkies(best.Data.Echoes, field).Variants(FoF2Mhz(best)).Append(best.Sky);
        IEnumerable<Sky> leaders = Ranked(variants, echoes, field, closer, 5).Take(3).Select(fit => fit.Sky);
        return (Ranked(leaders, echoes, field, closer, 12).First().Sky, swapped);
    }

    /// <summary>A fit's critical frequency, but no more than a tenth past the last echo that it reflects.</summary>
    public static double FoF2Mhz(Fit fit)
    {
        double peakCm3 = fit.Prediction.Profile.Grid.Peaks.Select(peak => peak.DensityCm3).DefaultIfEmpty(1e5).Max();
        IEnumerable<int> reflected = fit.Data.Rows.Where(i => fit.Prediction.ReflectionKm(i) > 0);
        double reachedMhz = reflected.Select(fit.Data.PlasmaFrequencyMhz).DefaultIfEmpty(30).Max();
        return Math.Min(Plasma.FrequencyMhz(peakCm3), 1.1 * reachedMhz);
    }

    /// <summary>The modes part most clearly towards the critical frequency, so the top third of the traces decides.</summary>
    private static bool IsSwapped(FirstHop hop, GeomagneticField field, IonosphereModel? given, Assumptions assumptions)
    {
        int longest = hop.Tracks.Max(track => track.Length);
        IEnumerable<Echo[]> MainTracks(FirstHop labels) => labels.Tracks.Where(track => track.Length > longest / 6);
        Echo[] echoes = [.. MainTracks(hop).SelectMany(track => track).Where(FirstHop.MayBeFRegion)];
        double QuantileMhz(WaveMode? mode, double share) =>
            Robust.Quantile(echoes.Where(echo => mode is null || echo.Mode == mode).Select(echo => echo.FrequencyMhz), share);

        // The x trace should outlast the o trace by about half the gyrofrequency.
        double suspectMhz = QuantileMhz(WaveMode.Ordinary, 0.97) + (0.2 * field.GyrofrequencyMhz);
        if (!(QuantileMhz(WaveMode.Extraordinary, 0.97) < suspectMhz))
        {
            return false;
        }

        double fromMhz = Math.Min(QuantileMhz(WaveMode.Extraordinary, 0.66), QuantileMhz(null, 0.66));
        Echo[] TopOf(Echo[] track) => [.. track.Where(echo => echo.FrequencyMhz >= fromMhz)];
        double Cost(FirstHop labels)
        {
            Echo[][] upper = [.. MainTracks(labels).Select(TopOf).Where(track => track.Length > 0)];
            return Coarse(upper, field, given, assumptions).Best.With(Closer(assumptions)).Descend(10, 1).Cost;
        }

        double asLabelled = Cost(hop);
        return asLabelled > SwapGain && asLabelled - Cost(hop.Swapped()) > Math.Max(SwapGain, SwapShare * asLabelled);
    }

    /// <summary>Labels and the layers below F2 matter only once the fit is close, so they compete at finer noise.</summary>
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
        IEnumerable<Sky> starts, Echo[] echoes, GeomagneticField field, Assumptions assumptions, int iterations)
    {
        bool isLabelled = Array.TrueForAll(echoes, echo => echo.Mode is not null);
        Fit Refine(Sky sky)
        {
            Fit fit = Fit.Levelled(sky, Labelling.Nearest(echoes, sky, field), assumptions).Descend(iterations, 1);
            return isLabelled ? fit : fit.With(Labelling.Nearest(echoes, fit.Sky, field)).Descend(iterations, 1);
        }

        return Concurrent.Each(starts, Refine).OrderBy(fit => fit.Cost + (isLabelled ? 0 : LostEchoCost * LostEchoes(fit)));
    }

    /// <summary>How many echoes taken for x the sky does not reflect.</summary>
    private static int LostEchoes(Fit fit) =>
        fit.Data.Rows.Count(i => fit.Data.Modes[i] == WaveMode.Extraordinary && double.IsNaN(fit.Prediction.ReflectionKm(i)));
}
