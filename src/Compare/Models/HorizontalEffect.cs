using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Bundles;
using IonoHil.Sim.Layered;

namespace IonoHil.Compare.Models;

/// <summary>What a finite horizontal size of an overhead disturbance adds to each echo's height and amplitude.</summary>
internal static class HorizontalEffect
{
    /// <summary>A Gaussian has fallen to a thousandth here, so an echo that turns further below it is untouched.</summary>
    private const double ReachHalfWidths = 2.6;

    private const double SteepestProbeKmPerMhz = 250;

    /// <summary>A ray's tolerance and its aim in launch sine, which leave a few metres.</summary>
    private const double Tolerance = 3e-6, AimSine = 1e-5;

    /// <summary>
    /// By <see cref="Observable"/>, then by echo. Rays are homed at up to <paramref name="probes"/> frequencies a mode and
    /// the rest are interpolated. NaN is left only where an echo's own ray fails.
    /// </summary>
    public static double[][] Of(
        Fit fit, Observations data, int index, double sizeKm, int probes, CancellationToken cancellation)
    {
        Disturbance flat = fit.Sky.Disturbances[index];
        IonosphereModel background = new SkyProfile(fit.Sky.Without(fit.Sky.Gaussians[index])).AsBackground();
        LayeredSimulator layered = new(background with { Disturbances = [flat] });
        var medium = BundleMedium.Of(background with { Disturbances = [flat with { HorizontalHalfWidthKm = sizeKm }] });
        double[][] effect = [new double[data.Count], new double[data.Count]];
        foreach (WaveMode mode in WaveModes.Both)
        {
            double fromKm = flat.HeightKm - (ReachHalfWidths * flat.HalfWidthKm);
            int[] touched = [.. data.Rows.Where(i => data.Modes[i] == mode && fit.Prediction.SourceKm(i) > fromKm)];
            bool isSparse = touched.Length > probes;
            int[] traced = isSparse
                ? Observations.Spaced([.. touched.Where(i => data.SteepnessKmPerMhz[i] < SteepestProbeKmPerMhz)], probes)
                : touched;
            cancellation.ThrowIfCancellationRequested();
            HalfRay[] rays = new RayBundle(medium, mode, Tolerance, withAbsorption: true)
                .Home([.. traced.Select(i => new Shot(data.FrequenciesMhz[i], 0, default))], AimSine);
            foreach (var (i, ray) in traced.Zip(rays))
            {
                PredictedEcho? flatEcho = ray.Turned ? layered.Echo(data.FrequenciesMhz[i], mode) : null;
                effect[Observable.Height][i] = ray.VirtualHeightKm - flatEcho?.VirtualHeightKm ?? double.NaN;
                effect[Observable.Amplitude][i] = PredictedEcho.FreeSpaceAmplitudeDb(background.PowerW, ray.SpreadingDistanceKm)
                    - flatEcho?.LosslessAmplitudeDb
                    - (fit.Sky.Values[Instrument.Absorption] * (ray.AbsorptionDb - flatEcho?.AbsorptionDb)) ?? double.NaN;
            }

            foreach (double[] column in isSparse ? effect : [])
            {
                Interpolate(column, data.FrequenciesMhz, touched, [.. traced.Where(i => double.IsFinite(column[i]))]);
            }
        }

        return effect;
    }

    private static void Interpolate(double[] column, double[] frequenciesMhz, int[] rows, int[] known)
    {
        foreach (int i in rows.Except(known))
        {
            if (known.Length == 0)
            {
                column[i] = 0;
                continue;
            }

            int next = ~Array.BinarySearch(known, i);
            int below = known[Math.Max(next - 1, 0)], above = known[Math.Min(next, known.Length - 1)];
            double spanMhz = frequenciesMhz[above] - frequenciesMhz[below];
            double share = spanMhz > 0 ? (frequenciesMhz[i] - frequenciesMhz[below]) / spanMhz : 0;
            column[i] = double.Lerp(column[below], column[above], share);
        }
    }
}
