using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using IonoHil.Sim.Medium;
using IonoHil.Sim.Rays;
using static System.FormattableString;

namespace IonoHil.Reports.Simulation;

/// <summary>A simulation in a few lines: where there are echoes, where there are none and why, and what is not known.</summary>
internal static class SimulationText
{
    private const int MostRanges = 6;
    private const double SteepestDeg = VerticalWave.SteepestDipDeg;

    public static IEnumerable<string> Summary(IonosphereModel model, IReadOnlyList<EchoSet> sets)
    {
        LayeredSimulator overhead = new(model);
        foreach (WaveMode mode in WaveModes.Both)
        {
            EchoSet[] own = [.. sets.Where(set => set.Mode == mode)];
            int echoes = own.Sum(set => set.Rays.Count);
            double criticalMhz = overhead.CriticalFrequencyMhz(mode);
            (string Text, Func<EchoSet, bool> Holds)[] facts =
            [
                (echoes == 1 ? "1 echo" : Invariant($"{echoes} echoes"), set => set.Rays.Count > 0),
                ("several rays", set => set.Rays.Count > 1),
                ("a caustic, so no amplitude,", set => set.Rays.Any(ray => ray.Echo.AmplitudeDb is null)),
            ];
            foreach (var (text, holds) in facts.Where(fact => own.Any(fact.Holds)))
            {
                yield return $"{mode.Letter()}: {text} at {Ranges(own, holds)}";
            }

            string? Reason(EchoSet set) => set.Status == EchoStatus.NoEcho ? WhyNoEcho(model, set, criticalMhz) : null;
            foreach (string reason in own.Select(Reason).OfType<string>().Distinct())
            {
                yield return $"{mode.Letter()}: no echo at {Ranges(own, set => Reason(set) == reason)} ({reason})";
            }
        }
    }

    public static IEnumerable<string> Warnings(IonosphereModel model, IReadOnlyList<EchoSet> sets)
    {
        (Func<EchoSet, bool> Holds, string Text)[] troubles =
        [
            (set => set.Status == EchoStatus.Lost, "a ray was lost to a numerical failure. Whether there is an echo is unknown."),
            (set => set.Status == EchoStatus.NotHomed, "the wave is reflected, but no ray back to the sounder was found."),
            (set => set is { Status: EchoStatus.Echo, LostProbes: > 0 }, "the search lost a ray, and may have missed an echo."),
            (set => set.Rays.Any(ray => IsSmothered(model, ray.Echo)),
                "collisions at the reflection height are too frequent for this method, and the amplitude is not to be trusted."),
            (set => set.Rays.Any(ray => IsDiffracted(model, ray.Echo)),
                "a disturbance is narrower than the Fresnel zone. Rays leave out the diffraction that then sets the amplitude."),
        ];
        return from mode in WaveModes.Both
               let own = sets.Where(set => set.Mode == mode).ToArray()
               from trouble in troubles
               where own.Any(trouble.Holds)
               select $"{mode.Letter()} at {Ranges(own, trouble.Holds)}: {trouble.Text}";
    }

    public static IEnumerable<string> Warnings(IReadOnlyList<RayPath> paths) =>
        paths.Any(path => path.Ray.Launch.ElevationDeg < 29.9)
            ? ["the Earth is flat in this model, so rays launched under 30° of elevation are only a rough guide."]
            : [];

    public static string Fates(IReadOnlyList<RayPath> paths) => Invariant($"Rays traced: {paths.Count}") + string.Concat(
        paths.CountBy(path => path.Ray.Fate).OrderBy(fate => fate.Key).Select(fate => $", {fate.Value} " + fate.Key switch
        {
            RayFate.Landed => "landed",
            RayFate.Escaped => "escaped",
            RayFate.NotLaunched => "cannot be launched",
            RayFate.Trapped => "trapped",
            _ => "lost to a numerical failure",
        }));

    /// <summary>Reflection is placed as if there were no collisions, which needs Z to be small beside the cutoff X.</summary>
    private static bool IsSmothered(IonosphereModel model, PredictedEcho echo)
    {
        double z = CollisionProfile.PerSecond(echo.ReflectionHeightKm) / (2e6 * Math.PI * echo.FrequencyMhz);
        return z > 0.5 * new Wave(model.Field, echo.FrequencyMhz, echo.Mode).CutoffX;
    }

    private static bool IsDiffracted(IonosphereModel model, PredictedEcho echo)
    {
        double wavelengthKm = Plasma.LightSpeedKmS / (1e6 * echo.FrequencyMhz);
        return model.Disturbances.Any(disturbance =>
            disturbance.HorizontalHalfWidthKm < Math.Sqrt(wavelengthKm * disturbance.HeightKm / 2)
            && echo.ReflectionHeightKm > disturbance.HeightKm - (3 * disturbance.HalfWidthKm));
    }

    private static string WhyNoEcho(IonosphereModel model, EchoSet set, double criticalMhz) => set switch
    {
        { Mode: WaveMode.Extraordinary } when set.FrequencyMhz <= model.Field.GyrofrequencyMhzAt(0) =>
            Invariant($"not modelled at or below the gyrofrequency, {model.Field.GyrofrequencyMhzAt(0):F3} MHz"),
        _ when set.FrequencyMhz >= criticalMhz => Invariant($"above the critical frequency, {criticalMhz:F3} MHz"),
        { Mode: WaveMode.Ordinary } when model.Field is { StrengthNt: > 0, DipDeg: > SteepestDeg or < -SteepestDeg } =>
            "along a vertical field the o wave is not reflected",
        _ => "no ray returns to the sounder",
    };

    /// <summary>Such as "1.6 to 2.9, 3.1 MHz".</summary>
    private static string Ranges(EchoSet[] sets, Func<EchoSet, bool> holds)
    {
        List<string> ranges = [];
        for (int first = 0, last = 0; first < sets.Length; first = ++last)
        {
            if (holds(sets[first]))
            {
                while (last + 1 < sets.Length && holds(sets[last + 1]))
                {
                    last++;
                }

                var (fromMhz, toMhz) = (sets[first].FrequencyMhz, sets[last].FrequencyMhz);
                ranges.Add(last > first ? Invariant($"{fromMhz} to {toMhz}") : Invariant($"{fromMhz}"));
            }
        }

        string more = ranges.Count > MostRanges ? Invariant($" and {ranges.Count - MostRanges} more ranges") : "";
        return $"{string.Join(", ", ranges.Take(MostRanges))} MHz{more}";
    }
}
