using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>Finds the background that fits best without any disturbance, and with it the labels of the echoes.</summary>
internal static class BackgroundSearch
{
    private const int RoughEchoes = 110;

    /// <summary>What swapping the labels must gain, in χ² and as a share of it, before the file is overruled.</summary>
    private const double SwapGain = 20, SwapShare = 0.25;

    /// <summary>
    /// A rough fit from each plausible start: from <paramref name="given"/> if there is one. Where both modes are labelled,
    /// the opposite labels are tried as well.
    /// </summary>
    public static (Sky Sky, bool Swapped) Rough(FirstHop hop, GeomagneticField field, IonosphereModel? given, Assumptions assumptions)
    {
        bool swapped = hop.IsLabelled && IsSwapped(hop, field, given, assumptions);
        var (best, echoes) = Coarse((swapped ? hop.Swapped() : hop).Tracks, field, given, assumptions);
        if (given is not null)
        {
            return (best.Sky, swapped);
        }

        assumptions = Closer(assumptions);
        IEnumerable<Sky> variants = new StartingSkies(best.Data.Echoes, field).Variants(FoF2Mhz(best)).Append(best.Sky);
        Fit[] leaders = [.. Concurrent.Each(variants, sky => Refine(sky, echoes, field, assumptions, 5)).OrderBy(fit => Rank(fit, echoes)).Take(3)];
        return (Concurrent.Each(leaders, fit => Refine(fit.Sky, echoes, field, assumptions, 12)).MinBy(fit => Rank(fit, echoes))!.Sky, swapped);
    }

    /// <summary>Lets the rough background bend, and estimates the noise.</summary>
    public static Fit Settled(Sky rough, Func<Sky, Observations> observe, Assumptions assumptions)
    {
        double peakKm = new SkyProfile(rough).Grid.Peaks.DefaultIfEmpty((HeightKm: 300, DensityCm3: 0)).MaxBy(peak => peak.DensityCm3).HeightKm;
        Sky sky = rough.WithCorrections(Correction.UpTo(Math.Min(peakKm + 10, 520)));
        Fit fit = Fit.Levelled(sky, observe(sky), assumptions.WithNoise(Observable.Height, new(3, 0.6, 0.3, 300))).Settle(2);
        return fit.With(observe(fit.Sky)).Settle(4);
    }

    /// <summary>The best layers whose F1 keeps its usual height and thickness, with corrections in the valley alone.</summary>
    public static Fit Stiff(Fit fit, Observations data, Assumptions assumptions)
    {
        Sky own = fit.Sky.KeepingCorrections(Family.Valley);
        StartingSkies skies = new(data.Echoes, data.Field);
        IEnumerable<Sky> starts = skies.Variants(FoF2Mhz(fit)).Take(2).Select(sky => own.With([.. own.Values[..Sky.BackgroundIndex], .. sky.Values[Sky.BackgroundIndex..], .. new double[own.Corrections.Length], .. own.Values[own.DisturbanceIndex..]]));
        return Concurrent.Each(starts.Append(own), sky => new Fit(sky.WithStiffF1(), data, assumptions).Descend(6, 1)).MinBy(trial => trial.Cost)!;
    }

    /// <summary>The modes part most clearly towards the critical frequency, so the top third of the traces decides.</summary>
    private static bool IsSwapped(FirstHop hop, GeomagneticField field, IonosphereModel? given, Assumptions assumptions)
    {
        int longest = hop.Tracks.Max(track => track.Length);
        Echo[] echoes = [.. hop.Tracks.Where(track => track.Length > longest / 6).SelectMany(track => track).Where(echo => !(echo.VirtualHeightKm < FirstHop.FRegionKm))];
        double Mhz(WaveMode? mode, double share) => Robust.Quantile(echoes.Where(echo => echo.Mode == (mode ?? echo.Mode)).Select(echo => echo.FrequencyMhz), share);
        if (!(Mhz(WaveMode.Extraordinary, 0.97) < Mhz(WaveMode.Ordinary, 0.97) + (0.2 * field.GyrofrequencyMhz)))
        {
            return false;
        }

        double fromMhz = Math.Min(Mhz(WaveMode.Extraordinary, 0.66), Mhz(null, 0.66));
        double Cost(FirstHop labels)
        {
            Echo[][] upper = [.. labels.Tracks.Where(track => track.Length > longest / 6).Select(track => track.Where(echo => echo.FrequencyMhz >= fromMhz).ToArray()).Where(track => track.Length > 0)];
            return Coarse(upper, field, given, assumptions).Best.With(Closer(assumptions)).Descend(10, 1).Cost;
        }

        double asLabelled = Cost(hop);
        return asLabelled > SwapGain && asLabelled - Cost(hop.Swapped()) > Math.Max(SwapGain, SwapShare * asLabelled);
    }

