using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling;
using IonoHil.Scaling.Values;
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

    /// <summary>A fitted value stands where the traces' own reading allows it. Otherwise that reading is given.</summary>
    public static Estimate? Checked(Estimate? fitted, Characteristic scaled) =>
        scaled.Value is not null && fitted?.Value is { } value && !(value < scaled.Low) && !(value > scaled.High) ? fitted
        : scaled.Shown is null ? null
        : new(scaled.Value, scaled.Low, scaled.High);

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
            ownMhz = double.Hypot(ownMhz, ownMhz > 0 ? double.MaxNumber(0, FirstHop.StepMhz(fit.Data.Echoes) / 2) : 0);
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
}
