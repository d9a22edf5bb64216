namespace IonoHil.Compare;

/// <summary>Takes a background that already fits roughly to its best shape, either flexible or stiff.</summary>
internal static class BackgroundSearch
{
    private const double UsualPeakKm = 300, HighestCorrectedPeakKm = 520;

    /// <summary>Lets the rough background bend, and estimates the noise.</summary>
    public static Fit Settled(Sky rough, Func<Sky, Observations> observe, Assumptions assumptions)
    {
        var peaks = new SkyProfile(rough).Grid.Peaks;
        double peakKm = peaks.Count == 0 ? UsualPeakKm : peaks.MaxBy(peak => peak.DensityCm3).HeightKm;
        Sky sky = rough.WithCorrections(Correction.UpTo(Math.Min(peakKm + 10, HighestCorrectedPeakKm)));
        Noise start = new(White: 3, Ratio: 0.6, CorrelationMhz: 0.3, SteepKmPerMhz: 300);
        Fit fit = Fit.Levelled(sky, observe(sky), assumptions.WithNoise(Observable.Height, start)).Settle(2);
        return fit.With(observe(fit.Sky)).Settle(4);
    }

    /// <summary>The best layers whose F1 keeps its usual height and thickness, with corrections in the valley alone.</summary>
    public static Fit Stiff(Fit fit, Observations data, Assumptions assumptions)
    {
        Sky own = fit.Sky.KeepingCorrections(Family.Valley);
        Sky WithLayersOf(Sky other) => own.With(
        [
            .. own.Values[..Sky.BackgroundIndex],
            .. other.Values[Sky.BackgroundIndex..],
            .. new double[own.Corrections.Length],
            .. own.Values[own.DisturbanceIndex..],
        ]);

        StartingSkies skies = new(data.Echoes, data.Field);
        IEnumerable<Sky> starts = skies.Variants(RoughBackground.FoF2Mhz(fit)).Take(2).Select(WithLayersOf).Append(own);
        Fit[] trials = Concurrent.Each(starts, sky => new Fit(sky.WithStiffF1(), data, assumptions).Descend(6, 1));
        return trials.MinBy(trial => trial.Cost)!;
    }
}
