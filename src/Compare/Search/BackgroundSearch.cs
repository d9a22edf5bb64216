using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>Finds the background that fits best without any disturbance, and with it the labels of the echoes.</summary>
internal static class BackgroundSearch
{
    private const int RoughEchoes = 110;

    /// <summary>What swapping the labels must gain, in χ² for each echo, before the file is overruled.</summary>
    private const double SwapGain = 0.3;

    /// <summary>
    /// A rough fit from each plausible start: from <paramref name="given"/> if there is one. Where both modes are labelled,
    /// the opposite labels are tried as well.
    /// </summary>
    public static (Sky Sky, bool Swapped) Rough(FirstHop hop, GeomagneticField field, IonosphereModel? given, Assumptions assumptions)
    {
        var (best, echoes) = Coarse(hop.Tracks, field, given, assumptions);
        bool swapped = false;
        if (hop.IsLabelled && echoes.Any(echo => echo.Mode == WaveMode.Ordinary) && echoes.Any(echo => echo.Mode == WaveMode.Extraordinary))
        {
            var (other, otherEchoes) = Coarse(hop.Swapped().Tracks, field, given, assumptions);
            swapped = other.Cost < best.Cost - (SwapGain * echoes.Length) && other.Cost < 0.8 * best.Cost;
            (best, echoes) = swapped ? (other, otherEchoes) : (best, echoes);
        }

        if (given is not null)
        {
            return (best.Sky, swapped);
        }

        // The layers below F2 matter only once the fit is close, so they compete at a finer noise level.
        assumptions = assumptions.WithNoise(Observable.Height, new(3, 0, 0.3, 300));
        double foF2Mhz = Math.Min(Plasma.FrequencyMhz(best.Prediction.Profile.Grid.Peaks.Max(peak => peak.DensityCm3)), 1.1 * Robust.Quantile(Reflected(best), 1));
        IEnumerable<Sky> variants = new StartingSkies(best.Data.Echoes, field).Variants(foF2Mhz).Append(best.Sky);
        Fit[] leaders = [.. Each(variants, sky => Refine(sky, echoes, field, assumptions, 5)).OrderBy(fit => fit.Cost).Take(3)];
        return (Each(leaders, fit => Refine(fit.Sky, echoes, field, assumptions, 12)).MinBy(fit => fit.Cost)!.Sky, swapped);
    }

    /// <summary>Lets the rough background bend, and estimates the noise.</summary>
    public static Fit Settled(Sky rough, Func<Sky, Observations> observe, Assumptions assumptions)
    {
        double peakKm = new SkyProfile(rough).Grid.Peaks.DefaultIfEmpty((HeightKm: 300, DensityCm3: 0)).MaxBy(peak => peak.DensityCm3).HeightKm;
        Sky sky = rough.WithCorrections(Correction.UpTo(Math.Min(peakKm + 10, 520)));
        Fit fit = Fit.Levelled(sky, observe(sky), assumptions.WithNoise(Observable.Height, new(3, 0.6, 0.3, 300))).Settle(2);
        return fit.With(observe(fit.Sky)).Settle(4);
    }

    /// <summary>Runs independent fits on all cores, keeping their order so that the result does not depend on timing.</summary>
    public static Fit[] Each<T>(IEnumerable<T> starts, Func<T, Fit> fit)
    {
        T[] all = [.. starts];
        var fits = new Fit[all.Length];
        Parallel.For(0, all.Length, i => fits[i] = fit(all[i]));
        return fits;
    }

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
            starts = endsMhz.SelectMany(endMhz => new[] { skies.Plain(1.005 * endMhz), skies.Plain(1.1 * endMhz) });
        }
        else
        {
            double givenMhz = new LayeredSimulator(given with { Disturbances = [] }).CriticalFrequencyMhz(WaveMode.Ordinary);
            starts = endsMhz.Where(_ => givenMhz > 0).Select(endMhz => 2 * Math.Log(1.005 * endMhz / givenMhz)).Prepend(0).Select(logScale => Sky.Drifting(given, logScale));
        }

        return (Each(starts, sky => Refine(sky, echoes, field, assumptions, 5)).MinBy(fit => fit.Cost)!, echoes);
    }

    private static Fit Refine(Sky sky, Echo[] echoes, GeomagneticField field, Assumptions assumptions, int iterations)
    {
        Fit fit = Fit.Levelled(sky, Labelling.Nearest(echoes, sky, field), assumptions).Descend(iterations, 1);
        return Array.TrueForAll(echoes, echo => echo.Mode is not null) ? fit : fit.With(Labelling.Nearest(echoes, fit.Sky, field)).Descend(iterations, 1);
    }
}
