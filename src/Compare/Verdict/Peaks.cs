using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>The critical frequencies and the peak height of a fit's background, with their intervals.</summary>
internal static class Peaks
{
    public const double Sigmas95 = 1.96;

    private const double ERegionTopKm = 145;

    /// <summary>A critical frequency known to worse than this share is an extrapolation, not a measurement.</summary>
    private const double LoosestShare = 0.12;

    /// <summary>
    /// foE lies between the end of the E trace and the foot of the F trace. A fitted value above the foot is dropped, and the
    /// gap between the two traces stands in for a missing one if it is narrow.
    /// </summary>
    public static Estimate? Bracketed(Estimate? foE, FirstHop hop)
    {
        int longest = hop.Tracks.Max(track => track.Length);
        IEnumerable<double> OrdinaryMhz(bool fRegion, int shortest) => hop.Tracks
            .Where(track => track.Length > shortest).SelectMany(track => track)
            .Where(echo => echo.Mode != WaveMode.Extraordinary && (echo.VirtualHeightKm > FirstHop.FRegionKm + 30) == fRegion)
            .Select(echo => echo.FrequencyMhz);
        double footMhz = Robust.Quantile(OrdinaryMhz(fRegion: true, longest / 4), 0.01);
        if (foE is not null && !(foE.Low > footMhz))
        {
            return foE;
        }

        double endMhz = Robust.Quantile(OrdinaryMhz(fRegion: false, 8).Where(frequencyMhz => frequencyMhz < footMhz), 1);
        return footMhz < 1.2 * endMhz ? new((endMhz + footMhz) / 2, endMhz, footMhz) : null;
    }

    public static (Estimate? FoE, Estimate? FoF2, Estimate? HmF2) Of(Fit fit, Sky background)
    {
        DensityGrid grid = new SkyProfile(background).Grid;
        if (grid.Peaks.Count == 0)
        {
            return default;
        }

        List<ProfileChange> changes = fit.Prediction.Profile.Changes()[..(fit.Sky.DisturbanceIndex - Sky.BackgroundIndex)];
        double Spread(Func<ProfileChange, double> effect)
        {
            double[] gradient = new double[fit.Sky.Values.Length];
            changes.Select(effect).ToArray().CopyTo(gradient, Sky.BackgroundIndex);
            return Sigmas95 * Math.Sqrt(fit.Posterior.Precision.Variance(gradient));
        }

        Estimate Critical((double HeightKm, double DensityCm3) peak)
        {
            double frequencyMhz = Plasma.FrequencyMhz(peak.DensityCm3);
            int index = (int)Math.Round(peak.HeightKm / EchoSensitivity.StepKm);
            double spreadMhz = frequencyMhz * Spread(change => change.At(index)) / (2 * peak.DensityCm3);

            // One steep echo can pin a cusp far more finely than a sounder's frequencies are known.
            spreadMhz = double.Hypot(spreadMhz, spreadMhz > 0 ? double.MaxNumber(0, Tracking.StepMhz(fit.Data.Echoes) / 2) : 0);
            return new(frequencyMhz, frequencyMhz - spreadMhz, frequencyMhz + spreadMhz);
        }

        static bool IsTight(Estimate estimate) => estimate.High - estimate.Value < LoosestShare * estimate.Value;

        var top = grid.Peaks.MaxBy(peak => peak.DensityCm3);
        var lower = grid.Peaks.Where(peak => peak.HeightKm < ERegionTopKm).OrderByDescending(peak => peak.DensityCm3);
        Estimate? foE = lower.Select(Critical).Take(1).FirstOrDefault(IsTight);
        Estimate foF2 = Critical(top);
        if (top.HeightKm < ERegionTopKm)
        {
            return (foE, null, null);
        }

        if (!IsTight(foF2))
        {
            double reachedMhz = fit.Data.Rows.Where(i => !fit.Misfits[Observable.Height].IsOutlier(i))
                .Select(fit.Data.PlasmaFrequencyMhz).DefaultIfEmpty().Max();
            return (foE, new(null, reachedMhz, null), null);
        }

        // The peak moves by −δN′/N″.
        int at = (int)Math.Round(top.HeightKm / EchoSensitivity.StepKm);
        double curvature = (grid.SlopePerKm(top.HeightKm + 2) - grid.SlopePerKm(top.HeightKm - 2)) / 4;
        double SlopeChange(ProfileChange change) => (change.At(at + 1) - change.At(at - 1)) / (2 * EchoSensitivity.StepKm);
        double spreadKm = Spread(SlopeChange) / Math.Abs(curvature);
        return (foE, foF2, spreadKm < 100 ? new(top.HeightKm, top.HeightKm - spreadKm, top.HeightKm + spreadKm) : null);
    }
}
