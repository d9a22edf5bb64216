using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling;
using IonoHil.Sim.Layered;

namespace IonoHil.Compare;

/// <summary>The critical frequencies and the peak height of a fit's background, with their intervals.</summary>
internal static class Peaks
{
    public const double Sigmas95 = 1.96;

    private const double ERegionTopKm = 145;

    /// <summary>No echo comes from the peak itself, and layer shapes that fit alike put it this far apart.</summary>
    private const double PeakShapeKm = 3;

    /// <summary>A critical frequency known to worse than this share is an extrapolation, not a measurement.</summary>
    private const double LoosestShare = 0.12;

    /// <summary>
    /// foE lies between the end of the E trace and the foot of the F trace. A fitted value stands only if it lies there and an
    /// E trace climbs towards it. Otherwise the gap between the traces is given, or the foot alone as an upper bound.
    /// </summary>
    public static Estimate? Bracketed(Estimate? foE, FirstHop hop)
    {
        int longest = hop.Tracks.Max(track => track.Length);
        IEnumerable<Echo> upper = hop.Tracks.Where(track => track.Length > longest / 4).SelectMany(track => track)
            .Where(echo => echo.Mode != WaveMode.Extraordinary && echo.VirtualHeightKm > FirstHop.FRegionKm + 30);
        double footMhz = Robust.Quantile(upper.Select(echo => echo.FrequencyMhz), 0.01);
        double[] endsMhz = [.. hop.Tracks.Select(track => track.Where(echo => IsE(echo) && echo.FrequencyMhz < footMhz).ToArray())
            .Where(Climbs).Select(trace => trace[^1].FrequencyMhz)];
        double endMhz = Robust.Quantile(endsMhz, 1);
        return foE is not null && !(foE.Low > footMhz) && foE.Value < 1.25 * endMhz ? foE
            : footMhz < 1.2 * endMhz ? new((endMhz + footMhz) / 2, endMhz, footMhz)
            : double.IsNaN(footMhz) ? null
            : new(null, double.IsNaN(endMhz) ? null : endMhz, footMhz);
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
            double ownMhz = frequencyMhz * Spread(change => change.At(index)) / (2 * peak.DensityCm3);

            // One steep echo can pin a cusp far more finely than a sounder's frequencies are known.
            ownMhz = double.Hypot(ownMhz, ownMhz > 0 ? double.MaxNumber(0, Tracking.StepMhz(fit.Data.Echoes) / 2) : 0);
            return new(frequencyMhz, frequencyMhz - ownMhz, frequencyMhz + ownMhz);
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

        // Past the last echo a fitted profile is only its assumed shape, which the covariance takes on trust.
        double reachedMhz = fit.Data.Rows.Where(i => !fit.Misfits[fit.Data.MainObservable].IsOutlier(i))
            .Select(fit.Data.PlasmaFrequencyMhz).DefaultIfEmpty().Max();
        double unseenMhz = fit.Sky.IsHeld ? 0 : Math.Max(foF2.Value - reachedMhz ?? 0, 0);
        double spreadMhz = double.Hypot(foF2.High - foF2.Value ?? 0, 0.7 * unseenMhz);
        foF2 = foF2 with { Low = foF2.Value - spreadMhz, High = foF2.Value + spreadMhz };
        if (!IsTight(foF2))
        {
            return (foE, new(null, reachedMhz, null), null);
        }

        // The peak moves by −δN′/N″.
        int at = (int)Math.Round(top.HeightKm / EchoSensitivity.StepKm);
        double curvature = (grid.SlopePerKm(top.HeightKm + 2) - grid.SlopePerKm(top.HeightKm - 2)) / 4;
        double SlopeChange(ProfileChange change) => (change.At(at + 1) - change.At(at - 1)) / (2 * EchoSensitivity.StepKm);
        double spreadKm = Spread(SlopeChange) / Math.Abs(curvature);
        spreadKm = fit.Sky.IsHeld ? 0 : double.Hypot(1.4 * spreadKm, PeakShapeKm);
        return (foE, foF2, spreadKm < 100 ? new(top.HeightKm, top.HeightKm - spreadKm, top.HeightKm + spreadKm) : null);
    }

    private static bool IsE(Echo echo) => echo.Mode != WaveMode.Extraordinary && echo.VirtualHeightKm < FirstHop.FRegionKm + 30;

    /// <summary>Whether a trace rises towards its end, as the regular E layer's does and sporadic E's does not.</summary>
    private static bool Climbs(Echo[] trace) => trace.Length >= 5
        && Robust.Median(trace[^3..].Select(echo => echo.VirtualHeightKm ?? 0))
            > Robust.Median(trace[..(trace.Length / 2)].Select(echo => echo.VirtualHeightKm ?? 0)) + 4;
}
