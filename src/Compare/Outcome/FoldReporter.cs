using IonoHil.Compare.Models;
using IonoHil.Compare.Models.Moving;
using IonoHil.Compare.Search.Moving;
using IonoHil.Compare.Verdict.Moving;
using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Sim.Bundles;

namespace IonoHil.Compare.Outcome;

/// <summary>Adds to a comparison the wave or front that explains its sounding's hooks and U traces, if one does.</summary>
internal static class FoldReporter
{
    private const double CurveStepMhz = 0.015, CurveTolerance = 1e-4;

    /// <summary>The echoes within this of the lowest make a foot.</summary>
    private const double FootKm = 3;

    public static Comparison Added(
        Comparison layered, Frame frame, Echo[] extra, DateTimeOffset? time, CancellationToken cancellation)
    {
        Folds data = new(frame.Data, extra);
        var (quiet, fits) = FoldSearch.Run(frame, data, cancellation);
        var following = Array.FindAll(fits, FoldEvidence.Follows);
        if (following.Length == 0 || MotionJudge.Decide(FoldEvidence.Of(quiet, following), time).Events is not [var found])
        {
            return layered;
        }

        MovingSky sky = following[0].Prediction.Sky;
        BundleMedium medium = sky.Medium(sky.BackgroundAt(0));
        IEnumerable<Echo> Heard(WaveMode mode, double mhz) =>
            FoldPrediction.Heard(new(medium, mode, CurveTolerance), mhz)
                .Select(ray => new Echo(mhz, mode, null, ray.VirtualHeightKm));
        IEnumerable<Echo> Curves(WaveMode mode)
        {
            double Mhz(double plasmaMhz) => Plasma.ReflectedFrequencyMhz(plasmaMhz, mode, sky.Field.GyrofrequencyMhz);
            var (fromMhz, toMhz) = (Mhz(data.Probes.First(probe => probe.MayFold).PlasmaMhz), Mhz(data.Probes[^1].PlasmaMhz));
            return Enumerable.Range(0, (int)((toMhz - fromMhz) / CurveStepMhz) + 1)
                .SelectMany(k => Heard(mode, fromMhz + (k * CurveStepMhz)));
        }

        TraceFoot Foot(IGrouping<WaveMode?, Echo> trace)
        {
            double lowestKm = trace.Min(echo => echo.VirtualHeightKm) ?? 0;
            Echo[] lowest = [.. trace.Where(echo => echo.VirtualHeightKm < lowestKm + FootKm)];
            var (mhz, km) =
                (Robust.Median(lowest.Select(echo => echo.FrequencyMhz)),
                    Robust.Median(lowest.Select(echo => echo.VirtualHeightKm ?? 0)));
            IEnumerable<Echo> fitted =
                WaveModes.Both.Where(mode => mode == (trace.Key ?? mode)).SelectMany(mode => Heard(mode, mhz));
            return new(trace.Key, mhz, km, fitted.Select(echo => echo.VirtualHeightKm).MinBy(other => Math.Abs(other - km ?? 0)));
        }

        FoldedTraces folded = new(
            [.. WaveModes.Both.SelectMany(Curves)],
            [.. extra.GroupBy(echo => echo.Mode).OrderBy(trace => trace.Key).Select(Foot)],
            [.. following.Select(fit => fit.Prediction.Sky.Movers[0].Kind).Distinct()]);
        return layered with
        {
            Statement = Wording.Folded(found, folded),
            Travelling = [found],
            Folded = folded,
            Warnings = [.. layered.Warnings, Wording.FoldedCaveat],
        };
    }
}
