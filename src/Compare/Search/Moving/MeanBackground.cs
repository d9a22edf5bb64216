using IonoHil.Compare.Inference;
using IonoHil.Compare.Models;
using IonoHil.Compare.Models.Moving;
using IonoHil.Core.Numerics;
using IonoHil.Sim.Layered;
using IonoHil.Sim.Medium;

namespace IonoHil.Compare.Search.Moving;

/// <summary>The quiet sky that a window's search starts from: the mean of layered fits to a few of its soundings.</summary>
internal static class MeanBackground
{
    /// <summary>So many soundings, spread over the window, catch a wave in different phases.</summary>
    private const int Fitted = 5, Echoes = 90;

    /// <summary>A sounding with fewer echoes than this share of the usual number is not inverted by itself.</summary>
    private const double FullShare = 0.7;

    public static (MovingSky Sky, DensityGrid Mean) Of(IReadOnlyList<Frame> frames, double halfSpanS, double cadenceS)
    {
        double usual = Robust.Median(frames.Select(frame => (double)frame.Data.Count));
        Frame[] full = [.. frames.Where(frame => frame.Data.Count >= FullShare * usual)];
        Frame[] chosen = full.Length <= Fitted
            ? full
            : [.. Enumerable.Range(0, Fitted).Select(k => full[((2 * k) + 1) * full.Length / (2 * Fitted)])];
        Fit[] fits = Concurrent.Each(chosen, Layered);

        // Each is moved to the usual height of the peak first, so that the mean is not smeared by the unseen valley's doubt.
        double LevelKm(Fit fit) => fit.Profile.Grid.FirstHeightKm(fit.Profile.Peak.DensityCm3 / 2) ?? fit.Sky.PeakKm;
        double levelKm = Robust.Median(fits.Select(LevelKm));
        double Root(Fit fit, double z) =>
            Math.Sqrt(Math.Max(fit.Profile.DensityCm3(z + ((LevelKm(fit) - levelKm) * Math.Clamp((z - 110) / 50, 0, 1))), 0));
        double[] densitiesCm3 =
        [
            .. Enumerable.Range(0, fits.Max(fit => fit.Profile.Heights) + 40)
                .Select(z => Math.Pow(fits.Average(fit => Root(fit, z)), 2)),
        ];
        DensityGrid mean = new(z => DensitySample.Among(densitiesCm3, z, 1), densitiesCm3.Length - 3, 1);

        double peakKm = mean.Peaks.DefaultIfEmpty((HeightKm: levelKm, DensityCm3: 0)).MaxBy(peak => peak.DensityCm3).HeightKm;
        double footKm = mean.FirstHeightKm(1.2 * Robust.Median(frames.Select(frame => frame.Marks.FirstCm3))) ?? peakKm;
        double fieldError = Robust.Median(fits.Select(fit => fit.Sky.Values[Instrument.Field]));
        Stage stage = new(
            frames[0].Data.Field with { StrengthNt = frames[0].Data.Field.StrengthNt * (1 + fieldError) },
            Math.Min(Math.Max(footKm, Weighing.LowestFittedKm), peakKm - 30), peakKm, halfSpanS, cadenceS);
        DriftingBackground background = new(mean, stage);
        return (new(stage, background, background.Growing(halfSpanS * LogGrowthPerS(frames))), mean);
    }

    private static Fit Layered(Frame frame)
    {
        Observations data = frame.Data.Only(Observable.Height).Thinned(Echoes);
        Lamination lamination = new(data, frame.Marks, Approach.Usual);
        Sky plain = SmoothProposals.Plain(Backgrounds.Fitted(lamination.Marks, data.Field), lamination).Sky;
        return SkyFits.Start(Backgrounds.Reaching(plain, lamination.Marks), data, Observable.Tolerant).Descend(12, 1);
    }

    /// <summary>Of the peak's density, as the median slope between soundings half the window apart.</summary>
    private static double LogGrowthPerS(IReadOnlyList<Frame> frames) => frames.Count < 2 ? 0 : Robust.Median(
        frames.Zip(frames.Skip(frames.Count / 2), (one, later) =>
            2 * Math.Log(later.TopMhz / one.TopMhz) / (later.Time - one.Time).TotalSeconds));
}
