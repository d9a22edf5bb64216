using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Rays;

namespace IonoHil.Compare;

/// <summary>What a finite horizontal size adds to each echo's layered height and amplitude, for an overhead disturbance.</summary>
internal static class HorizontalEffect
{
    /// <summary>
    /// By <see cref="Observable"/>, then by echo. Rays are homed at up to <paramref name="probes"/> frequencies a mode and
    /// the rest are interpolated. NaN is left only where an echo's own ray fails or is at a caustic.
    /// </summary>
    public static double[][] Of(Fit fit, int index, double sizeKm, int probes, CancellationToken cancellation)
    {
        Observations data = fit.Data;
        Disturbance flat = fit.Sky.Disturbances[index];
        IonosphereModel background = new SkyProfile(fit.Sky.WithoutDisturbance(index)).AsBackground(data.Field);
        LayeredSimulator layered = new(background with { Disturbances = [flat] });
        RaySimulator rays = new(background with { Disturbances = [flat with { HorizontalHalfWidthKm = sizeKm }] });
        double[][] effect = [new double[data.Count], new double[data.Count]];
        foreach (WaveMode mode in WaveModes.Both)
        {
            int[] touched = [.. Enumerable.Range(0, data.Count)
                .Where(i => data.Modes[i] == mode && fit.Prediction.ReflectionKm(i) > flat.HeightKm - (2.6 * flat.HalfWidthKm))];
            bool isSparse = touched.Length > probes;
            int[] traced = isSparse ? Observations.Spaced([.. touched.Where(i => data.SteepnessKmPerMhz[i] < 250)], probes) : touched;
            Parallel.ForEach(traced, new() { CancellationToken = cancellation }, i =>
            {
                PredictedEcho? flatEcho = layered.Echo(data.FrequenciesMhz[i], mode);
                PredictedEcho? echo = rays.MainRay(data.FrequenciesMhz[i], mode).Rays is [var ray, ..] ? ray.Echo : null;
                effect[Observable.Height][i] = echo?.VirtualHeightKm - flatEcho?.VirtualHeightKm ?? double.NaN;
                effect[Observable.Amplitude][i] = echo?.LosslessAmplitudeDb - flatEcho?.LosslessAmplitudeDb
                    - (fit.Sky.AbsorptionScale * (echo?.AbsorptionDb - flatEcho?.AbsorptionDb)) ?? double.NaN;
            });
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
            int next = ~Array.BinarySearch(known, i);
            var (below, above) = known.Length == 0 ? (i, i) : (known[Math.Max(next - 1, 0)], known[Math.Min(next, known.Length - 1)]);
            double spanMhz = frequenciesMhz[above] - frequenciesMhz[below];
            column[i] = known.Length == 0 ? 0 : double.Lerp(column[below], column[above], spanMhz > 0 ? (frequenciesMhz[i] - frequenciesMhz[below]) / spanMhz : 0);
        }
    }
}