    private static double FoF2Mhz(Fit fit) => Math.Min(
        Plasma.FrequencyMhz(fit.Prediction.Profile.Grid.Peaks.Select(peak => peak.DensityCm3).DefaultIfEmpty(1e5).Max()), 1.1 * Reflected(fit).Max());

    /// <summary>Labels and the layers below F2 matter only once the fit is close, so they compete at a finer noise level.</summary>
    private static Assumptions Closer(Assumptions assumptions) => assumptions.WithNoise(Observable.Height, new(3, 0, 0.3, 300));

    /// <summary>Free labels let a sky that ignores the end of the trace fit the rest too well, so that is made dear.</summary>
    private static double Rank(Fit fit, Echo[] echoes) => fit.Cost + (Array.TrueForAll(echoes, echo => echo.Mode is not null) ? 0
        : 100 * Enumerable.Range(0, fit.Data.Count).Count(i => fit.Data.Modes[i] == WaveMode.Extraordinary && double.IsNaN(fit.Prediction.ReflectionKm(i))));

    private static IEnumerable<double> Reflected(Fit fit) =>
        Enumerable.Range(0, fit.Data.Count).Where(i => fit.Prediction.ReflectionKm(i) > 0).Select(fit.Data.PlasmaFrequencyMhz).DefaultIfEmpty(30);

    private static (Fit Best, Echo[] Echoes) Coarse(Echo[][] tracks, GeomagneticField field, IonosphereModel? given, Assumptions assumptions)
    {
        Echo[] echoes = Observations.Spaced([.. tracks.SelectMany(track => track).OrderBy(echo => echo.Mode).ThenBy(echo => echo.FrequencyMhz)], RoughEchoes);
        if (echoes.Any(echo => echo.VirtualHeightKm is not null))
        {
            echoes = [.. echoes.Select(echo => echo with { AmplitudeDb = null })];
        }

        List<double> endsMhz = StartingSkies.TraceEndsMhz(tracks, field);
        IEnumerable<Sky> starts;
        if (given is null)
        {
            StartingSkies skies = new(echoes, field);
            starts = endsMhz.DefaultIfEmpty(1).SelectMany(endMhz => new[] { skies.Plain(1.005 * endMhz), skies.Plain(1.1 * endMhz) });
        }
        else
        {
            bool mayHaveMoved = assumptions != Assumptions.Given;
            double givenMhz = new LayeredSimulator(given with { Disturbances = [] }).CriticalFrequencyMhz(WaveMode.Ordinary);
            starts = endsMhz.Where(_ => givenMhz > 0 && mayHaveMoved).Select(endMhz => 2 * Math.Log(1.005 * endMhz / givenMhz)).Prepend(0).Select(logScale => Sky.Drifting(given, logScale));
        }

        return (Concurrent.Each(starts, sky => Refine(sky, echoes, field, assumptions, 5)).MinBy(fit => Rank(fit, echoes))!, echoes);
    }

    private static Fit Refine(Sky sky, Echo[] echoes, GeomagneticField field, Assumptions assumptions, int iterations)
    {
        Fit fit = Fit.Levelled(sky, Labelling.Nearest(echoes, sky, field), assumptions).Descend(iterations, 1);
        return Array.TrueForAll(echoes, echo => echo.Mode is not null) ? fit : fit.With(Labelling.Nearest(echoes, fit.Sky, field)).Descend(iterations, 1);
    }
}
