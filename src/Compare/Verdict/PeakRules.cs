using IonoHil.Scaling.Values;

namespace IonoHil.Compare.Verdict;

/// <summary>What may be said of a layer's peak.</summary>
internal static class PeakRules
{
    /// <summary>A fitted critical frequency that the echoes do not approach is only a bound.</summary>
    public static Estimate Reached(Estimate fitted, double lastMhz) =>
        lastMhz >= Thresholds.ReachedShare * fitted.Value ? fitted : new(null, lastMhz, null);

    /// <summary>Under a wave or a tilt the last echoes come from aside, where the peak is not that overhead.</summary>
    public static Estimate? Overhead(Estimate? read, Reason reason) =>
        read is not null && reason is Reason.WaveLike or Reason.ModesDisagree or Reason.ExtraTraces
            ? new(read.Value, read.Low * (1 - Thresholds.WaveShare), read.High * (1 + Thresholds.WaveShare))
            : read;

    /// <summary>A fitted value stands where the traces' own reading allows it. Otherwise that reading is given.</summary>
    public static Estimate? Checked(Estimate? fitted, Characteristic scaled) =>
        scaled.Value is not null && fitted?.Value is { } value && !(value < scaled.Low) && !(value > scaled.High) ? fitted
        : AsScaled(scaled);

    public static Estimate? AsScaled(Characteristic scaled) =>
        scaled.Shown is null ? null : new(scaled.Value, scaled.Low, scaled.High);
}
