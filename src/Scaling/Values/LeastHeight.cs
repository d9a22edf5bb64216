using IonoHil.Scaling.Traces;

namespace IonoHil.Scaling.Values;

internal static class LeastHeight
{
    /// <summary>The least virtual height of a trace. One that still falls towards its first echo may go lower unseen.</summary>
    public static Characteristic Of(TraceCurve curve, double stepKm, SoundedRange range, char? letter = null)
    {
        // The ends are not smoothed, so one of them counts only as far as noise could not have put it there.
        double[] heightsKm = curve.HeightsKm;
        double innerKm = (heightsKm.Length > 2 ? heightsKm[1..^1] : heightsKm).Min();
        double leastKm = Math.Min(innerKm, Math.Max(heightsKm.Min(), innerKm - (3 * curve.NoiseKm)));
        Characteristic height =
            Characteristic.Around(leastKm, double.Hypot(2 * curve.NoiseKm, stepKm / 2)) with { Descriptor = letter };
        double riseKm = heightsKm[Math.Min(heightsKm.Length / 4, heightsKm.Length - 1)] - heightsKm[0];
        return heightsKm[0] <= leastKm && riseKm > leastKm - height.Low
            ? height with
            {
                Low = height.Low - riseKm,
                Descriptor = letter ?? (range.BeginsAt(curve.Echoes[0].FrequencyMhz) ? Letter.BelowSweep : Letter.Absorbed),
            }
            : height;
    }
}
